"""The API builds a site as the pages do."""

import json

import pytest

from inventory import models
from inventory.snapshot import load_plant
from tests.cases import case_document, expected
from tests.routes.test_permissions import plant_data
from tests.tanks import EXAMPLE

pytestmark = pytest.mark.django_db

EMISSION = {"year": 2025, "substance": "0337", "g_s": 0.5, "t_yr": 2}
SOURCE = {"kind": "unorganised", "number": "6001", "name": "Склад"}


@pytest.fixture
def call(client, owner):
    headers = {"Authorization": f"Bearer {models.ApiToken.issue(owner, 'test')}"}

    def send(method, address, body=None, status=None):
        content = "" if body is None else json.dumps(body)
        answer = client.generic(
            method, f"/api/v1{address}", content, "application/json", headers=headers
        )
        assert answer.status_code in ([status] if status else [200, 201]), answer.text
        return answer.json()

    return send


@pytest.fixture
def site(call):
    organisation = call("POST", "/organisations", {"name": "ООО «Пример»"})
    body = {"name": "Площадка", "climate_zone": 2}
    site = call("POST", f"/organisations/{organisation['id']}/sites", body)
    return f"/sites/{site['id']}"


@pytest.mark.parametrize("case", ["plant", "measured"])
def test_a_worked_case_is_built_record_by_record(call, case):
    document = case_document(case)
    organisation = call("POST", "/organisations", document.get("organisation", {"name": "A"}))
    pk = call("POST", f"/organisations/{organisation['id']}/sites", document["site"])["id"]
    lists = {"stacks": "stacks", "run_groups": "run-groups", "other_sources": "other-sources"}
    for key, path in lists.items():
        for record in document.get(key, ()):
            call("POST", f"/sites/{pk}/{path}", record)
    for engine in document["engines"]:
        children = {key: engine.pop(key, ()) for key in ("years", "tests", "abatement")}
        address = f"/engines/{call('POST', f'/sites/{pk}/engines', engine)['id']}"
        for record in children.pop("years"):
            call("PUT", f"{address}/fuel/{record['year']}", record)
        for path, records in children.items():
            for record in records:
                answer = call("POST", f"{address}/{path}", record)
                assert call("PATCH", f"/{path}/{answer['id']}", answer) == answer
    totals = call("GET", f"/sites/{pk}/results/2025")["totals"]
    assert totals == {c: pytest.approx(t, 1e-8) for c, t in expected(case)["totals"].items()}
    assert not models.EmissionTest.history.filter(history_type="~").exists()
    assert set(models.Site.history.values_list("history_change_reason", flat=True)) == {"api"}


def test_a_tank_gives_the_published_figures_and_can_be_sent_back(call, site):
    answer = call("POST", f"{site}/other-sources", SOURCE | {"count": 4, "tank": EXAMPLE})
    totals = call("GET", f"{site}/results/2025")["totals"].values()
    assert sum(each["t_yr"] for each in totals) == pytest.approx(0.0733, abs=5e-5)
    assert call("PATCH", f"/other-sources/{answer['id']}", answer) == answer
    changed = call("PATCH", f"/other-sources/{answer['id']}", {"tank": {"pump_m3_h": 60}})
    assert changed["tank"] == answer["tank"] | {"pump_m3_h": 60}


def test_a_list_of_emissions_replaces_the_stored_one(call, site):
    both = [EMISSION, EMISSION | {"substance": "0301"}]
    pk = call("POST", f"{site}/other-sources", SOURCE | {"emissions": both})["id"]
    call("PATCH", f"/other-sources/{pk}", {"emissions": [EMISSION | {"t_yr": 3}]})
    assert list(models.SourceEmission.objects.values_list("substance", "t_yr")) == [("0337", 3)]
    assert [e.history_type for e in models.SourceEmission.history.order_by("pk")] == list("++-~")


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("stacks", {"number": 1}, "number"),
        ("stacks", {"number": "0002"}, "number"),
        ("other-sources", SOURCE | {"kind": "organised", "number": "0001"}, "number"),
        ("other-sources", SOURCE | {"emissions": [EMISSION, EMISSION]}, "emissions.1.substance"),
        ("other-sources", SOURCE | {"emissions": [EMISSION | {"g_s": -1}]}, "emissions.0.g_s"),
        ("other-sources", SOURCE | {"emissions": 5}, "emissions"),
        ("other-sources", SOURCE | {"emissions": [EMISSION], "tank": EXAMPLE}, "emissions"),
        ("other-sources", SOURCE | {"tank": EXAMPLE | {"product": "milk"}}, "tank.product"),
        ("run-groups", {"name": "Резерв"}, "running_at_once"),
        ("permits", {"substance": "9999", "from_year": 2025, "t_yr": 1}, "substance"),
        (
            "engines",
            {"number": 1, "rated_power_kw": 9, "earlier": [{"until_year": 2024, "stack": 7}]},
            "earlier.0.stack",
        ),
    ],
)
def test_a_refusal_names_its_field_and_stores_nothing(call, site, path, body, field):
    call("POST", f"{site}/stacks", {"number": "0001"})
    call("POST", f"{site}/other-sources", SOURCE | {"kind": "organised", "number": "0002"})
    before = plant_data()
    assert [e["field"] for e in call("POST", f"{site}/{path}", body, 422)["errors"]] == [field]
    assert plant_data() == before


def test_a_site_is_updated_and_keeps_earlier_values(call, site):
    assert call("PATCH", site, {"edition": "none such"}, 422)["errors"][0]["field"] == "edition"
    earlier = [{"until_year": 2024, "category": "II"}]
    call("PATCH", site, call("GET", site) | {"category": "III", "earlier": earlier})
    plant = load_plant(models.Site.objects.get())
    assert [plant.as_in(year).site.category for year in (2024, 2025)] == ["II", "III"]


def test_fuel_is_sent_by_period(call, site):
    engine = call("POST", f"{site}/engines", {"number": "1", "rated_power_kw": 100})["id"]
    year = f"/engines/{engine}/fuel/2025"
    quarter = {"from_month": 1, "to_month": 3, "fuel": 900, "hours": 30}
    call("PUT", year, {"fuel_unit": "kg", "periods": [quarter]}, 201)
    for fuel in (100, 200):
        record = call("PUT", f"{year}/4-4", {"fuel": fuel, "fuel_unit": "kg", "hours": 5})
    assert (record["fuel"], record["hours"], record["periods"][0]) == (1100, 35, quarter)
    for months, body, field in (
        ("5-5", {"fuel": 1}, "fuel_unit"),
        ("5-5", {"fuel": 1, "fuel_unit": "t"}, "fuel_unit"),
        ("3-3", {"fuel": 1, "fuel_unit": "kg"}, "periods.1.from_month"),
    ):
        assert call("PUT", f"{year}/{months}", body, 422)["errors"][0]["field"] == field
    call("PUT", year, {"fuel": 5, "fuel_unit": "t", "periods": None})
    call("PUT", f"{year}/4-4", {"fuel": 1}, 409)
