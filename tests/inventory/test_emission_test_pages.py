import re
from dataclasses import replace

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import strip_tags

from inventory.exchange.storing import unsaved
from inventory.records import freeze
from inventory.reports.document import Drawing, Table
from inventory.reports.protocol import protocol_document
from inventory.snapshot import load_plant
from tests.building import emission_test, mode


@pytest.fixture
def site(store_case):
    return store_case("measured")


@pytest.fixture
def engine(site):
    """630 kW at 1000 rpm, group Б, with four measures and no test."""
    return site.engines.get(number="3")


def store(engine, test):
    record = unsaved(test, engine=engine)
    record.save()
    return record


def text(html):
    return " ".join(strip_tags(re.sub(r"</(td|th|div)>", " ", html)).split())


D1 = emission_test(
    [
        mode(630, {"NOx": 12, "CO": 1}, mode=1, duration_min=6),
        mode(400, {"NOx": 12}, mode=2, speed_rpm=900),
        mode(315, {"NOx": 12, "CO": 1}, mode=3),
    ],
    cycle="D1",
    unit="g/kWh",
)


def test_the_page_shows_the_result_beside_the_limit_and_the_factor(owner_client, engine):
    html = owner_client.get(store(engine, D1).get_absolute_url()).text
    page = text(html)
    assert "D1 NOx 12 10 exceeds it 9.6 125" in page
    assert "2 400 — 4800" in page and "2 400 — 12" in page
    assert "Mode 1: lasted 6 min" in page
    assert "Mode 2: 900 rpm is far from the target of 1000 rpm; 400 kW is far" in page
    assert "CO has no reading in these modes: 2." in page
    assert html.count('role="img"') == 2


def test_a_b_test_shows_every_derived_cycle(owner_client, engine):
    powers_kw = (630, 470, 315, 160, 63, 500, 375, 250, 125, 50, 0)
    modes = [mode(kw, {"NOx": 8 * kw}, mode=n) for n, kw in enumerate(powers_kw, 1)]
    record = store(engine, emission_test(modes, cycle="B"))
    page = text(owner_client.get(record.get_absolute_url()).text)
    assert " ".join(re.findall(r"(\w+) NOx 8 ", page)) == "C1 C2 D1 D2 E1 E2 F G1 G2 G3"


def test_the_chart_has_no_decimal_commas_in_its_coordinates(owner_client, engine):
    url = store(engine, D1).get_absolute_url()
    html = owner_client.get(url, headers={"accept-language": "ru"}).text
    places = re.findall(r' (?:c?[xy]|r|stroke-width)="([^"]*)"', html)
    assert places and all(re.fullmatch(r"[0-9.]+", place) for place in places)


def test_the_protocol_holds_the_pages_tables_and_needs_no_database(
    owner_client, engine, reference, django_assert_num_queries
):
    page = owner_client.get(store(engine, D1).get_absolute_url()).context
    plant = load_plant(engine.site, engine)
    with django_assert_num_queries(0):
        [section] = protocol_document(plant, plant.engines[0], D1, reference).sections
    tables = [block for block in section.blocks if isinstance(block, Table)]
    assert tables == [page["weighted"], *page["inputs"], *page["emissions"]]
    assert any(isinstance(block, Drawing) for block in section.blocks)


def test_a_test_whose_cycle_was_edited_still_opens(owner_client, engine):
    record = store(engine, D1)
    record.cycle.modes.get(mode=3).delete()
    assert "Cycle D1 was edited" in owner_client.get(record.get_absolute_url()).text
    edit_page = owner_client.get(reverse("test-edit", args=[record.pk])).text
    assert "Not a mode of this cycle" in edit_page


def test_the_reference_page_lists_every_cycle(owner_client):
    html = owner_client.get(reverse("cycles")).text
    assert html.count('id="cycle-') == 14
    assert "2 91 % of rated 75 % power 0.5 —" in text(html)


def test_the_panels_say_what_counts_in_the_year(engine):
    store(engine, replace(D1, document="<b>Protocol</b>"))

    def panel(name, year):
        context = {"engine": engine, "year": year, "can_edit": False}
        return render_to_string(f"engines/{name}_panel.html", context)

    assert "D1 CO, NOx NOx" in text(panel("tests", 2025))
    assert "dated later" in panel("tests", 2024)
    assert "<b>" not in panel("tests", 2025) and "/edit/" not in panel("tests", 2025)
    assert panel("abatement", 2025).count(">credited<") == 3
    assert panel("abatement", 2025).count("no protocol, no credit") == 1


@pytest.fixture
def sheet(site):
    site.engines.filter(number="1").update(model="ЯМЗ-238")
    return site.engines.get(number="1").tests.get()


def test_a_data_sheet_is_copied_once_to_the_same_model_on_any_site(owner_client, site, sheet):
    other_site = site.organisation.sites.create(name="Second")
    twin = other_site.engines.create(number="9", model="ямз-238", rated_power_kw="131.24")
    url = reverse("test-copy", args=[sheet.pk])
    assert owner_client.get(url).context["form"].same_model == [twin]

    for _ in range(2):
        assert owner_client.post(url, {"engines": [twin.pk]}).status_code == 302
    assert freeze(twin.tests.get()) == freeze(sheet)
    assert twin.tests.get().history.get().history_user.username == "owner"


def test_a_data_sheet_goes_to_no_other_model_or_organisation(
    owner_client, store_case, sheet, engine
):
    elsewhere = store_case("one-engine").engines
    elsewhere.update(model="ЯМЗ-238")
    for target in (engine, elsewhere.get()):
        response = owner_client.post(reverse("test-copy", args=[sheet.pk]), {"engines": target.pk})
        assert response.context["form"].errors and not target.tests.exists()


def test_a_measurement_is_not_copied(owner_client, site, engine):
    site.engines.update(model="Same")
    url = reverse("test-copy", args=[site.engines.get(number="2").tests.get().pk])
    assert "cannot be copied" in owner_client.post(url, {"engines": engine.pk}).text
    assert not engine.tests.exists()
