"""A measurement's samples, regime by regime, as table 2.1 of order 871 lists them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from .exhaust import Gas, _measured_flow
from .plant import EmissionTestData, ModeData
from .readings import AT_5_PCT_O2, ReadingError, exhaust_nm3_h, mass_rate

LEAST_SAMPLES = 3  # of one regime (order 871, clause 41)
_VAPOUR_NM3_PER_G = Decimal("0.001243")  # 22.4 l a mole of 18.02 g


@dataclass(frozen=True)
class _Sample:
    concentration_mg_m3: Decimal | None  # None where the flow is unknown
    is_wet: bool  # the water content is unknown, so it could not be brought to dry gas
    g_s: Decimal


@dataclass(frozen=True)
class Sampled:
    concentration_mg_m3: Decimal | None  # the mean; None where the flow is unknown
    mean_g_s: Decimal
    largest_g_s: Decimal
    samples: tuple[_Sample, ...] = ()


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
    only_regime = len(regime) == len(test.modes)
    samples = tuple(_sample(test, mode, pollutant, only_regime) for mode in modes)
    rates = [sample.g_s for sample in samples]
    known = [c for sample in samples if (c := sample.concentration_mg_m3) is not None]
    mean = sum(known, Decimal(0)) / len(known) if len(known) == len(modes) else None
    return Sampled(mean, sum(rates, Decimal(0)) / len(rates), max(rates), samples)


def concentration_mg_m3(test: EmissionTestData, mode: ModeData, pollutant: str) -> Decimal | None:
    """C = 1000·ṁ/V at normal conditions: in dry gas (clause 23), if the water content is known."""
    return _sample(test, mode, pollutant, len(regimes(test)) == 1).concentration_mg_m3


def normal_flow_m3_s(test: EmissionTestData) -> tuple[Decimal | None, bool]:
    """The flow recorded for the whole test, brought to 0 °C, and whether it had to stay wet."""
    flow = measured_flow_m3_s(test)
    if flow is None or test.gas_temp_c is None:
        return None, False
    return _dried(Gas(flow, test.gas_temp_c).normal_flow_m3_s, test)


def measured_flow_m3_s(test: EmissionTestData) -> Decimal | None:
    flow = _measured_flow(test)
    return flow.value if flow else None


def _dried(wet_flow: Decimal, test: EmissionTestData) -> tuple[Decimal, bool]:
    """Water vapour is in grams to a normal cubic metre of dry gas (clause 41)."""
    if test.water_vapour_g_m3 is None:
        return wet_flow, True
    return wet_flow / (1 + test.water_vapour_g_m3 * _VAPOUR_NM3_PER_G), False


def _sample(test: EmissionTestData, mode: ModeData, pollutant: str, only_regime: bool) -> _Sample:
    g_s = mass_rate(test, mode, pollutant).value / 3600
    flow_m3_s, is_wet = _mode_flow(test, mode, test.unit(mode, pollutant))
    # The test's one flow can stand for a mode only if there was no other regime.
    if flow_m3_s is None and only_regime:
        flow_m3_s, is_wet = normal_flow_m3_s(test)
    return _Sample(1000 * g_s / flow_m3_s if flow_m3_s else None, is_wet, g_s)


def _mode_flow(test: EmissionTestData, mode: ModeData, unit: str) -> tuple[Decimal | None, bool]:
    # A dry reading must come back as it was read. For others, measured water beats calculated.
    read_dry = unit.endswith("-dry") or unit == AT_5_PCT_O2
    for dry in (True,) if read_dry else (test.water_vapour_g_m3 is None, False):
        with suppress(ReadingError):
            flow_m3_s = exhaust_nm3_h(mode, dry=dry).value / 3600
            return (flow_m3_s, False) if dry else _dried(flow_m3_s, test)
    return None, False
