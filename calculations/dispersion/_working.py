"""How the share at one point comes about, source by source."""

from dataclasses import dataclass

import numpy as np

from ..method.geometry import Point
from ..method.results import Source
from ._assessment import Assessment, Reading, Wind
from ._case import SEASONS
from ._model import Emitter
from ._plume import Plume
from ._points import Receptor
from ._profile import inverse_s2_of, near_weight, p_of, r_of, s1_of
from ._search import rose_factors


@dataclass(frozen=True)
class Factors:
    x_m: float  # downwind
    y_m: float  # across
    r: float
    p: float
    s1: float
    s2: float


@dataclass(frozen=True)
class Step:
    """One source. Its share is `peak`·r·s1·s2, and for a year the factor·`peak`·`rose`."""

    source: Source
    settling: float
    plume: Plume | None  # None for a yearly mean, which takes each source in its worse season
    g_s: float | None  # of what runs, or averaged over the year; None for a summation group
    peak: float  # Cm over the limit; for a year, the source's own highest share at the point
    factors: Factors | None  # None for a line or an area, which is a mean over its shape
    rose: float | None
    share: float


def working(whole: Assessment, check: int, at: Receptor) -> tuple[Reading, list[Step]]:
    """The steps are those that add something, the largest first."""
    case, model, subject = whole.case, whole.model, whole.checks[check]
    here = Assessment(case, model, whole.checks, [at])
    here.backgrounds = whole.backgrounds  # it depends on the whole site, not on this point
    [reading] = here.readings(check, [0])
    weights, unit = (each[:, 0].tolist() for each in here.parts(check, [0]))
    roses = rose_factors(model, here.places)[:, 0].tolist()
    limit = None if subject.is_group else float(subject.limits_mg_m3[subject.code])
    steps = []
    for index, emitter in enumerate(model.emitters):
        weight, share, wind = weights[index], weights[index] * unit[index], reading.wind
        if not reading.own or share <= reading.own * 1e-8:
            continue
        if wind:
            plume = model.plumes[SEASONS.index(wind.season)][index]
            peak, rose = plume.cm_mg_m3(weight, emitter.settling), None
            factors = None if emitter.length_m else _factors(emitter, plume, at.place, wind)
        else:
            weight /= case.coefficient("annual_factor")
            plume, factors, rose = None, None, roses[index]
            peak = weight * unit[index] / roses[index]
        g_s = None if limit is None else weight * limit
        source = case.sources[emitter.source]
        steps.append(Step(source, emitter.settling, plume, g_s, peak, factors, rose, share))
    return reading, sorted(steps, key=lambda step: -step.share)


def _factors(emitter: Emitter, plume: Plume, place: Point, wind: Wind) -> Factors:
    downwind = -1j * np.exp(-1j * np.radians(wind.from_deg))
    turned = (complex(*place) - complex(*emitter.start)) / downwind
    x, y = float(turned.real), abs(float(turned.imag))
    k = np.array([wind.speed_m_s / plume.um_m_s])
    p = p_of(k)
    rise = near_weight(np.array([plume.height_m]))
    s1 = s1_of(x / (p * plume.xm_m(emitter.settling)), rise, emitter.settling > 1.5)
    s2 = 1 / inverse_s2_of(np.array([min(wind.speed_m_s, 5) * (y / x) ** 2]))
    return Factors(x, y, r_of(k).item(), p.item(), s1.item(), s2.item())
