"""A line or an area as the mean of points, of which a near point needs more than a far one."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ._model import Emitter
from ._profile import Floats

# A plume's standard width is a tenth of its length or more, and the points must lie closer.
_SPACING_PER_DISTANCE = 0.08
_FINEST_SPACING_M = 0.125
_MOST_ALONG = 400
_MOST_IN_ALL = 1600

Counts = tuple[tuple[int, int], ...]  # of points along and across each emitter


def by_detail(
    emitters: Sequence[Emitter], points: Floats
) -> Iterator[tuple[Counts, NDArray[np.intp]]]:
    """Splits the points by how finely they need the shapes. A point's company changes nothing."""
    if not len(points):
        return
    shaped = [each for each in emitters if each.length_m]
    if not shaped:
        yield ((1, 1),) * len(emitters), np.arange(len(points))
        return
    distances = np.array([_distance_m(each, points) for each in shaped])
    wanted = np.maximum(distances * _SPACING_PER_DISTANCE, _FINEST_SPACING_M)
    # Shapes far beyond the nearest one are taken coarser, in large steps to keep the groups few.
    nearest = np.floor(np.log2(wanted.min(axis=0)))
    levels = nearest + 3 * np.floor((np.log2(wanted) - nearest) / 3)
    found: dict[Counts, list[NDArray[np.intp]]] = {}
    kinds, kind_of = np.unique(levels.T, axis=0, return_inverse=True)
    for index, kind in enumerate(kinds):
        spacings = iter(2.0**kind)
        counts = tuple(_counts(e, next(spacings)) if e.length_m else (1, 1) for e in emitters)
        found.setdefault(counts, []).append(np.flatnonzero(kind_of.ravel() == index))
    for counts, parts in found.items():
        yield counts, np.concatenate(parts)


def nodes(emitter: Emitter, along: int, across: int) -> tuple[Floats, Floats]:
    """Gauss's points over the shape, and their shares of it."""
    start, end = np.array(emitter.start), np.array(emitter.end)
    if not emitter.length_m:
        return start[None], np.ones(1)
    (u, u_shares), (v, v_shares) = _gauss(along), _gauss(across)
    side = np.array([start[1] - end[1], end[0] - start[0]]) * emitter.width_m / emitter.length_m
    places = (start + end) / 2 + u[:, None, None] * (end - start) + v[None, :, None] * side
    return places.reshape(-1, 2), np.outer(u_shares, v_shares).ravel()


def _counts(emitter: Emitter, spacing_m: float) -> tuple[int, int]:
    along, across = (
        min(math.ceil(size / spacing_m + 0.75), _MOST_ALONG) if size else 1
        for size in (emitter.length_m, emitter.width_m)
    )
    excess = max(math.sqrt(along * across / _MOST_IN_ALL), 1)
    return math.ceil(along / excess), math.ceil(across / excess)


@cache
def _gauss(count: int) -> tuple[Floats, Floats]:
    places, weights = np.polynomial.legendre.leggauss(count)
    return places / 2, weights / 2


def _distance_m(emitter: Emitter, points: Floats) -> Floats:
    start, end = complex(*emitter.start), complex(*emitter.end)
    turned = (points @ [1, 1j] - (start + end) / 2) * emitter.length_m / (end - start)
    past_the_end = np.maximum(abs(turned.real) - emitter.length_m / 2, 0)
    return np.hypot(past_the_end, np.maximum(abs(turned.imag) - emitter.width_m / 2, 0))
