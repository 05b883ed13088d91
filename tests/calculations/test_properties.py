from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from calculations.method._dated import changed_from, datable
from calculations.method.plant import LoadHours
from calculations.method.site import calculate
from inventory.frozen import FrozenInputs
from inventory.wording import figures
from inventory.wording.working import substance_working
from tests.building import result_of, year
from tests.strategies import amounts, measures, plants, working_engines

LOADS = (LoadHours(power_kw=Decimal(15), hours=Decimal(800)),)


def close(value):
    return pytest.approx(float(value), rel=1e-12, abs=1e-20)


@given(plants())
def test_totals_equal_their_parts(reference, plant):
    result = calculate(plant, reference, 2025)
    for code, total in result.totals.items():
        for parts in (result.engines, result.stacks):
            masses = [part.substances[code] for part in parts]
            assert float(total.t_yr or 0) == close(sum(mass.t_yr or 0 for mass in masses))
            peaks = [float(mass.g_s) for mass in masses]
            assert max(peaks) * (1 - 1e-12) <= total.g_s <= sum(peaks) * (1 + 1e-12)
            if not any(engine.run_group for engine in plant.engines):
                assert float(total.g_s) == close(sum(peaks))


@given(plants(tested=False), amounts(0.1, 50))
def test_annual_mass_is_linear_in_fuel_and_the_peak_ignores_it(reference, plant, times):
    def scaled(record):
        before = record.fuel_before_overhaul
        return replace(
            record, fuel=record.fuel * times, fuel_before_overhaul=before and before * times
        )

    engines = tuple(replace(each, years=tuple(map(scaled, each.years))) for each in plant.engines)
    plain = calculate(plant, reference, 2025).totals
    more = calculate(replace(plant, engines=engines), reference, 2025).totals
    for code in plain:
        assert float(more[code].t_yr or 0) == close((plain[code].t_yr or 0) * times)
        assert more[code].g_s == plain[code].g_s


@given(plants(), st.data())
def test_the_order_of_engines_changes_nothing(reference, plant, data):
    shuffled = replace(plant, engines=tuple(data.draw(st.permutations(plant.engines))))
    one, other = calculate(plant, reference, 2025), calculate(shuffled, reference, 2025)
    assert (one.totals, one.findings) == (other.totals, other.findings)
    assert [(s.gas, s.substances) for s in one.stacks] == [
        (s.gas, s.substances) for s in other.stacks
    ]


def rounds_to(printed):
    """Within half of its last digit. A formula shows only the digits that its figure needs."""
    half_a_digit = 10.0 ** Decimal(printed).as_tuple().exponent / 2
    return pytest.approx(float(printed), rel=1e-14, abs=half_a_digit * 1.001)


def on_a_calculator(formula):
    python = formula.replace("·", "*").replace("−", "-").replace(";", ",")
    return eval(python, {"__builtins__": {}, "max": max})


@given(plants())
def test_every_printed_formula_gives_its_figure_on_a_calculator(reference, plant):
    result = calculate(plant, reference, 2025)
    for engine in result.engines:
        for code, emission in engine.substances.items():
            shown = substance_working(engine, code, result)
            assert on_a_calculator(shown.peak_formula) == rounds_to(figures.g_s(emission.g_s))
            if emission.t_yr is not None:
                annual = on_a_calculator(shown.annual_formula)
                assert annual == rounds_to(figures.t_yr(emission.t_yr))


def figures_of(reference, plant, year):
    result = calculate(plant, reference, year)
    return result.totals, [
        (s.number, s.height_m, s.gas, s.substances, s.mg_nm3) for s in result.sources
    ]


@settings(max_examples=150)
@given(working_engines())
def test_with_no_finding_the_year_is_within_twice_what_the_peak_could_emit(reference, engine):
    [record] = engine.years
    result = result_of(reference, engine)
    # Few drawn engines are free of all findings, so let through those that excuse nothing.
    harmless = {
        "missing-requisite",
        "annual-from-tables",
        "beyond-test-range",
        "velocity-implausible",
    }
    assume({finding.code for finding in result.findings} <= harmless)
    for mass in result.totals.values():
        assert mass.t_yr <= 2 * mass.g_s * 3600 * record.hours / 10**6


@given(plants(), st.dates(date(2025, 1, 2), date(2025, 12, 31)), amounts(0, 1))
def test_replacing_an_engine_by_its_twin_changes_no_total(reference, plant, day, share):
    first, *rest = plant.engines
    whole = replace(first, commissioned=None, overhauls=(), years=(year(100, load_hours=LOADS),))

    def part(of):
        loads = tuple(replace(load, hours=load.hours * of) for load in LOADS)
        return (year(100 * of, load_hours=loads),)

    old = replace(whole, retired=day, years=part(share))
    new = replace(whole, number="twin", commissioned=day, years=part(1 - share))
    one = calculate(replace(plant, engines=(whole, *rest)), reference, 2025)
    two = calculate(replace(plant, engines=(old, new, *rest)), reference, 2025)
    for code, mass in one.totals.items():
        assert float(two.totals[code].g_s) == close(mass.g_s)
        assert float(two.totals[code].t_yr) == close(mass.t_yr)
    flows = [[float(s.flow_m3_s or 0) for s in each.sources] for each in (one, two)]
    assert flows[1] == pytest.approx(flows[0])


@given(plants(), st.lists(st.tuples(plants(), st.integers(2023, 2027)), min_size=1, max_size=2))
def test_a_change_from_a_year_alters_nothing_before_it_and_all_from_it_on(
    reference, plant, changes
):
    for other, first_year in changes:
        donors = {type(record): record for record in other.dated_records()}

        def edited(record, donors=donors):
            donor = donors[type(record)]
            return replace(record, **{key: getattr(donor, key) for key in datable(type(record))})

        def dated(record, first_year=first_year):
            return changed_from(record, edited(record), first_year)

        changed = plant.with_dated_records(dated)
        for each in range(2022, first_year):
            assert figures_of(reference, changed, each) == figures_of(reference, plant, each)
        assert changed.as_in(2027) == plant.with_dated_records(edited).as_in(2027)
        assert FrozenInputs.from_json(FrozenInputs(changed, reference).json).plant == changed
        plant = changed


@given(plants(), measures, st.integers(2022, 2027), st.integers(0, 2))
def test_adding_a_device_changes_no_year_outside_its_service(reference, plant, device, first, more):
    device = replace(device, technology="other", from_year=first, until_year=first + more)
    engine, *rest = plant.engines
    # A test taken behind the device is another matter: the device says what that test showed.
    behind = [
        test for test in engine.tests if test.after_cleaning and test.date.year <= first + more
    ]
    assume(
        not any(
            test.date.year >= first or (test.kind == "maker" and engine.abatement)
            for test in behind
        )
    )
    fitted = replace(plant, engines=(replace(engine, abatement=(*engine.abatement, device)), *rest))
    for each in {2023, 2024, 2025, 2026} - set(range(first, first + more + 1)):
        assert figures_of(reference, fitted, each) == figures_of(reference, plant, each)
