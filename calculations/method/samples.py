"""A measurement's samples, regime by regime, as table 2.1 lists them (ours)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from .exhaust import Gas
from .plant import EmissionTestData, ModeData
from .readings import AT_5_PCT_O2, ReadingError, exhaust_nm3_h, mass_rate


@dataclass(frozen=True)
class Sampled:
    concentration_mg_m3: Decimal | None  # the mean; None where the flow is unknown
    mean_g_s: Decimal
    largest_g_s: Decimal


def regimes(test: EmissionTestData, repeat_pct: Decimal = Decimal(0)) -> list[list[ModeData]]:
    """A cycle's modes one by one. With no cycle, repeat samples come together (ours).

    Repeats are within `repeat_pct` of each other in power, and in speed where both have one.
    """

    def near(one: Decimal | None, other: Decimal | None) -> bool:
        if one is None or other is None:
            return True
        return abs(one - other) * 100 <= max(one, other) * repeat_pct

    def repeats(one: ModeData, other: ModeData) -> bool:
        return near(one.power_kw, other.power_kw) and near(one.speed_rpm, other.speed_rpm)

    if test.cycle:
        return [[mode] for mode in test.modes]
    groups: list[list[int]] = []
    # From the highest power down, so that the order in which they were typed changes nothing.
    by_power = sorted(enumerate(test.modes), key=lambda m: (-m[1].power_kw, -(m[1].speed_rpm or 0)))
    for index, mode in by_power:
        own = next((g for g in groups if all(repeats(mode, test.modes[i]) for i in g)), None)
        if own is None:
            groups.append([index])
        else:
            own.append(index)
    return [[test.modes[index] for index in group] for group in sorted(map(sorted, groups))]


def sampled(test: EmissionTestData, regime: Sequence[ModeData], pollutant: str) -> Sampled | None:
    modes = [mode for mode in regime if pollutant in mode.values]
    if not modes:
        return None
    rates = [mass_rate(test, mode, pollutant).value / 3600 for mode in modes]
    only_regime = len(regime) == len(test.modes)
    known = [
        c for mode in modes if (c := _concentration(test, mode, pollutant, only_regime)) is not None
    ]
    mean = sum(known, Decimal(0)) / len(known) if len(known) == len(modes) else None
    return Sampled(mean, sum(rates, Decimal(0)) / len(rates), max(rates))


def concentration_mg_m3(test: EmissionTestData, mode: ModeData, pollutant: str) -> Decimal | None:
    """C = 1000·ṁ/V at normal conditions, in dry gas where the reading was taken in dry gas."""
    return _concentration(test, mode, pollutant, len(regimes(test)) == 1)


def _concentration(
    test: EmissionTestData, mode: ModeData, pollutant: str, only_regime: bool
) -> Decimal | None:
    g_h, unit = mass_rate(test, mode, pollutant).value, test.unit(mode, pollutant)
    dry = unit.endswith("-dry") or unit == AT_5_PCT_O2
    try:
        return 1000 * g_h / exhaust_nm3_h(mode, dry=dry).value
    except ReadingError:
        # The test's one flow can stand for a mode only if there was no other regime.
        if dry or not test.gas_flow_m3_s or test.gas_temp_c is None or not only_regime:
            return None
        return Gas(test.gas_flow_m3_s, test.gas_temp_c).concentration_mg_m3(g_h / 3600)
