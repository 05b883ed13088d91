from datetime import date
from decimal import Decimal

import pytest
from django.contrib.auth.models import User

from inventory.models import Engine, FuelRecord, Organisation, Site, Stack
from inventory.snapshot import load_plant
from tests.cases import DATA
from tests.pages import errors_of, form_values, main_of, submit, text_of, url


@pytest.fixture
def site(store_case):
    return store_case("plant")


@pytest.fixture
def engine(site):
    return site.engines.get(number="1")


def test_two_forms_lead_from_nothing_to_figures(owner_client):
    onward = submit(owner_client, url("site-add"), name="Depot", organisation_name="Example Ltd")
    typed = {"rated_power_kw": "100,0", "speed_rpm": "1 500", "fuel": "10", "year": "2021"}
    page = text_of(owner_client.get(submit(owner_client, onward.url, typed).url))

    assert "Emissions in 2021" in page
    assert "Carbon monoxide 0.1722222 0.260000" in page
    assert "Stack 0001 . Fill in: height, m; diameter, m" in page


def test_an_error_keeps_what_was_typed_and_saves_nothing(owner_client, site):
    typed = {"number": "1", "rated_power_kw": "сто", "fuel": "1 200,5", "fuel_unit": "l"}
    response = submit(owner_client, url("engine-add", site), typed, height_m="6000")

    assert errors_of(response).keys() == {"number", "rated_power_kw", "density_kg_l", "height_m"}
    assert form_values(response).items() >= typed.items()
    assert (site.engines.count(), site.stacks.count()) == (8, 5)


def test_sizes_typed_for_an_existing_stack_are_not_dropped(owner_client, engine):
    response = submit(owner_client, url("engine-edit", engine), height_m="12")
    assert "for a new stack" in errors_of(response)["height_m"]


def test_hours_without_fuel_are_not_dropped(owner_client, site):
    response = submit(owner_client, url("engine-add", site), rated_power_kw="50", hours="10")
    assert errors_of(response) == {"fuel": "This field is required."}


def test_a_new_engine_takes_both_kinds_of_hours(owner_client, site):
    typed = {"rated_power_kw": "50", "fuel": "1", "hours": "10", "hours_per_day": "0,5"}
    submit(owner_client, url("engine-add", site), typed)
    assert site.engines.last().years.values_list("hours", "hours_per_day").get() == (10, 0.5)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_saving_any_form_untouched_changes_nothing(owner_client, store_case, language):
    owner_client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    for site in (store_case("plant"), store_case("measured")):
        before = load_plant(site)
        records = {
            "organisation": [site.organisation],
            "site": [site],
            "stack": site.stacks.all()[:1],
            "run-group": site.run_groups.all(),
            "engine": site.engines.all(),
            "fuel": FuelRecord.objects.filter(engine__site=site),
        }
        for kind, each in records.items():
            for record in each:
                assert submit(owner_client, url(f"{kind}-edit", record)).status_code == 302
        assert submit(owner_client, url("fuel-grid", site)).status_code == 302
        assert load_plant(site) == before


def test_another_organisations_records_cannot_be_chosen(owner_client, site, engine):
    theirs = Organisation.objects.create(name="Theirs").sites.create(name="Their site")
    stack, group = (
        theirs.stacks.create(number="0777"),
        theirs.run_groups.create(name="G", running_at_once=1),
    )

    response = submit(owner_client, url("engine-edit", engine), stack=stack.pk, run_group=group.pk)
    assert errors_of(response).keys() == {"stack", "run_group"}
    assert "0777" not in text_of(response)
    for address in (url("site-add"), url("site-copy", site)):
        response = submit(owner_client, address, name="X", organisation=theirs.organisation_id)
        assert errors_of(response).keys() == {"organisation"}


@pytest.mark.parametrize("field, value", [("inn", "1234567890"), ("ogrn", "1021234567890")])
def test_check_digits(owner_client, site, field, value):
    response = submit(owner_client, url("organisation-edit", site.organisation), {field: value})
    assert "check digit" in errors_of(response)[field]


def test_a_stack_number_is_padded_and_unique_among_all_sources(owner_client, site):
    site.other_sources.create(kind="organised", number="0007", name="Boiler")
    assert form_values(owner_client.get(url("stack-add", site)))["number"] == "0008"
    for taken in ("1", "7"):
        assert (
            "already"
            in errors_of(submit(owner_client, url("stack-add", site), number=taken))["number"]
        )
    submit(owner_client, url("stack-add", site), number="42")
    assert site.stacks.filter(number="0042").exists()


@pytest.mark.parametrize(
    "typed, text, asks",
    [
        ({"rated_power_kw": "73,6", "speed_rpm": "1500"}, "Group Б by clause 4.2: 73.6–736", False),
        ({"rated_power_kw": "1000", "speed_rpm": "1500"}, "by power it would be В", True),
        ({"rated_power_kw": "736", "speed_rpm": "750"}, "fits: Б, В", True),
        ({"rated_power_kw": "x"}, "Enter the power", False),
    ],
)
def test_the_group_as_it_is_typed(owner_client, site, typed, text, asks):
    answer = owner_client.get(url("engine-group", site), typed).json()
    assert text in answer["text"]
    assert answer["ask"] == asks


def test_hours_by_load_report_errors_in_their_own_row(owner_client, engine):
    address = url("fuel-edit", engine.years.get())
    loads = {
        "load_hours.1.power_kw": "50,5",
        "load_hours.1.hours": "8000",
        "load_hours.7.power_kw": "90",
    }
    assert errors_of(submit(owner_client, address, loads)).keys() == {"load_hours.7.hours"}
    response = submit(owner_client, address, loads | {"load_hours.7.hours": "761"})
    assert "only 8760 hours" in errors_of(response)["load_hours.7.hours"]

    submit(owner_client, address, loads | {"load_hours.7.hours": "760"})
    assert engine.years.get().load_hours == [
        {"power_kw": Decimal("50.5"), "hours": 8000},
        {"power_kw": 90, "hours": 760},
    ]


def test_an_overhaul_takes_a_russian_date_once(owner_client, engine):
    assert submit(owner_client, url("overhaul-add", engine), date="04.03.2025").status_code == 302
    overhaul = engine.overhauls.get()
    assert overhaul.date == date(2025, 3, 4)
    assert "already" in errors_of(submit(owner_client, url("overhaul-copy", overhaul)))["date"]


def test_copies(owner_client, store_case):
    site = store_case("measured")
    submit(owner_client, url("site-copy", site), name="Twin")
    original, twin = load_plant(site), load_plant(Site.objects.get(name="Twin"))
    assert (twin.engines, twin.stacks) == (original.engines, original.stacks)

    submit(owner_client, url("engine-copy", site.engines.get(number="1")))
    copy = site.engines.get(number="4")
    assert (copy.rated_power_kw, copy.stack.number) == (Decimal("131.24"), "0004")
    assert (copy.tests.count(), copy.years.count()) == (1, 0)

    submit(owner_client, url("fuel-copy", site.engines.get(number="1").years.get()))
    assert len(FuelRecord.objects.get(engine__site=site, year=2026).load_hours) == 3

    submit(owner_client, url("organisation-copy", site.organisation))
    mine = Organisation.objects.filter(inn="1234567894", memberships__user=User.objects.get())
    assert mine.count() == 2


def test_deleting_says_what_goes_with_it(owner_client, site):
    page = text_of(owner_client.get(url("site-delete", site)))
    for line in ("Engines: 8", "Fuel records: 6", "Major overhauls: 4", "Stacks: 5"):
        assert line in page
    shared = site.stacks.get(number="0001")
    assert "no stack: 1, 2, 3." in text_of(owner_client.get(url("stack-delete", shared)))
    assert Engine.objects.count() == 8

    owner_client.post(url("site-delete", site))
    assert not Engine.objects.exists()
    assert not Stack.objects.exists()


SMALL_CASES = [path.name.split(".")[0] for path in DATA.glob("cases/figures/*.site.json")]


def test_every_finding_links_to_its_field(owner_client, store_case):
    site = store_case("plant")
    site.organisation.inn = ""
    site.organisation.save()
    site.stacks.filter(number="0002").update(diameter_m=500, x_m=None)
    site.engines.filter(number="5").update(
        foreign_basis="", stack=None, exhaust_flow_m3_s=None, specific_fuel_g_kwh=None
    )
    measured = store_case("measured")
    measured.engines.get(number="1").overhauls.create(date=date(2020, 1, 1))
    FuelRecord.objects.filter(engine__site=measured).update(load_hours=[], hours=1)

    small = [store_case(f"figures/{name}") for name in SMALL_CASES]

    seen = set()
    for each in (site, measured, *small):
        for finding in main_of(owner_client.get(url("filing", each))).xpath("//li[@data-code]"):
            address, field = finding.xpath(".//a/@href")[0].split("#")
            assert main_of(owner_client.get(address)).xpath(f"//*[@id='{field}']"), field
            seen.add(finding.get("data-code"))
    assert len(seen) >= 24


def test_a_form_returns_only_within_the_application(owner_client, engine):
    inside = submit(owner_client, url("engine-edit", engine, next="/organisations/"))
    outside = submit(owner_client, url("engine-edit", engine, next="//elsewhere.invalid/"))
    assert (inside.url, outside.url) == ("/organisations/", engine.get_absolute_url())


def test_names_stay_text_on_pages(owner_client, site, engine):
    name = '<img src=x> {0} %s "'
    Site.objects.update(name=name)
    for record in (engine, engine.stack, engine.run_group):
        record.name = name
        record.save()
    for route in ("site", "engines", "stacks", "fuel-grid", "charts", "site-overview", "filing"):
        response = owner_client.get(url(route, site))
        assert name in text_of(response)
        assert not main_of(response).xpath(".//img")
