"""A pollutant's mass rate against power, through the modes of a test (ours)."""

from collections import defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal

from .plant import EmissionTestData, ModeData
from .readings import mass_rate
from .reference import CycleData
from .samples import regimes
from .terms import Term, added, term

_RANGE_TOLERANCE = Decimal("0.01")


@dataclass(frozen=True, slots=True)
class Point:
    power_kw: Decimal
    g_h: Term


@dataclass(frozen=True)
class LoadCurve:
    points: tuple[Point, ...]  # by rising power

    def at(self, power_kw: Decimal) -> Point:
        """Linear in g/h between modes; the lowest mode's g/h below, the highest's g/kWh above."""
        lower = self.points[0]
        if power_kw <= lower.power_kw:
            return Point(power_kw, lower.g_h.settled())
        for upper in self.points[1:]:
            if power_kw == upper.power_kw:
                return Point(power_kw, upper.g_h.settled())
            if power_kw < upper.power_kw:
                rise = upper.g_h.settled() - lower.g_h.value
                run = term(upper.power_kw) - lower.power_kw
                step = rise * (term(power_kw) - lower.power_kw) / run
                return Point(power_kw, lower.g_h.settled() + step)
            lower = upper
        return Point(power_kw, lower.g_h.settled() / lower.power_kw * power_kw)

    def covers(self, power_kw: Decimal) -> bool:
        lowest, highest = self.points[0].power_kw, self.points[-1].power_kw
        margin = highest * _RANGE_TOLERANCE
        return lowest - margin <= power_kw <= highest + margin


def curve_modes(test: EmissionTestData, cycle: CycleData | None) -> tuple[ModeData, ...]:
    """Where a cycle has both rated and intermediate speed, the rated-speed modes and idle."""
    speeds = {mode.mode: mode.speed for mode in cycle.modes} if cycle else {}
    if "rated" not in speeds.values():
        return test.modes
    kept = tuple(mode for mode in test.modes if speeds.get(mode.mode or 0) != "intermediate")
    return kept if any(mode.power_kw for mode in kept) else test.modes


def load_curve(
    test: EmissionTestData,
    cycle: CycleData | None,
    pollutant: str,
    repeat_pct: Decimal = Decimal(0),
) -> LoadCurve:
    """Repeat samples count at their mean (order 871, clause 41), over the powers that they span."""
    samples: dict[Decimal, list[Term]] = defaultdict(list)
    for regime in regimes(replace(test, modes=curve_modes(test, cycle)), repeat_pct):
        powers = [mode.power_kw for mode in regime]
        for power_kw in {min(powers), max(powers)}:
            samples[power_kw] += (mass_rate(test, mode, pollutant) for mode in regime)
    return LoadCurve(tuple(Point(power, _mean(rates)) for power, rates in sorted(samples.items())))


def off_curve_points(
    test: EmissionTestData, curve: LoadCurve, pollutant: str, repeat_pct: Decimal
) -> tuple[Point, ...]:
    """The regimes at other speeds, which the curve leaves out or averages with others."""
    on_curve = {(point.power_kw, point.g_h.value) for point in curve.points}
    points = (
        Point(
            min(mode.power_kw for mode in regime),
            _mean([mass_rate(test, mode, pollutant) for mode in regime]),
        )
        for regime in regimes(test, repeat_pct)
    )
    return tuple(point for point in points if (point.power_kw, point.g_h.value) not in on_curve)


def _mean(rates: list[Term]) -> Term:
    return rates[0] if len(rates) == 1 else added(rates) / len(rates)
