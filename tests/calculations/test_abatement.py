"""With no abatement the engine here emits 620 g/h and 0.26 t/yr of CO."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.method.reference import POLLUTANTS
from calculations.method.totals import balance_sum
from tests.building import engine, load_points, measure, result_of, year

CO = "0337"
CATALYST = measure("catalyst", {"CO": 90})
FUEL = measure("other-fuel", {"CO": 50})


def outcome(reference, *measures, **others):
    """g/h and t/yr emitted, then t/yr generated, sent to cleaning and captured."""
    site = result_of(reference, engine(abatement=measures, **others))
    co, row = site.totals[CO], site.balances[CO]
    figures = (co.g_s * 3600, co.t_yr, row.generated, row.to_cleaning, row.captured)
    return tuple(float(round(figure, 12)) for figure in figures)


def findings(reference, *measures):
    site = result_of(reference, engine(abatement=measures))
    return [(f.code, f.field_name) for f in site.findings if f.record in measures]


def test_no_protocol_no_credit(reference):
    unconfirmed = measure("catalyst", {"CO": 90}, protocol="")
    assert outcome(reference, unconfirmed) == (620, 0.26, 0.26, 0, 0)
    assert findings(reference, unconfirmed) == [("abatement-unconfirmed", "protocol")]


def test_devices_in_series_multiply(reference):
    second = measure("other", {"CO": 50})
    assert outcome(reference, CATALYST, second) == (31, 0.013, 0.26, 0.26, 0.247)


def test_a_fuel_measure_lowers_what_is_generated_and_is_not_cleaning(reference):
    assert outcome(reference, FUEL) == (310, 0.13, 0.13, 0, 0)
    assert outcome(reference, FUEL, CATALYST) == (31, 0.013, 0.13, 0.13, 0.117)


def test_devices_that_worked_part_of_the_time_leave_the_peak(reference):
    years = (year(cleaning_coverage_pct=50),)
    assert outcome(reference, CATALYST, years=years) == (620, 0.143, 0.26, 0.13, 0.117)


@pytest.mark.parametrize(
    ("years", "g_h"),
    [
        ({"from_year": 2025, "until_year": 2025}, 62),
        ({"from_year": 2026}, 620),
        ({"until_year": 2024}, 620),
    ],
)
def test_a_measure_counts_in_its_years_only(reference, years, g_h):
    assert outcome(reference, measure("catalyst", {"CO": 90}, **years))[0] == g_h


@pytest.mark.parametrize(
    ("after_cleaning", "by_hand"),
    [(False, (10, 0.01, 0.1, 0.1, 0.09)), (True, (100, 0.1, 1, 1, 0.9))],
)
def test_a_test_is_cleaned_once_and_never_by_a_fuel_measure(reference, after_cleaning, by_hand):
    tests = (load_points({100: 100}, after_cleaning=after_cleaning),)
    years = (year(10, {100: 1000}),)
    assert outcome(reference, CATALYST, FUEL, tests=tests, years=years) == by_hand


def test_an_annual_mass_from_the_tables_is_not_taken_for_a_cleaned_one(reference):
    tests = (load_points({100: 100}, after_cleaning=True),)
    assert outcome(reference, CATALYST, FUEL, tests=tests) == (100, 0.013, 0.13, 0.13, 0.117)


def test_an_efficiency_beyond_annex_a_is_credited_with_a_warning(reference):
    high = measure("catalyst", {"CO": 96})
    assert outcome(reference, high)[0] == 24.8
    assert findings(reference, high) == [("efficiency-above-range", "efficiency_pct.CO")]
    unlisted = measure("catalyst", {"CO": 95, "NOx": 1})
    assert findings(reference, unlisted) == [("efficiency-above-range", "efficiency_pct.NOx")]
    assert findings(reference, measure("other", {"CO": 99}), CATALYST) == []


MEASURES = st.builds(
    measure,
    st.sampled_from(["catalyst", "scr", "other", "water-fuel"]),
    st.dictionaries(st.sampled_from(POLLUTANTS), st.floats(0, 99.9), min_size=1),
    st.sampled_from(["№ 2", "№ 3", ""]),
)
ENGINES = st.fixed_dictionaries(
    {
        "abatement": st.lists(MEASURES, max_size=3).map(tuple),
        "tests": st.lists(
            st.builds(load_points, st.just({40: 70, 100: 300}), after_cleaning=st.booleans()),
            max_size=1,
        ).map(tuple),
        "years": st.tuples(
            st.builds(
                year,
                st.floats(0, 500),
                st.sampled_from([None, {60: 700}]),
                cleaning_coverage_pct=st.none() | st.floats(0, 100),
            )
        ),
    }
)


@given(fleet=st.lists(ENGINES, min_size=1, max_size=4))
def test_table_3_7_balances(reference, fleet):
    site = result_of(reference, *(engine(number=str(n), **each) for n, each in enumerate(fleet)))

    def near(value):
        return pytest.approx(value, rel=Decimal("1e-18"), abs=Decimal("1e-18"))

    assert len(site.balances) == 8
    for row in (*site.balances.values(), balance_sum(site.balances.values())):
        assert row.generated == near(row.uncleaned + row.to_cleaning)
        assert row.to_cleaning == near(row.captured + row.emitted_after_cleaning)
        assert row.emitted == near(row.uncleaned + row.emitted_after_cleaning)
        assert min(row.uncleaned, row.captured, row.emitted_after_cleaning) > Decimal("-1e-18")

    # The same capture, worked out here from the inputs alone.
    captured = Decimal(0)
    for result in site.engines:
        left = Decimal(1)
        for each in result.engine.abatement:
            if each.protocol and each.technology != "water-fuel":
                left *= 1 - each.efficiency_pct.get("CO", Decimal(0)) / 100
        coverage_pct = result.engine.years[0].cleaning_coverage_pct
        coverage = 1 if coverage_pct is None else coverage_pct / 100
        captured += (1 - left) * coverage * result.substances[CO].generated_t_yr
    assert site.balances[CO].captured == near(captured)


@pytest.mark.parametrize(
    ("devices", "g_h"),
    [
        ([(90, None, None)], 100),
        ([(90, None, 2024)], 1000),  # removed since the test
        ([(90, None, 2024), (50, 2025, None)], 500),  # replaced
        ([(90, None, None), (50, 2025, None)], 50),  # joined by a second
        ([(90, 2025, None)], 62),  # none on record at the test, so the tables: 620 · 0.1
    ],
)
def test_a_test_after_cleaning_is_undone_by_the_devices_of_its_own_year(reference, devices, g_h):
    measures = [
        measure("other", {"CO": efficiency}, from_year=first, until_year=last)
        for efficiency, first, last in devices
    ]
    tests = (load_points({100: 100}, after_cleaning=True, date="2023-05-01"),)
    assert outcome(reference, *measures, tests=tests)[0] == g_h
