"""Exhaust flow, temperature, velocity and concentration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .plant import EmissionTestData, EngineData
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
    estimate: Term | None  # None where the flow is measured or documented
    temp_assumed: bool
    flow_test: EmissionTestData | None = None  # the measurement that gave the flow
    temp_test: EmissionTestData | None = None
    conversion: Term | None = None  # of a measured velocity, or of a flow to another temperature


def engine_exhaust(
    engine: EngineData,
    convention: str,
    coefficients: Mapping[str, Decimal],
    measurements: Sequence[EmissionTestData] = (),
) -> EngineExhaust | None:
    """As measured (order 871, clause 32), else as documented (4.4.1), else estimated.

    `measurements` are those that apply, the newest first.
    """
    flow_test = next((test for test in measurements if _measured_flow(test)), None)
    # A flow goes with its own temperature, even if a later measurement has only another.
    with_temp = (
        test for test in (flow_test, *measurements) if test and test.gas_temp_c is not None
    )
    temp_test = next(with_temp, None)
    temp_c = temp_test.gas_temp_c if temp_test else engine.exhaust_temp_c
    assumed = temp_c is None
    if temp_c is None:
        temp_c = coefficients["exhaust_temp_c"]
    flow = _measured_flow(flow_test) if flow_test else _documented_flow(engine, temp_c)
    estimate = None
    if flow is None:
        if engine.specific_fuel_g_kwh is None:
            return None
        flow = estimate = estimated_flow(
            engine.specific_fuel_g_kwh, engine.power_kw, temp_c, convention, coefficients
        )
    conversion = flow if flow.operator and not estimate else None
    gas = Gas(flow.value, temp_c)
    return EngineExhaust(gas, estimate, assumed, flow_test, temp_test, conversion)


def _measured_flow(test: EmissionTestData) -> Term | None:
    if test.gas_flow_m3_s is not None:
        return term(test.gas_flow_m3_s)
    if test.gas_velocity_m_s is None or test.duct_diameter_m is None:
        return None
    return term(test.gas_velocity_m_s) * _PI * test.duct_diameter_m * test.duct_diameter_m / 4


def _documented_flow(engine: EngineData, temp_c: Decimal) -> Term | None:
    """The same gas takes less room at a lower measured temperature."""
    if engine.exhaust_flow_m3_s is None:
        return None
    flow = term(engine.exhaust_flow_m3_s)
    if engine.exhaust_temp_c is None or engine.exhaust_temp_c == temp_c:
        return flow
    return flow * (term(ZERO_C_K) + temp_c) / (term(ZERO_C_K) + engine.exhaust_temp_c)


def estimated_flow(
    fuel_g_kwh: Decimal,
    power_kw: Decimal,
    temp_c: Decimal,
    convention: str,
    coefficients: Mapping[str, Decimal],
) -> Term:
    """Q = G/ρ, in m³/s (unverified)."""
    kg_s = term(coefficients["exhaust_mass_factor"]) * fuel_g_kwh * power_kw
    # Custom puts kelvin where the formula means °C; a site may keep that to match old filings.
    temperature = term(temp_c) + ZERO_C_K if convention == "customary" else term(temp_c)
    return kg_s / _density(temperature, coefficients)


def mixed(streams: Sequence[Gas]) -> Gas:
    """Flows add up; the temperature is their mean, weighted by normal flow."""
    flow = sum((gas.flow_m3_s for gas in streams), Decimal(0))
    if len({gas.temp_c for gas in streams}) == 1:
        return Gas(flow, streams[0].temp_c)
    normal_flow = sum((gas.normal_flow_m3_s for gas in streams), Decimal(0))
    return Gas(flow, sum(gas.temp_c * gas.normal_flow_m3_s for gas in streams) / normal_flow)


def _density(temperature: Term, coefficients: Mapping[str, Decimal]) -> Term:
    return term(coefficients["exhaust_density_kg_m3"]) / (term(1) + temperature / ZERO_C_K)
