"""A measurement's samples, regime by regime, as table 2.1 lists them (ours)."""

from collections import defaultdict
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


def regimes(test: EmissionTestData) -> list[list[ModeData]]:
    """A cycle's modes one by one; with no cycle, modes of one power and speed are repeats."""
    samples = defaultdict(list)
    for mode in test.modes:
        samples[mode.mode if test.cycle else (mode.power_kw, mode.speed_rpm)].append(mode)
    return list(samples.values())


def sampled(test: EmissionTestData, regime: Sequence[ModeData], pollutant: str) -> Sampled | None:
    modes = [mode for mode in regime if pollutant in mode.values]
    if not modes:
        return None
    rates = [mass_rate(test, mode, pollutant).value / 3600 for mode in modes]
    known = [c for mode in modes if (c := concentration_mg_m3(test, mode, pollutant)) is not None]
    mean = sum(known, Decimal(0)) / len(known) if len(known) == len(modes) else None
    return Sampled(mean, sum(rates, Decimal(0)) / len(rates), max(rates))


def concentration_mg_m3(test: EmissionTestData, mode: ModeData, pollutant: str) -> Decimal | None:
    """C = 1000·ṁ/V at normal conditions, in dry gas where the reading was taken in dry gas."""
    g_h, unit = mass_rate(test, mode, pollutant).value, test.unit(mode, pollutant)
    dry = unit.endswith("-dry") or unit == AT_5_PCT_O2
    try:
        return 1000 * g_h / exhaust_nm3_h(mode, dry=dry).value
    except ReadingError:
        # The test's one flow can stand for a mode only if there was no other regime.
        if dry or not test.gas_flow_m3_s or test.gas_temp_c is None or len(regimes(test)) > 1:
            return None
        return Gas(test.gas_flow_m3_s, test.gas_temp_c).concentration_mg_m3(g_h / 3600)
