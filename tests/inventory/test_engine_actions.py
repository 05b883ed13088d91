"""Replacing, moving and multiplying an engine. It has 100 kW, and 10 t in 600 h of 2025."""

from datetime import date
from decimal import Decimal

import pytest

from inventory.models import Organisation
from inventory.snapshot import calculate_site
from tests.pages import errors_of, submit, text_of, url

CO = "0337"
LOADS = [
    {"power_kw": Decimal(50), "hours": Decimal(400)},
    {"power_kw": Decimal(90), "hours": Decimal(200)},
]


@pytest.fixture
def site(store_case):
    return store_case("figures/clean")


@pytest.fixture
def engine(site):
    engine = site.engines.get()
    modes = [{"power_kw": Decimal(100), "values": {"NOx": Decimal(900)}}]
    for kind in ("maker", "measurement"):
        engine.tests.create(
            kind=kind, date=date(2020, 1, 1), document=kind, units={"NOx": "g/h"}, modes=modes
        )
    return engine


def kw(site, year):
    return round(calculate_site(site, year).totals[CO].g_s * 3600 / Decimal("6.2"))


def fuel_of(engine):
    return {record.year: record.fuel for record in engine.years.all()}


def test_a_successor_starts_on_the_same_stack_and_never_runs_beside_the_old(
    owner_client, site, engine
):
    engine.years.create(year=2026, fuel=12)
    done = submit(
        owner_client, url("engine-replace", engine), commissioned="01.07.2025", rated_power_kw="150"
    )
    old, new = site.engines.all()
    assert (old.retired, new.commissioned, new.stack) == (
        date(2025, 6, 30),
        date(2025, 7, 1),
        old.stack,
    )
    assert [kw(site, year) for year in (2024, 2025, 2026)] == [100, 150, 150]
    assert (fuel_of(old), fuel_of(new)) == ({2025: 10}, {2026: 12})
    assert [test.kind for test in new.tests.all()] == ["maker"]
    assert (
        "Fuel of 2025 that spans that day has stayed" in owner_client.get(done.url).content.decode()
    )


def test_months_go_to_the_engine_that_burnt_them(owner_client, site, engine):
    periods = [
        {"from_month": a, "to_month": b, "fuel": t, "hours": h}
        for a, b, t, h in ((1, 6, 4, 250), (7, 12, 6, 350))
    ]
    engine.years.update(periods=periods)
    done = submit(
        owner_client, url("engine-replace", engine), commissioned="01.07.2025", model="Other"
    )
    old, new = (each.years.get() for each in site.engines.all())
    assert [(old.fuel, old.hours), (new.fuel, new.hours)] == [(4, 250), (6, 350)]
    assert calculate_site(site, 2025).complete
    assert not new.engine.tests.exists()
    assert "has stayed" not in owner_client.get(done.url).content.decode()


@pytest.mark.parametrize(
    "day, message",
    [("", "required"), ("01.01.2020", "only on 01.01.2020"), ("02.01.2026", "already retired")],
)
def test_a_day_outside_the_old_engines_service_is_refused(owner_client, site, engine, day, message):
    site.engines.update(commissioned=date(2020, 1, 1), retired=date(2025, 12, 31))
    refused = submit(owner_client, url("engine-replace", engine), commissioned=day)
    assert message in errors_of(refused)["commissioned"]
    assert site.engines.count() == 1


def test_a_moved_engine_leaves_its_past_and_takes_its_overhauls_and_tests(
    owner_client, site, engine
):
    target = site.organisation.sites.create(name="South")
    target.engines.create(number="1", rated_power_kw=100, retired=date(2020, 1, 1))
    engine.overhauls.create(date=date(2022, 3, 1))
    engine.years.create(year=2026, fuel=7)
    before = calculate_site(site, 2025).totals
    submit(owner_client, url("engine-move", engine), site=target.pk, day="01.01.2026")

    assert calculate_site(site, 2025).totals == before
    left, arrived = calculate_site(site, 2026), calculate_site(target, 2026)
    assert (left.engines, left.complete, calculate_site(target, 2025).engines) == ((), True, ())
    assert arrived.totals[CO].t_yr == Decimal("0.217")  # 31 g/kg after an overhaul
    [source] = arrived.sources
    assert (source.height_m, source.x_m, source.engines[0].engine.number) == (6, None, "2")
    assert source.engines[0].methods["NOx"].source == "measurement"
    assert "overhaul-outside-service" not in [finding.code for finding in arrived.findings]


def test_an_engine_moves_only_within_its_organisation(owner_client, engine):
    foreign = Organisation.objects.create(name="Other").sites.create(name="Theirs")
    assert "site" in errors_of(
        submit(owner_client, url("engine-move", engine), site=foreign.pk, day="01.01.2026")
    )
    assert not foreign.engines.exists()


def test_twelve_like_sets_take_one_form(owner_client, site, engine):
    engine.name, engine.model = "ДГУ № 1", ""
    engine.save()
    engine.years.update(load_hours=LOADS)
    submit(
        owner_client, url("engine-copies", engine), count="11", running_at_once="10", east_m="4,5"
    )

    result = calculate_site(site, 2025)
    assert (kw(site, 2025), result.totals[CO].t_yr, result.errors) == (1000, Decimal("3.12"), ())
    last = result.sources[-1]
    assert (last.number, last.height_m, last.diameter_m, last.x_m, last.y_m) == (
        "0012",
        6,
        Decimal("0.15"),
        Decimal("89.5"),
        25,
    )
    [twelfth] = last.engines
    assert (twelfth.engine.number, twelfth.engine.name) == ("12", "ДГУ № 12")
    assert twelfth.engine.run_group == "Like engines"
    assert (twelfth.methods["NOx"].source, twelfth.methods["NOx"].annual_basis) == (
        "maker",
        "load-hours",
    )


def test_copies_may_share_the_stack_and_go_without_fuel(owner_client, site, engine):
    owner_client.post(url("engine-copies", engine), {"count": "2", "commissioned": "01.02.2026"})
    assert (site.stacks.count(), kw(site, 2025), kw(site, 2026)) == (1, 100, 300)
    assert [fuel_of(each) for each in site.engines.all()] == [{2025: 10}, {}, {}]


@pytest.mark.parametrize(
    "typed, field",
    [
        ({"count": "0"}, "count"),
        ({"count": "201"}, "count"),
        ({"count": "2", "running_at_once": "4"}, "running_at_once"),
        ({"count": "2", "commissioned": "01.01.2026"}, "with_fuel"),
    ],
)
def test_copies_that_make_no_sense_are_refused(owner_client, site, engine, typed, field):
    assert list(errors_of(submit(owner_client, url("engine-copies", engine), typed))) == [field]
    assert site.engines.count() == 1


def test_hours_by_load_go_from_last_year_to_like_engines_in_proportion(owner_client, site, engine):
    engine.years.create(year=2024, fuel=10, load_hours=LOADS)
    like, unlike = (
        site.engines.create(number=number, rated_power_kw=power).years.create(
            year=2025, fuel=2, hours=100
        )
        for number, power in (("2", 100), ("3", 200))
    )
    address = url("engine-load-hours", engine, year=2025)
    assert "№ 3" not in text_of(owner_client.get(address))
    own = engine.years.get(year=2025)
    assert "targets" in errors_of(submit(owner_client, address, targets=[unlike.pk]))
    submit(owner_client, address, targets=[own.pk, like.pk])
    for record in (own, like):
        record.refresh_from_db()
    assert own.load_hours == LOADS
    assert [load["hours"] for load in like.load_hours] == [Decimal("66.6"), Decimal("33.4")]
