"""A tank's form, page, grid and site file."""

from decimal import Decimal as D

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculations.models import TankKp, TankVapour
from inventory.differences import input_differences
from inventory.exchange.refusal import RefusedError
from inventory.exchange.site_file import read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.frozen import FrozenInputs
from inventory.models import Site, Tank, TankYear
from tests.pages import errors_of, form_values, submit, text_of, url
from tests.paperwork import add_tank
from tests.tanks import DAY_TANK_FORM, EXAMPLE, site_file_with_tank, tank_data

YEAR = EXAMPLE["years"][0]


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


@pytest.fixture
def depot(owner):
    """The source of the published example."""
    site = store_site(read_site_file(site_file_with_tank()), owner, None, "site-file")
    return site.other_sources.get()


def add_url(site, **query):
    return url("other-source-add", site, tank=1, year=2025, **query)


def pumped(source):
    rows = TankYear.objects.filter(tank__source=source)
    return {row.year: (row.autumn_winter_t, row.spring_summer_t) for row in rows}


def test_one_form_gives_figures_and_their_working(owner_client, site):
    page = text_of(owner_client.get(submit(owner_client, add_url(site), DAY_TANK_FORM).url))
    # 2.59 · 3.6 / 3600 = 0.00259 g/s; 2.08 · 2.5 / 10⁶ + 0.18 · 0.0029 = 0.0005272 t/yr
    assert "M = 2.59 · 1 · 3.6 / 3600 · 99.72 / 100 = 0.0025827 g/s" in page
    assert "+ 0.18 · 0.0029 · 1) · 99.72 / 100 = 0.000526 t/yr" in page
    assert "в одной копии" in page
    assert Site.objects.get().climate_zone == 1
    assert "climate_zone" not in form_values(owner_client.get(add_url(site)))


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("climate_zone", "", "required"),
        ("climate_zone", "4", "valid choice"),
        ("construction", "", "required"),
        ("product", "petrol", "valid choice"),
        ("volume_m3", "400,5", "no row for so large a tank"),
        ("volume_m3", "0", "Must be from 0.001"),
        ("pump_m3_h", "", "required"),
        ("autumn_winter_t", "", "Enter both half-years"),
        ("spring_summer_t", "-1", "Must be from 0"),
        ("year", "25", "Must be from 1900"),
        ("number", "0007", "from 6001 to 9999"),
    ],
)
def test_a_bad_value_stores_nothing(owner_client, site, field, typed, message):
    errors = errors_of(submit(owner_client, add_url(site), DAY_TANK_FORM | {field: typed}))
    assert list(errors) == [field] and message in errors[field]
    assert not site.other_sources.exists() and Site.objects.get().climate_zone is None


def test_tonnes_left_empty_are_unknown(owner_client, site):
    typed = DAY_TANK_FORM | {"autumn_winter_t": "", "spring_summer_t": ""}
    saved = submit(owner_client, add_url(site), typed)
    for address in (saved.url, url("other-sources", site)):
        page = text_of(owner_client.get(address))
        assert "No tonnes pumped are entered for 2025" in page and "0.0025827 —" in page


def test_the_next_year_has_a_row_ready(owner_client, depot):
    address = url("other-source-emissions", depot, year=2025)
    half = submit(owner_client, address, {"spring_summer_t-2026": "9 000"})
    assert list(errors_of(half)) == ["autumn_winter_t-2026"]
    owner_client.post(address, form_values(half) | {"autumn_winter_t-2026": "0"})
    assert pumped(depot) == {2025: (15000, 15000), 2026: (0, 9000)}
    submit(owner_client, address, {"autumn_winter_t-2025": "", "spring_summer_t-2025": ""})
    assert pumped(depot) == {2026: (0, 9000)}


def test_two_editors_of_a_tank_both_keep_their_input(owner_client, depot):
    address = url("other-source-edit", depot)
    submit(owner_client, address)
    assert Tank.history.count() == 1
    second = form_values(owner_client.get(address)) | {"pump_m3_h": "60"}
    submit(owner_client, address, product="oil")
    told = owner_client.post(address, second)
    assert "Someone else saved changes" in told.text
    owner_client.post(address, form_values(told))
    assert Tank.objects.values_list("product", "pump_m3_h").get() == ("oil", 60)
    assert "120 → 60" in text_of(owner_client.get(depot.get_absolute_url()))


def test_a_copy_takes_the_tank_but_not_its_tonnes(owner_client, depot):
    submit(owner_client, url("other-source-copy", depot))
    copy = depot.site.other_sources.get(number="6002")
    assert (copy.tank.volume_m3, copy.count, copy.x_m, pumped(copy)) == (1000, 4, None, {})


def test_a_source_entered_by_hand_becomes_a_tank_under_its_number(owner_client, site):
    source = add_tank(site, method="Расчёт подрядчика")
    address = url("other-source-edit", source, tank=1)
    assert "Saving deletes the emissions entered by hand" in owner_client.get(address).text
    submit(owner_client, address, DAY_TANK_FORM)
    source.refresh_from_db()
    assert (source.number, source.method, source.emissions.count()) == ("6001", "", 0)
    assert pumped(source) == {2025: (0, D("2.5"))}


def test_pages_say_why_a_tank_has_no_figures(owner_client, depot):
    TankVapour.objects.filter(zone=2).delete()
    assert "ask an administrator" in text_of(owner_client.get(depot.get_absolute_url()))
    assert "cannot be calculated" in text_of(owner_client.get(url("other-sources", depot.site)))
    Site.objects.update(climate_zone=None)
    assert "zone is not chosen" in text_of(owner_client.get(depot.get_absolute_url()))


def test_the_list_makes_no_query_for_each_tank(owner_client, depot):
    counts = set()
    for _ in range(2):
        with CaptureQueriesContext(connection) as queries:
            assert (
                "0.073104" in owner_client.get(url("other-sources", depot.site, sort="t_yr")).text
            )
        counts.add(len(queries))
        submit(owner_client, url("other-source-copy", depot))
    assert len(counts) == 1


def test_a_tank_survives_the_site_file(depot):
    again = read_site_file(write_site_file(site_file_of(depot.site))).plant
    assert (again.site.climate_zone, again.other_sources[0].tank) == (2, tank_data())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"zone": 4}, "site, climate_zone: Must be from 1 to 3"),
        ({"tank": {"product": "petrol"}}, "product: “petrol” is not one of: diesel, oil."),
        ({"tank": {"volume_m3": 15001}}, "volume_m3: The table of losses in storage has no row"),
        ({"tank": {"category": "A"}}, "category: “A” is not one of: А, Б, В."),
        ({"tank": {"pump": 1}}, "pump: This key is not known."),
        ({"tank": {"years": [YEAR, YEAR]}}, "“2025” is given twice."),
        ({"tank": {"years": [YEAR | {"autumn_winter_t": None}]}}, "This field is required."),
        ({"source": {"tank": []}}, "tank: Expected a record in braces."),
        ({"source": {"kind": "mobile"}}, "kind: A tank is an organised or an unorganised source."),
        (
            {"source": {"emissions": [{"year": 2025, "substance": "2754", "g_s": 1, "t_yr": 1}]}},
            "emissions: A tank's emissions are calculated.",
        ),
    ],
)
def test_a_bad_tank_in_a_site_file_is_refused(db, changes, message):
    with pytest.raises(RefusedError) as refused:
        read_site_file(site_file_with_tank(**changes))
    [only] = refused.value.messages
    assert message in only


def test_frozen_inputs_hold_only_what_the_plant_uses(depot, site):
    plain, with_tank = FrozenInputs.of(site).reference, FrozenInputs.of(depot.site).reference
    assert (len(plain.substances), len(plain.fee_rates), plain.tanks.kp) == (8, 48, ())
    assert with_tank.substances.keys() - plain.substances.keys() == {"0333", "2754"}
    assert [group.code for group in with_tank.summation_groups] == ["6035", "6043", "6204"]
    assert {row.zone for row in (*with_tank.tanks.vapour, *with_tank.tanks.storage)} == {2}


def test_a_correction_lists_changes_to_a_tank_and_to_its_tables(depot):
    old = FrozenInputs.from_json(FrozenInputs.of(depot.site).json)
    TankYear.objects.update(spring_summer_t=16000)
    TankKp.objects.update(below_2000_m3="0.85")
    assert list(map(str, input_differences(old, FrozenInputs.of(depot.site), 2025))) == [
        "Other source 6001, filling of a tank 2025. Pumped in spring and summer, t: 15000 → 16000",
        "Reference data. Source 6001 / Kp: 0.83 → 0.85",
    ]


def test_a_change_to_a_tank_leaves_earlier_years_as_they_were(owner_client, depot):
    def annual(year):
        totals = FrozenInputs.of(depot.site).calculate(year).totals
        return {code: round(totals[code].t_yr, 6) for code in ("2735", "2754") if code in totals}

    depot.tank.years.create(year=2026, autumn_winter_t=0, spring_summer_t=0)
    address = url("other-source-edit", depot, year=2026)
    asked = submit(owner_client, address, product="oil", volume_m3="2000")
    assert "This would change figures of earlier years: 2025" in text_of(asked)
    owner_client.post(address, form_values(asked) | {"applies": "from", "applies_from": "2026"})
    # In 2026 only storage counts: 2.67 · 0.00027 · 4.
    after = ({"2754": D("0.073104")}, {"2735": D("0.002884")})
    assert (annual(2025), annual(2026)) == after

    earlier = reverse("earlier-edit", args=["tank", depot.tank.pk])
    assert earlier in owner_client.get(depot.get_absolute_url()).text
    assert submit(owner_client, earlier).status_code == 302
    assert submit(owner_client, address, name="Склад масла").status_code == 302
    assert (annual(2025), annual(2026)) == after


def test_a_zone_that_someone_else_has_just_chosen_is_not_taken_unseen(owner_client, site):
    typed = form_values(owner_client.get(add_url(site))) | DAY_TANK_FORM
    Site.objects.update(climate_zone=3)
    told = owner_client.post(add_url(site), typed)
    assert "has just chosen climatic zone 3" in errors_of(told)["__all__"]
    assert owner_client.post(add_url(site), form_values(told)).status_code == 302
