"""Exhaust flow, temperature, velocity and concentration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .plant import EngineData
from .terms import Term, term

ZERO_C_K = 273
_PI = Decimal("3.141592653589793238462643383")


@dataclass(frozen=True)
class Gas:
    """A stream of exhaust at its actual temperature."""

    flow_m3_s: Decimal
    temp_c: Decimal

    @property
    def normal_flow_m3_s(self) -> Decimal:
        return self.flow_m3_s * ZERO_C_K / (ZERO_C_K + self.temp_c)

    def velocity_m_s(self, diameter_m: Decimal) -> Decimal:
        return self.flow_m3_s / (_PI * diameter_m**2 / 4)

    def concentration_mg_m3(self, g_s: Decimal) -> Decimal:
        """At normal conditions."""
        return 1000 * g_s / self.normal_flow_m3_s

    def density_kg_m3(self, coefficients: Mapping[str, Decimal]) -> Decimal:
        return _density(term(self.temp_c), coefficients).value


@dataclass(frozen=True)
class EngineExhaust:
    gas: Gas
    estimate: Term | None  # None where the flow is documented
    temp_assumed: bool


def engine_exhaust(
    engine: EngineData, convention: str, coefficients: Mapping[str, Decimal]
) -> EngineExhaust | None:
    """The documented flow (4.4.1), else Q = G/ρ from specific fuel consumption (unverified)."""
    temp_c = engine.exhaust_temp_c
    assumed = temp_c is None
    if temp_c is None:
        temp_c = coefficients["exhaust_temp_c"]
    if engine.exhaust_flow_m3_s is not None:
        return EngineExhaust(Gas(engine.exhaust_flow_m3_s, temp_c), None, assumed)
    if engine.specific_fuel_g_kwh is None:
        return None
    kg_s = term(coefficients["exhaust_mass_factor"]) * engine.specific_fuel_g_kwh * engine.power_kw
    # Custom puts kelvin where the formula means °C; a site may keep that to match old filings.
    temperature = term(temp_c) + ZERO_C_K if convention == "customary" else term(temp_c)
    flow = kg_s / _density(temperature, coefficients)
    return EngineExhaust(Gas(flow.value, temp_c), flow, assumed)


def mixed(streams: Sequence[Gas]) -> Gas:
    """Flows add up; the temperature is their mean, weighted by normal flow."""
    flow = sum((gas.flow_m3_s for gas in streams), Decimal(0))
    if len({gas.temp_c for gas in streams}) == 1:
        return Gas(flow, streams[0].temp_c)
    normal_flow = sum((gas.normal_flow_m3_s for gas in streams), Decimal(0))
    return Gas(flow, sum(gas.temp_c * gas.normal_flow_m3_s for gas in streams) / normal_flow)


def _density(temperature: Term, coefficients: Mapping[str, Decimal]) -> Term:
    return term(coefficients["exhaust_density_kg_m3"]) / (term(1) + temperature / ZERO_C_K)
