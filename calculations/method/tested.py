"""Emissions from a maker's data or a measurement (ГОСТ Р 56163 4.4; the details are ours)."""

from dataclasses import dataclass
from decimal import Decimal

from . import cycles
from ._applicability import by_precedence
from .load_curve import LoadCurve, Point, load_curve, off_curve_points
from .plant import EmissionTestData, EngineData, YearData
from .reference import CycleData
from .service import Fuel
from .terms import Term, added

_GRAMS_PER_TONNE = 1_000_000


@dataclass(frozen=True)
class TestedEmission:
    test: EmissionTestData
    curve: LoadCurve
    duty: tuple[Point, ...]  # the curve at the operating power and at the year's loads
    peak: Point
    annual_basis: str  # "load-hours", "cycle-fuel", "cycle-hours", or "" when the test gives no W
    annual_t: Term | None
    off_curve: tuple[Point, ...] = ()  # modes at other speeds, which count for the peak alone

    @property
    def peak_g_s(self) -> Term:
        return self.peak.g_h.settled() / 3600

    @property
    def beyond_range(self) -> bool:
        return not all(self.curve.covers(point.power_kw) for point in self.duty)


def choose_test(engine: EngineData, pollutant: str, year: int) -> EmissionTestData | None:
    """The first by 4.4.3 that has it in every mode, whether or not it still applies."""
    whole = (t for t in by_precedence(engine, year) if not cycles.modes_lacking(t, pollutant))
    return next(whole, None)


def emission_from_test(
    test: EmissionTestData,
    cycle: CycleData | None,
    pollutant: str,
    power_kw: Decimal,
    record: YearData | None,
    fuel: Fuel | None,
    repeat_pct: Decimal = Decimal(0),
) -> TestedEmission:
    curve = load_curve(test, cycle, pollutant, repeat_pct)
    off_curve = off_curve_points(test, curve, pollutant, repeat_pct)
    powers = {power_kw, *(load.power_kw for load in (record.load_hours if record else ()))}
    duty = tuple(curve.at(power) for power in sorted(powers))
    # Some pollutants peak at part load or low speed, so all modes within the duty compete (4.4.1).
    part_loads = (p for p in (*curve.points, *off_curve) if p.power_kw <= duty[-1].power_kw)
    peak = max((*duty, *part_loads), key=lambda point: point.g_h.value)
    basis, annual = "", None
    if record and fuel:
        basis, annual = _annual_t(test, cycle, pollutant, curve, record, fuel)
    return TestedEmission(test, curve, duty, peak, basis, annual, off_curve)


def _annual_t(
    test: EmissionTestData,
    cycle: CycleData | None,
    pollutant: str,
    curve: LoadCurve,
    record: YearData,
    fuel: Fuel,
) -> tuple[str, Term | None]:
    if record.load_hours:
        grams = added(
            curve.at(load.power_kw).g_h.settled() * load.hours for load in record.load_hours
        )
        return "load-hours", grams / _GRAMS_PER_TONNE
    if cycle is None or not cycles.is_weighted(test, cycle):
        return "", None
    g_h = cycles.weighted_g_h(test, cycle, pollutant)
    if all(mode.fuel_kg_h for mode in test.modes):
        kg_h = cycles.weighted_sum(test, cycle, lambda mode: mode.fuel_kg_h or 0)
        return "cycle-fuel", g_h / kg_h * fuel.total_t.value / 1000
    if record.hours is not None:  # the weights are shares of time (ГОСТ 30574 4.5)
        return "cycle-hours", g_h * record.hours / _GRAMS_PER_TONNE
    return "", None
