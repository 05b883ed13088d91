from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.method.site import calculate
from inventory.wording.working import substance_working
from tests.strategies import amounts, plants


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


def on_a_calculator(formula):
    python = formula.replace("·", "*").replace("−", "-").replace(";", ",")
    return eval(python, {"__builtins__": {}, "max": max})


@given(plants())
def test_every_printed_formula_gives_its_figure_on_a_calculator(reference, plant):
    result = calculate(plant, reference, 2025)
    for engine in result.engines:
        for code, emission in engine.substances.items():
            shown = substance_working(engine, code, result)
            assert on_a_calculator(shown.peak_formula) == pytest.approx(
                float(emission.g_s), rel=1e-8
            )
            if emission.t_yr is not None:
                annual = on_a_calculator(shown.annual_formula)
                assert annual == pytest.approx(float(emission.t_yr), rel=1e-8)
