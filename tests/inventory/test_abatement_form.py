from decimal import Decimal

import pytest
from django.urls import reverse

FILTER = {
    "technology": "catalytic-filter",
    "protocol": "№ 5",
    "efficiency_pct.C": "92,5",
    "design_efficiency_pct.C": "95",
}


@pytest.fixture
def engine(store_case):
    return store_case("one-engine").engines.get()


@pytest.fixture
def url(engine):
    return reverse("abatement-add", args=[engine.pk])


def test_only_what_was_typed_is_saved_and_annex_a_is_guidance(owner_client, engine, url):
    assert owner_client.post(url, FILTER).status_code == 302
    saved = engine.abatement.get()
    assert saved.efficiency_pct == {"C": Decimal("92.5")}
    assert saved.design_efficiency_pct == {"C": 95}

    page = owner_client.get(reverse("abatement-edit", args=[saved.pk])).text
    assert '<span data-technology="catalytic-filter">90–95</span>' in page
    assert '<span data-technology="scr" hidden>up to 80</span>' in page
    assert 'id="id_efficiency_pct.CO"' in page and 'id="id_protocol"' in page


@pytest.mark.parametrize(
    ("changes", "field", "message"),
    [
        ({"efficiency_pct.CO": "100"}, "efficiency_pct.CO", "below 100"),
        ({"efficiency_pct.CO": "101"}, "efficiency_pct.CO", "100"),
        ({"design_efficiency_pct.CH": "100"}, "design_efficiency_pct.CH", "below 100"),
        ({"efficiency_pct.CO": "-1"}, "efficiency_pct.CO", "from 0"),
        ({"efficiency_pct.C": ""}, "efficiencies", "at least one pollutant"),
        ({"from_year": "2025", "until_year": "2024"}, "until_year", "before the first"),
        ({"technology": ""}, "technology", "required"),
    ],
)
def test_bad_input_is_marked_at_its_field(owner_client, engine, url, changes, field, message):
    response = owner_client.post(url, FILTER | changes)
    errors = response.context["form"].errors
    assert list(errors) == [field] and message in errors[field][0] and message in response.text
    assert 'value="95"' in response.text and not engine.abatement.exists()
