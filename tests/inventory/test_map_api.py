import json

import pytest

from inventory.history import history_of
from inventory.models import ApiToken
from inventory.snapshot import load_plant
from tests.maps import BOUNDARY, HOUSING, ZONE, add_map, map_of


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


@pytest.fixture
def call(client, owner, site):
    headers = {"Authorization": f"Bearer {ApiToken.issue(owner, 'test')}"}
    address = f"/api/v1/sites/{site.pk}/map"
    return lambda method, body=None: client.generic(
        method, address, json.dumps(body), "application/json", headers=headers
    )


def test_an_answer_can_be_edited_and_sent_back(call, site):
    add_map(site, BOUNDARY, ZONE, HOUSING)
    body, entries = call("GET").json(), len(history_of(site, 0, 99))
    assert body["shapes"][0]["points"] == [[0, 0], [120, 0], [120, 80], [0, 80]]
    assert call("PUT", body).json() == body and len(history_of(site, 0, 99)) == entries

    call("PUT", body | {"system": "МСК-89", "shapes": body["shapes"][:2]})
    assert load_plant(site).map == map_of(BOUNDARY, ZONE, system="МСК-89")
    latest = {(each.action, each.who, each.channel) for each in history_of(site, 0, 2)}
    assert latest == {("changed", "owner", "API"), ("deleted", "owner", "API")}


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (
            {"shapes": [{"kind": "zone", "points": [[0, 0], [9, 9], [9, 0], [0, 9]]}]},
            "shapes.0.points",
        ),
        ({"shapes": [{"kind": "zone", "distance_m": 300}]}, "shapes.0.distance_m"),
        ({"shapes": {}}, "shapes"),
        ({"shape": []}, "shape"),
    ],
)
def test_a_bad_map_changes_nothing(call, site, body, field):
    add_map(site, BOUNDARY)
    answer = call("PUT", body)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, field)
    assert load_plant(site).map == map_of(BOUNDARY)
