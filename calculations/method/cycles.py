"""Weighted results of test cycles (ГОСТ 30574-98 with Amendment 1)."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from .plant import EmissionTestData, ModeData
from .readings import mass_rate
from .reference import POLLUTANTS, CycleData
from .terms import Operand, Term, added, term

UNIVERSAL_CYCLE = "B"


def pollutants_read(test: EmissionTestData) -> list[str]:
    return [p for p in POLLUTANTS if any(p in mode.values for mode in test.modes)]


def numbered(test: EmissionTestData) -> list[tuple[int, ModeData]]:
    """Each mode with its number, or with its position from 1 where it has none."""
    return [(mode.mode or position, mode) for position, mode in enumerate(test.modes, 1)]


def modes_lacking(test: EmissionTestData, pollutant: str) -> list[int]:
    return [number for number, mode in numbered(test) if pollutant not in mode.values]


def follows(test: EmissionTestData, cycle: CycleData) -> bool:
    """False once an administrator has added or removed a mode of the test's cycle."""
    return sorted(m.mode or 0 for m in test.modes) == sorted(m.mode for m in cycle.modes)


def is_weighted(test: EmissionTestData, cycle: CycleData) -> bool:
    return bool(cycle.weights) and follows(test, cycle)


def weighted_sum(
    test: EmissionTestData, cycle: CycleData, quantity: Callable[[ModeData], Operand]
) -> Term:
    """Σ wᵢ·xᵢ over a test for which `is_weighted` holds."""
    weights = cycle.weights
    return added(term(weights[mode.mode or 0]) * quantity(mode) for mode in test.modes)


def weighted_g_h(test: EmissionTestData, cycle: CycleData, pollutant: str) -> Term:
    return weighted_sum(test, cycle, lambda mode: mass_rate(test, mode, pollutant).value)


def weighted_g_kwh(test: EmissionTestData, cycle: CycleData) -> dict[str, Term]:
    """e = Σ wᵢ·ṁᵢ / Σ wᵢ·Pᵢ for each pollutant read in every mode. Idle mass counts."""
    if not is_weighted(test, cycle):
        return {}
    power = weighted_sum(test, cycle, lambda mode: mode.power_kw)
    return {
        pollutant: weighted_g_h(test, cycle, pollutant) / power
        for pollutant in pollutants_read(test)
        if power.value and not modes_lacking(test, pollutant)
    }


def can_derive(test: EmissionTestData, cycle: CycleData) -> bool:
    """Whether the test is a B test that holds every mode of the cycle (5.4)."""
    tested = {mode.mode for mode in test.modes}
    return (
        test.cycle == UNIVERSAL_CYCLE
        and bool(cycle.weights)
        and all(mode.b_mode is not None and mode.b_mode in tested for mode in cycle.modes)
    )


def derive(test: EmissionTestData, cycle: CycleData) -> EmissionTestData:
    """The test of `cycle` that is contained in a B test."""
    by_b_mode = {mode.mode: mode for mode in test.modes}
    modes = tuple(replace(by_b_mode[mode.b_mode], mode=mode.mode) for mode in cycle.modes)
    return replace(test, cycle=cycle.code, modes=modes)


def weighted_tests(
    test: EmissionTestData, cycles: Mapping[str, CycleData]
) -> list[tuple[CycleData, EmissionTestData]]:
    """The test with its own cycle if that has weights, else each cycle that can be derived."""
    own = cycles.get(test.cycle)
    if own and is_weighted(test, own):
        return [(own, test)]
    return [(cycle, derive(test, cycle)) for cycle in cycles.values() if can_derive(test, cycle)]
