"""Which cycle suits an engine, what each mode asks of it, and how far a test strayed from that."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .plant import EngineData, ModeData
from .reference import CycleData, CycleModeData

SHORTEST_MODE_MIN = Decimal(10)  # ГОСТ 30574 5.6
# The standard gives no tolerance. This one is ours, in per cent of the rated speed or power.
TOLERANCE_PCT = Decimal(5)

_SMALL_ENGINE_BELOW_KW = 20
_CYCLE_FOR_USE = {
    "generator": "D2",
    "emergency": "D2",
    "power-station": "D1",
    "industrial": "C1",
    "marine": "E3",
    "locomotive": "F",
}


@dataclass(frozen=True, slots=True)
class Span:
    """A target that may be a range; both ends are equal where it is one value."""

    lowest: Decimal
    highest: Decimal

    def distance(self, value: Decimal) -> Decimal:
        return max(self.lowest - value, value - self.highest, Decimal(0))


@dataclass(frozen=True, slots=True)
class Target:
    mode: CycleModeData
    speed_rpm: Span | None  # None at idle, and while the rated speed is unknown
    power_kw: Decimal | None  # None where the greatest torque at that speed is unknown


@dataclass(frozen=True, slots=True)
class Deviation:
    kind: str  # "short", "speed" or "power"
    actual: Decimal
    wanted: Span


def suggested_cycle(engine: EngineData) -> str:
    """By 6.2–6.6. An engine of unstated use is taken for a generator set (ours)."""
    if engine.rated_power_kw < _SMALL_ENGINE_BELOW_KW and engine.use not in (
        "marine",
        "locomotive",
    ):
        return "G2"
    return _CYCLE_FOR_USE.get(engine.use, "D2")


def intermediate_speed(
    cycle_code: str, rated_rpm: Decimal, peak_torque_rpm: Decimal | None, off_full_load_curve: bool
) -> Span:
    """4.4.2. Where the maker has not fixed it, the range that the maker may choose from."""

    def share(lowest_pct: int, highest_pct: int) -> Span:
        return Span(rated_rpm * lowest_pct / 100, rated_rpm * highest_pct / 100)

    if cycle_code == "G1":
        return share(85, 85)
    if off_full_load_curve:
        return share(60, 70)
    allowed = share(60, 75)
    if peak_torque_rpm is None:
        return allowed
    held = min(max(peak_torque_rpm, allowed.lowest), allowed.highest)
    return Span(held, held)


def mode_targets(
    cycle: CycleData,
    engine: EngineData,
    peak_torque_rpm: Decimal | None = None,
    off_full_load_curve: bool = False,
    modes: Sequence[ModeData] = (),
) -> dict[int, Target]:
    """By mode number.

    Torque is a share of the greatest at that speed (4.3). At rated speed that is the rated power;
    at intermediate speed only the test's own full-load mode, among `modes`, can tell.
    """
    full_load = [m.mode for m in cycle.modes if m.speed == "intermediate" and m.load_pct == 100]
    intermediate_kw = next((m.power_kw for m in modes if m.mode in full_load), None)

    def speed(mode: CycleModeData) -> Span | None:
        if engine.speed_rpm is None or mode.speed == "idle":
            return None
        if mode.speed == "intermediate":
            return intermediate_speed(
                cycle.code, engine.speed_rpm, peak_torque_rpm, off_full_load_curve
            )
        rpm = engine.speed_rpm * _speed_pct(mode) / 100
        return Span(rpm, rpm)

    def power(mode: CycleModeData) -> Decimal | None:
        if not mode.load_pct:
            return Decimal(0)
        if mode.load_of == "power" or (mode.speed != "intermediate" and _speed_pct(mode) == 100):
            return engine.rated_power_kw * mode.load_pct / 100
        if mode.speed == "intermediate" and intermediate_kw and mode.mode not in full_load:
            return intermediate_kw * mode.load_pct / 100
        return None

    return {mode.mode: Target(mode, speed(mode), power(mode)) for mode in cycle.modes}


def _speed_pct(mode: CycleModeData) -> Decimal:
    return mode.speed_pct if mode.speed == "share" and mode.speed_pct else Decimal(100)


def deviations(
    mode: ModeData, target: Target, cycle: CycleData, engine: EngineData
) -> Iterator[Deviation]:
    """What deserves a warning. None of it changes a figure."""
    minutes = mode.duration_min
    if minutes is not None and minutes < SHORTEST_MODE_MIN and not cycle.code.startswith("G"):
        yield Deviation("short", minutes, Span(SHORTEST_MODE_MIN, SHORTEST_MODE_MIN))
    power = None if target.power_kw is None else Span(target.power_kw, target.power_kw)
    for kind, actual, wanted, rated in (
        ("speed", mode.speed_rpm, target.speed_rpm, engine.speed_rpm),
        ("power", mode.power_kw, power, engine.rated_power_kw),
    ):
        if actual is None or wanted is None or rated is None:
            continue
        if wanted.distance(actual) > rated * TOLERANCE_PCT / 100:
            yield Deviation(kind, actual, wanted)


def match_modes(powers_kw: Sequence[Decimal | None], free: Mapping[int, Target]) -> dict[int, int]:
    """Mode numbers for load points that have none, by position in `powers_kw`.

    The nearest target power wins, since data sheets list loads rising and cycles falling.
    Points that cannot be matched so take the remaining modes in order.
    """
    pairs = sorted(
        (abs(power_kw - target.power_kw), position, number)
        for position, power_kw in enumerate(powers_kw)
        for number, target in free.items()
        if power_kw is not None and target.power_kw is not None
    )
    if any(target.power_kw is None for target in free.values()):
        pairs = []  # a point at another speed would be taken for one at rated speed
    in_order = ((0, position, number) for position in range(len(powers_kw)) for number in free)
    matched: dict[int, int] = {}
    for _, position, number in (*pairs, *in_order):
        if position not in matched and number not in matched.values():
            matched[position] = number
    return matched
