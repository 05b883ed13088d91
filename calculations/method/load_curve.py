"""A pollutant's mass rate against power, through the modes of a test (ours)."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from .plant import EmissionTestData, ModeData
from .readings import mass_rate
from .reference import CycleData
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


def load_curve(test: EmissionTestData, cycle: CycleData | None, pollutant: str) -> LoadCurve:
    """Modes of equal power are repeat samples, and the curve takes their mean."""
    samples: dict[Decimal, list[Term]] = defaultdict(list)
    for mode in curve_modes(test, cycle):
        samples[mode.power_kw].append(mass_rate(test, mode, pollutant))
    return LoadCurve(
        tuple(
            Point(power_kw, rates[0] if len(rates) == 1 else added(rates) / len(rates))
            for power_kw, rates in sorted(samples.items())
        )
    )
