"""Shares over a rectangle of points, for isolines."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import astuple, dataclass

import numpy as np

from ..method.geometry import Point, outlines
from ._bounds import MOST_NODES, MOST_SOURCES_BY_NODES
from ._case import Case
from ._processes import spread
from ._profile import Floats
from ._search import shares_at

_USUAL_STEPS = 100
_ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_SHOWN_SHARE = 0.5  # the limit's line lies within this one's, with a usual background


class GridError(ValueError):
    """`reason` is "empty" or "too-large"."""

    def __init__(self, reason: str, nodes: int = 0, most: int = 0):
        super().__init__(reason)
        self.reason, self.nodes, self.most = reason, nodes, most


@dataclass(frozen=True)
class Grid:
    """Both ends are nodes, so the last step may be shorter."""

    x0_m: float
    y0_m: float
    x1_m: float
    y1_m: float
    step_m: float

    def __post_init__(self) -> None:
        in_order = self.step_m > 0 and self.x0_m <= self.x1_m and self.y0_m <= self.y1_m
        if not (in_order and all(abs(each) < 1e9 for each in astuple(self))):
            raise GridError("empty")

    @property
    def shape(self) -> tuple[int, int]:
        """Rows, from the south, and columns."""
        rows, columns = (
            math.ceil(min(size / self.step_m, 1e9) - 1e-6) + 1
            for size in (self.y1_m - self.y0_m, self.x1_m - self.x0_m)
        )
        return rows, columns

    @property
    def x_m(self) -> Floats:
        return np.minimum(self.x0_m + np.arange(self.shape[1]) * self.step_m, self.x1_m)

    @property
    def y_m(self) -> Floats:
        return np.minimum(self.y0_m + np.arange(self.shape[0]) * self.step_m, self.y1_m)


def most_nodes(case: Case) -> int:
    # Each speed that is tried at every degree takes about as long as the whole search.
    effort = len(case.sources) * (case.speeds or 1)
    return min(MOST_NODES, MOST_SOURCES_BY_NODES // max(effort, 1))


def check_size(case: Case, grid: Grid) -> None:
    if (nodes := math.prod(grid.shape)) > most_nodes(case):
        raise GridError("too-large", nodes, most_nodes(case))


def grid_of(case: Case) -> Grid:
    """The site's own square. By default it takes in the map, the points, each source's highest
    concentration (clause 27) and the line of the limit."""
    reach_m = float(case.climate.grid_reach_m or 0)
    step_m = float(case.climate.grid_step_m or 0)
    ends = _ends(case)
    low, high = ends.min(axis=0), ends.max(axis=0)
    if not reach_m:
        far_m = max(_reaches_m(case, _SHOWN_SHARE, np.geomspace(50, 20_000, 12), 6))
        shown = [*neighbourhood(case), *(ends.mean(axis=0) + side for side in (-far_m, far_m))]
        low, high = np.min(shown, axis=0), np.max(shown, axis=0)
        reach_m = 0.55 * float((high - low).max())
    steps = min(_USUAL_STEPS, math.isqrt(most_nodes(case)) - 3)
    step_m = step_m or _round_up(2 * reach_m / steps)
    half = math.ceil(reach_m / step_m - 1e-6) * step_m
    east, north = (round(each / step_m) * step_m for each in ((low + high) / 2).tolist())
    return Grid(east - half, north - half, east + half, north + half, step_m)


def neighbourhood(case: Case) -> tuple[Point, Point]:
    """Two corners of the ground that holds the map, the points and each source's peak."""
    ends = _ends(case)
    xm_m = max(plume.xm_m() for season in case.model.plumes for plume in season)
    shown = [
        *(point for shape in outlines(case.result.plant.map) for point in shape.points),
        *(each.place for each in case.receptors),
        *(ends.min(axis=0) - 2.5 * xm_m, ends.max(axis=0) + 2.5 * xm_m),
    ]
    (west, south), (east, north) = np.min(shown, axis=0).tolist(), np.max(shown, axis=0).tolist()
    return (west, south), (east, north)


def influence_m(case: Case) -> list[float]:
    """By check: how far from the middle of the sources its zone of influence reaches (clause 26).

    0 where it has none, and at most 100 km.
    """
    return _reaches_m(case, case.coefficient("influence_share"), np.geomspace(5, 100_000, 45), 18)


def _reaches_m(case: Case, share: float, radii: Floats, directions: int) -> list[float]:
    rays = (radii[:, None] * np.exp(2j * np.pi * np.arange(directions) / directions)).ravel()
    places = np.column_stack([rays.real, rays.imag]) + _ends(case).mean(axis=0)
    found = []
    for row in shares_at(case.model, places).reshape(-1, len(radii), directions).max(axis=2):
        within = np.flatnonzero(row > share)
        if len(within):
            span = slice(within[-1], within[-1] + 2)
            falling = -np.log(np.maximum(row[span], share * 1e-9))
            found.append(math.exp(np.interp(-math.log(share), falling, np.log(radii[span]))))
        else:
            found.append(0.0)
    return found


def _ends(case: Case) -> Floats:
    return np.array([end for each in case.model.emitters for end in (each.start, each.end)])


def grid_shares(
    case: Case,
    grid: Grid,
    progress: Callable[[float], None] = lambda share: None,
    processes: int | None = None,
) -> Floats:
    """[check, row, column], without background. By default every processor is used."""
    check_size(case, grid)
    places = np.stack(np.meshgrid(grid.x_m, grid.y_m), axis=-1).reshape(-1, 2)
    return spread(case.model, places, progress, processes).reshape(-1, *grid.shape)


def digest(case: Case, grid: Grid) -> str:
    """Equal where `grid_shares` would be. Names, points and the background are no part of it."""
    model = case.model
    weights = [
        (fixed.tolist(), [(n, rows, own.tolist()) for n, rows, own in pools])
        for fixed, pools in model.line_ups
    ]
    parts = (model.air, model.emitters, model.speeds, weights, model.annual_weights.tolist())
    keys = [check.key for check in case.checks]
    return hashlib.sha256(repr((parts, keys, list(map(float, astuple(grid))))).encode()).hexdigest()


def _round_up(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return next(each * power for each in _ROUND_STEPS if each * power >= value * (1 - 1e-9))
