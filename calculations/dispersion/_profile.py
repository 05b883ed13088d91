"""How a concentration falls away from its highest: c = Cm·r·s1·s2.

These run on millions of values, so they work in place and do without `numpy.where`.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]

# Here s2 is 1e-17. Going further would only bring numbers too small to be quick in 32 bits.
_WIDEST_Q = 50


def r_of(k: Floats) -> Floats:
    """Formula (21), for k = u/Um."""
    return np.where(k <= 1, 0.67 * k + 1.67 * k**2 - 1.34 * k**3, 3 * k / (2 * k**2 - k + 2))


def p_of(k: Floats) -> Floats:
    """Formula (23)."""
    return np.where(k <= 0.25, 3, np.where(k <= 1, 8.43 * (1 - k) ** 5 + 1, 0.32 * k + 0.68))


def near_weight(height_m: Floats) -> Floats:
    """The share of s1's rise to 1 that a source keeps by formula (26): none at 2 m, all from 10."""
    return np.minimum(0.125 * (height_m - 2), 1)


def s1_of(t: Floats, rise: Floats, heavy: bool) -> Floats:
    """Formulas (25) and (26), for t = x/(p·Xm) and `rise` from `near_weight`. `heavy` is F > 1.5.

    Each branch is taken at t held within its own range, where it adds nothing from outside it.
    """
    inverse = np.clip(t, 1, 8)
    inverse *= inverse
    inverse *= 0.13 / 1.13
    inverse += 1 / 1.13
    furthest = t.max(initial=0)
    if furthest > 8:
        far = np.maximum(t, 8)
        if heavy:
            far *= 0.1 * far + 2.456
            far -= 17.8
        else:
            part = 120 / far
            far *= 3.556
            far += part
            far -= 35.2
        far -= (0.13 * 64 + 1) / 1.13
        far *= t > 8  # the two branches meet only to four digits
        inverse += far
    if furthest > 100:
        beyond = t > 100
        inverse[beyond] = t[beyond] ** (7 / 3) / (37.76 if heavy else 144.3)
    if t.min(initial=1) >= 1:
        return np.reciprocal(inverse, out=inverse)
    # 3t⁴ − 8t³ + 6t² = 1 − g³·(4 − 3g), where g = 1 − t
    g = 1 - t
    np.maximum(g, 0, out=g)
    near = g * 3
    near -= 4
    near *= g
    g *= g
    near *= g
    near *= rise
    near += 1
    near /= inverse
    return np.maximum(near, 0, out=near)


def inverse_s2_of(q: Floats) -> Floats:
    """1/s2 of formula (28), for q = min(u, 5)·y²/x². Spoils `q`."""
    np.minimum(q, _WIDEST_Q, out=q)
    total = q * 45.1
    for coefficient in (17, 12.8, 5):
        total += coefficient
        total *= q
    total += 1
    total *= total
    return total
