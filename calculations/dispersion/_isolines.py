"""Lines of equal share over a grid."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..method.geometry import Point
from ._grid import Grid
from ._profile import Floats

_FEWEST_LEVELS, _MOST_LEVELS = 4, 8
_COARSE = [digit * 10.0**power for power in range(-12, 20) for digit in (1, 2, 5)]
_FINE = [digit * 10.0**power for power in range(-12, 7) for digit in (1, 1.5, 2, 3, 4, 5, 6, 8)]


@dataclass(frozen=True)
class Isoline:
    level: float
    lines: tuple[tuple[Point, ...], ...]  # a closed one ends where it starts
    rings: tuple[tuple[Point, ...], ...]  # around the ground at or above the level, and its holes


def isolines(grid: Grid, shares: Floats, marked: tuple[float, ...] = (1,)) -> list[Isoline]:
    """At round levels, the lowest first. Those `marked` are always there if they are crossed."""
    import contourpy

    if min(grid.shape) < 2 or shares.max() <= 0:
        return []
    # A share falls as a power of the distance, so its logarithm is the straighter between nodes.
    logarithms = np.log(np.maximum(shares, shares.max() * 1e-6))
    contours: Any = contourpy.contour_generator(
        grid.x_m, grid.y_m, logarithms, line_type="Separate", fill_type="OuterOffset"
    )
    found = []
    for level in _levels(shares, marked):
        areas = zip(*contours.filled(np.log(level), np.inf), strict=True)
        rings = (ring for points, starts in areas for ring in np.split(points, starts[1:-1]))
        found.append(Isoline(level, _plain(contours.lines(np.log(level))), _plain(rings)))
    return [isoline for isoline in found if isoline.lines]


def _plain(lines: Iterable[Floats]) -> tuple[tuple[Point, ...], ...]:
    return tuple(tuple((x, y) for x, y in line.round(1).tolist()) for line in lines)


def _levels(shares: Floats, marked: tuple[float, ...]) -> list[float]:
    lowest, highest = float(np.percentile(shares, 1)), float(shares.max())
    fine, coarse = (
        [level for each in series if lowest < (level := float(f"{each:.2g}")) < highest]
        for series in (_FINE, _COARSE)
    )
    levels = fine if len(fine) <= _MOST_LEVELS else coarse[-_MOST_LEVELS:]
    if len(fine) < _FEWEST_LEVELS:  # a small share over a large background, or a small grid
        step = next(each for each in _COARSE if each * _MOST_LEVELS >= highest - lowest)
        multiples = range(int(lowest / step) + 1, int(highest / step) + 1)
        levels = [float(f"{n * step:.12g}") for n in multiples]
    return sorted({*levels, *(level for level in marked if shares.min() < level < highest)})
