"""Valid plants for property tests."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from hypothesis import strategies as st

from calculations.method import plant
from calculations.method.reference import GROUPS, POLLUTANTS

STACKS = ("0001", "0002", "5999")
RUN_GROUPS = ("Зал", "=1+1")


def amounts(lowest, highest, places=3):
    return st.decimals(Decimal(str(lowest)), Decimal(str(highest)), places=places)


def maybe(strategy):
    return st.none() | strategy


words = st.text("abЯё№«»\"'\\<>&=+%{}😀", max_size=8)
names = words.filter(bool)
days = st.dates(date(2023, 6, 1), date(2026, 6, 1))


def fuel_records(year):
    return st.builds(
        plant.YearData,
        year=st.just(year),
        fuel=amounts(1, 5000, places=18),
        fuel_unit=st.sampled_from(["t", "kg", "l"]),
        density_kg_l=amounts(0.8, 0.9),
        fuel_before_overhaul=maybe(amounts(0, 1)),
        hours=maybe(amounts(0, 8760)),
        cleaning_coverage_pct=maybe(amounts(0, 100)),
        load_hours=st.lists(
            st.builds(plant.LoadHours, power_kw=amounts(0, 900), hours=amounts(0, 900)), max_size=2
        ).map(tuple),
    )


efficiencies = st.dictionaries(
    st.sampled_from(POLLUTANTS), amounts(0, 99.9), min_size=1, max_size=3
)
measures = st.builds(
    plant.AbatementData,
    technology=st.sampled_from(["catalyst", "scr", "water-fuel", "other"]),
    protocol=words,
    from_year=maybe(st.integers(2024, 2026)),
    efficiency_pct=efficiencies,
    design_efficiency_pct=efficiencies,
)
modes = st.builds(
    plant.ModeData,
    power_kw=amounts(1, 900),
    fuel_kg_h=amounts(1, 90),
    o2_pct=amounts(5, 18),
    values=st.fixed_dictionaries({"NOx": amounts(0, 900)}, optional={"CO": amounts(0, 9)}),
    units=st.sampled_from([{}, {"NOx": "g/h"}]),
)
emission_tests = st.builds(
    plant.EmissionTestData,
    kind=st.sampled_from(["maker", "measurement"]),
    date=days,
    document=names,
    after_cleaning=st.booleans(),
    units=st.just({"NOx": "ppm-wet", "CO": "g/kWh"}),
    modes=st.lists(modes, min_size=1, max_size=3).map(tuple),
)


def engines(*, tested):
    return st.builds(
        plant.EngineData,
        number=st.just(""),
        name=words,
        stack=st.sampled_from(STACKS),
        run_group=st.sampled_from(["", *RUN_GROUPS]),
        rated_power_kw=amounts(20, 8000),
        operating_power_kw=maybe(amounts(1, 20)),
        speed_rpm=maybe(amounts(300, 3000, places=0)),
        cylinders=maybe(st.integers(1, 56)),
        group=st.sampled_from(["", *GROUPS]),
        foreign_reduction=st.booleans(),
        specific_fuel_g_kwh=maybe(amounts(180, 300)),
        longest_run_min=maybe(amounts(1, 40)),
        commissioned=maybe(days),
        overhauls=st.sets(days, max_size=2).map(sorted).map(tuple),
        years=st.tuples(fuel_records(2024), fuel_records(2025)) | st.tuples(fuel_records(2024)),
        tests=st.lists(emission_tests, max_size=int(tested)).map(tuple),
        abatement=st.lists(measures, max_size=2).map(tuple),
    )


@st.composite
def plants(draw, *, tested=True):
    fleet = draw(st.lists(engines(tested=tested), min_size=1, max_size=4))
    return plant.Plant(
        organisation=plant.OrganisationData(name=draw(names), inn="1234567894"),
        site=plant.SiteData(
            name=draw(names),
            activity="One\n\nTwo",
            no2_share=draw(maybe(amounts(0, 1))),
            flow_convention=draw(st.sampled_from(["physical", "customary"])),
        ),
        stacks=tuple(plant.StackData(number=n, x_m=draw(maybe(amounts(-9, 9)))) for n in STACKS),
        run_groups=tuple(
            plant.RunGroupData(name=name, running_at_once=draw(st.integers(1, 3)))
            for name in RUN_GROUPS
        ),
        engines=tuple(replace(each, number=f"ДГ-{n}") for n, each in enumerate(fleet, 8)),
    )


@st.composite
def working_engines(draw):
    """An engine whose fuel, hours, loads and test are near enough to agree about half the time."""
    kw, hours = draw(amounts(80, 700, places=0)), draw(amounts(1, 8000, places=0))
    g_kwh, load = draw(amounts(150, 600, places=0)), draw(amounts(0.2, 1))
    burn = draw(amounts(0.7, 1.6))
    readings = [
        plant.ModeData(
            mode=number,
            power_kw=kw * share / 100,
            fuel_kg_h=draw(st.sampled_from([None, *[g_kwh * kw * share / 100_000] * 4])),
            values={"CO": draw(amounts(0.3, 9))},
        )
        for number, share in enumerate((100, 75, 50), 1)
    ]
    test = plant.EmissionTestData(
        kind="maker",
        date=date(2020, 1, 1),
        document="1",
        cycle=draw(st.sampled_from(["", "D1"])),
        units={"CO": "g/kWh"},
        modes=tuple(readings),
    )
    record = plant.YearData(
        year=2025,
        fuel=g_kwh * kw * load * hours * burn / 10**6,
        hours=hours,
        cleaning_coverage_pct=draw(maybe(amounts(0, 100))),
        load_hours=draw(st.sampled_from([(), (plant.LoadHours(power_kw=kw * load, hours=hours),)])),
    )
    return plant.EngineData(
        number="1",
        stack="0001",
        rated_power_kw=kw,
        speed_rpm=Decimal(1500),
        specific_fuel_g_kwh=g_kwh,
        years=(record,),
        tests=draw(st.sampled_from([(), (test,), (test,)])),
        abatement=tuple(
            replace(each, protocol="1", technology="other")
            for each in draw(st.lists(measures, max_size=1))
        ),
    )
