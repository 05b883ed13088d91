"""Checks on an engine's tests: those passed over, and whether those in use can be true (ours)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

from . import cycles
from ._applicability import Conditions
from ._fuel_checks import expected_fuel_g_h, within_ratio
from .findings import Finding
from .plant import EmissionTestData, EngineData, ModeData
from .readings import mass_rate
from .reference import Reference
from .results import EngineResult
from .targets import mode_targets


def findings_of_tests(result: EngineResult, reference: Reference, year: int) -> Iterator[Finding]:
    engine = result.engine
    if not engine.tests:
        return
    used = {p: method.tested for p, method in result.methods.items() if method.tested}
    for test in engine.tests:
        yield from _passed_over(test, result, reference, year)
        own = {pollutant: tested for pollutant, tested in used.items() if tested.test is test}
        if not own:
            continue
        if any(test.date < day for day in engine.overhauls if day.year <= year):
            yield Finding("test-before-overhaul", test, "date", engine)
        tested = next(iter(own.values()))  # every pollutant of a test has the same modes
        if tested.beyond_range:
            points = tested.curve.points
            facts = {"lowest_kw": points[0].power_kw, "highest_kw": points[-1].power_kw}
            yield Finding("beyond-test-range", test, "modes", engine, facts)
        if test.cycle and not cycles.follows(test, reference.cycles[test.cycle]):
            yield Finding("test-cycle-changed", test, "cycle", engine)
        # One slip shows in most modes, so each check names only the first.
        yield from islice(_powers(test, engine, reference), 1)
        yield from islice(_fuel_flows(test, engine, reference), 1)
        for pollutant in own:
            yield from islice(_rates(test, pollutant, result, reference, year), 1)
    from_tables = tuple(p for p, tested in used.items() if tested.annual_t is None)
    if result.record and from_tables:
        yield Finding(
            "annual-from-tables", result.record, "load_hours", engine, {"pollutants": from_tables}
        )


def _passed_over(
    test: EmissionTestData, result: EngineResult, reference: Reference, year: int
) -> Iterator[Finding]:
    by_reason = defaultdict(list)
    for pollutant, method in result.methods.items():
        for passed in method.passed_over:
            if passed.test is test:
                by_reason[passed.reason].append(pollutant)
    for reason, pollutants in by_reason.items():
        facts: dict[str, Any] = {
            "document": test.document,
            "year": year,
            "pollutants": tuple(pollutants),
            "highest_kw": max(mode.power_kw for mode in test.modes),
            "least_pct": reference.coefficients["least_test_load_pct"],
            "power_kw": result.engine.power_kw,
        }
        field_name = {"test-light-load": "modes", "test-fuel-changed": "date"}.get(reason)
        yield Finding(reason, test, field_name or "after_cleaning", result.engine, facts)


def _of_mode(
    code: str, test: EmissionTestData, engine: EngineData, number: int, mode: ModeData, **facts: Any
) -> Finding:
    facts |= {"document": test.document, "mode": number, "mode_kw": mode.power_kw}
    return Finding(code, test, "modes", engine, facts)


def _powers(test: EmissionTestData, engine: EngineData, reference: Reference) -> Iterator[Finding]:
    rated_kw, coefficients = engine.rated_power_kw, reference.coefficients
    for number, mode in cycles.numbered(test):
        if mode.power_kw > rated_kw * coefficients["overload_ratio"]:
            yield _of_mode("test-above-rated", test, engine, number, mode, power_kw=rated_kw)
    if test.cycle not in reference.cycles:
        return
    # A derated engine may have been tested up to either of its two powers.
    by_rated, by_operating = (
        mode_targets(reference.cycles[test.cycle], each, modes=test.modes)
        for each in (engine, replace(engine, rated_power_kw=engine.power_kw))
    )
    tolerance_kw = rated_kw * coefficients["mode_load_tolerance_pct"] / 100
    for number, mode in sorted(cycles.numbered(test), key=lambda pair: pair[0]):
        targets = [each[number].power_kw for each in (by_rated, by_operating) if number in each]
        known = [target for target in targets if target is not None]
        if known and all(abs(mode.power_kw - target) > tolerance_kw for target in known):
            facts = {"target_kw": known[0], "cycle": test.cycle}
            yield _of_mode("test-mode-off-load", test, engine, number, mode, **facts)


def _loaded_modes(test: EmissionTestData) -> list[tuple[int, ModeData]]:
    """Near idle, amounts per kWh grow without bound and say nothing."""
    half_kw = max(mode.power_kw for mode in test.modes) / 2
    return [(number, mode) for number, mode in cycles.numbered(test) if mode.power_kw >= half_kw]


def _fuel_flows(
    test: EmissionTestData, engine: EngineData, reference: Reference
) -> Iterator[Finding]:
    ratio = reference.coefficients["work_fuel_ratio"]
    for number, mode in _loaded_modes(test):
        expected_kg_h = expected_fuel_g_h(engine, mode.power_kw, reference.coefficients) / 1000
        if mode.fuel_kg_h and not within_ratio(mode.fuel_kg_h, expected_kg_h, ratio):
            facts = {"fuel_kg_h": mode.fuel_kg_h, "expected_kg_h": expected_kg_h}
            yield _of_mode("test-fuel-implausible", test, engine, number, mode, **facts)


def _rates(
    test: EmissionTestData, pollutant: str, result: EngineResult, reference: Reference, year: int
) -> Iterator[Finding]:
    method, coefficients = result.methods[pollutant], reference.coefficients
    table_g_kwh = max(method.factors.g_kwh.values())
    if not table_g_kwh:
        return
    conditions = Conditions(result.engine, reference, year, result.cleaning_coverage)
    unknown_cleaning = any(not device.protocol for device in conditions.devices_behind(test))
    # Engines differ little in NOx and widely in the rest. SO2 follows the fuel's sulphur alone.
    least_g_kwh = table_g_kwh / coefficients["test_below_table_ratio"]
    if pollutant == "NOx" and not unknown_cleaning:
        least_g_kwh = table_g_kwh / coefficients["test_nox_below_table_ratio"]
    elif pollutant != "NOx" and (pollutant == "SO2" or unknown_cleaning):
        least_g_kwh = Decimal(0)
    left = method.left_at_test.value if method.left_at_test else 1
    for number, mode in _loaded_modes(test):
        g_kwh = mass_rate(test, mode, pollutant).value / mode.power_kw
        facts = {"pollutant": pollutant, "g_kwh": g_kwh, "table_g_kwh": table_g_kwh}
        if g_kwh / left < least_g_kwh:
            yield _of_mode("test-rate-too-low", test, result.engine, number, mode, **facts)
        elif g_kwh > table_g_kwh * coefficients["test_above_table_ratio"]:
            yield _of_mode("test-rate-too-high", test, result.engine, number, mode, **facts)
