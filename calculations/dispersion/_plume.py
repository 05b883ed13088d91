"""One source by itself: its highest concentration, how far away, and at what wind."""

import math
from dataclasses import dataclass

LOWEST_HEIGHT_M = 2.0
LOWEST_WIND_M_S = 0.5
HIGHEST_VELOCITY_M_S = 330


@dataclass(frozen=True)
class Outlet:
    """An unorganised source has only a height."""

    height_m: float
    diameter_m: float = 0.0
    flow_m3_s: float = 0.0
    velocity_m_s: float = 0.0  # its vertical part
    temp_c: float | None = None


@dataclass(frozen=True)
class Plume:
    """For 1 g/s of a gas. Fields without a unit are the order's own symbols."""

    height_m: float
    delta_t: float
    vm: float | None  # None where the gas is no warmer than the air, as is `f`
    v_prime: float
    f: float | None
    m: float | None  # None where the branch does not use it, as is `n`
    n: float | None
    d: float
    hot: bool
    cm_per_g_s: float
    um_m_s: float

    def cm_mg_m3(self, g_s: float, settling: float = 1) -> float:
        return self.cm_per_g_s * g_s * settling

    def xm_m(self, settling: float = 1) -> float:
        """Formula (15)."""
        return (5 - settling) / 4 * self.d * self.height_m


def plume(outlet: Outlet, air_c: float, a: float, terrain: float = 1) -> Plume:
    """Formulas (3)–(19). `a` is the stratification coefficient A, and `terrain` is η."""
    h, diameter = max(outlet.height_m, LOWEST_HEIGHT_M), outlet.diameter_m
    flow, w = outlet.flow_m3_s, outlet.velocity_m_s
    delta_t = 0.0 if outlet.temp_c is None else outlet.temp_c - air_c
    v_prime = 1.3 * w * diameter / h
    vm = f = m = n = None
    if delta_t >= 0.5:
        vm = 0.65 * math.cbrt(flow * delta_t / h)
        f = 1000 * w**2 * diameter / (h**2 * delta_t)
    if vm is not None and f is not None and f < 100:
        fe = 800 * v_prime**3
        m = 1 / (0.67 + 0.1 * math.sqrt(min(f, fe)) + 0.34 * math.cbrt(min(f, fe)))
        if vm < 0.5:
            cm, d, um = 2.86 * m / h ** (7 / 3), 2.48 * (1 + 0.28 * math.cbrt(fe)), 0.5
        else:
            n = _n(vm)
            cm = m * n / (h**2 * math.cbrt(flow * delta_t))
            d = (4.95 * vm if vm <= 2 else 7 * math.sqrt(vm)) * (1 + 0.28 * math.cbrt(f))
            um = vm if vm <= 2 else vm * (1 + 0.12 * math.sqrt(f))
    elif v_prime < 0.5:
        cm, d, um = 0.9 / h ** (7 / 3), 5.7, 0.5
    else:
        n = _n(v_prime)
        cm = n * diameter / (8 * flow * h ** (4 / 3))
        d = 11.4 * v_prime if v_prime <= 2 else 16 * math.sqrt(v_prime)
        um = v_prime if v_prime <= 2 else 2.2 * v_prime
    return Plume(h, delta_t, vm, v_prime, f, m, n, d, m is not None, a * terrain * cm, um)


def _n(v: float) -> float:
    """Formula (10)."""
    return 0.532 * v**2 - 2.13 * v + 3.13 if v < 2 else 1.0
