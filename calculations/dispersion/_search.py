"""Each point's worst wind, among every degree at 41 speeds in each season.

The winds are first tried eight steps apart. The spacing is then halved three times, around every
wind that comes near enough to the best so far, for any check, to have a better one beside it.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ._field import Field, Indices
from ._model import LineUp, Model
from ._profile import Floats
from ._shapes import by_detail

# By spacing: the least share of a maximum that the nearest wind tried still shows. A plume is at
# least 5.7° wide (one σ), and its sharpest peak over speeds is at the bend of p, where k = 0.25.
_NEAR_ENOUGH = {8: 0.64, 4: 0.85, 2: 0.95}
_USUAL_SPAN = 12  # of u* over the lowest speed. A wider one has longer steps, which miss more
_MOST_VALUES = 3_000_000  # held at a time
_FAINTEST = 1e-13  # of the highest that 1 g/s gives; what the formulas leave upwind is below it


class Worst(NamedTuple):
    """Each is [check, point]."""

    share: Floats
    degree: Indices  # that the wind comes from
    state: Indices


def shares_at(model: Model, places: Floats) -> Floats:
    """[check, point], without background. The yearly checks come last."""
    once = worst_winds(model, places).share
    return np.concatenate([once, model.annual_weights @ annual_parts(model, places)])


def worst_winds(model: Model, points: Floats) -> Worst:
    shape = model.checks, len(points)
    worst = Worst(np.zeros(shape), np.zeros(shape, int), np.zeros(shape, int))
    if not model.checks:
        return worst
    for counts, chosen in by_detail(model.emitters, points):
        field = Field(model, counts)
        spacing = 1 if model.speeds else max(_NEAR_ENOUGH)
        for batch, first, count in _batches(field, points[chosen], spacing):
            found = _search(field, points[chosen[batch]], first, count, spacing)
            for whole, part in zip(worst, found, strict=True):
                whole[:, chosen[batch]] = part
    worst.share[worst.share < _FAINTEST * _scale(model)[:, None]] = 0
    return worst


def annual_parts(model: Model, points: Floats) -> Floats:
    """[emitter, point]: c·max(1, P/12.5) for 1 g/s, which the yearly weights turn into shares."""
    emitters = model.emitters
    parts = np.zeros((len(emitters), len(points)))
    needed = np.flatnonzero(model.annual_weights.sum(axis=0))
    if not len(needed):
        return parts
    field = Field(model, ((1, 1),) * len(emitters))
    step = max(60_000 // len(emitters), 1)
    for start in range(0, len(points), step):
        parts[:, start : start + step] = field.on_axis_per_g_s(points[start : start + step])
    for index in needed:
        if (emitter := emitters[index]).length_m:
            one = np.ones((1, 1))
            alone = Model(model.air, (emitter,), (LineUp(one),), one, model.speeds)
            parts[index] = worst_winds(alone, points).share[0]
    return parts * rose_factors(model, points)


def rose_factors(model: Model, points: Floats) -> Floats:
    """[emitter, point]: by how much the wind from the source is commoner than in a round rose."""
    rose = model.air.rose_pct
    if not rose:
        return np.ones((len(model.emitters), len(points)))
    middles = np.array([np.add(each.start, each.end) / 2 for each in model.emitters])
    east, north = middles.T[:, :, None] - points.T[:, None, :]
    bearings = np.degrees(np.arctan2(east, north))
    return np.maximum(np.interp(bearings, np.arange(0, 360, 45), rose, period=360) / 12.5, 1)


def _scale(model: Model) -> Floats:
    cm = np.array([each.cm_per_g_s for each in model.plumes[0]])
    line_ups = (
        weights @ cm + sum(pool.weights @ cm[list(pool.emitters)] for pool in pools)
        for weights, pools in model.line_ups
    )
    return np.max(list(line_ups), axis=0)


def _batches(
    field: Field, points: Floats, spacing: int
) -> Iterator[tuple[slice, Indices, Indices]]:
    """Points to search together, each with its first direction and the number of them."""
    step = max(_MOST_VALUES // 4 // len(field.places), 1)
    states = field.seasons * len(field.speeds[::spacing])
    for offset in range(0, len(points), step):
        first, count = _directions(field, points[offset : offset + step], spacing)
        # Refining takes about as many winds again as a few hundred.
        batch_of = np.cumsum((count * states + 300) * (field.checks + 8)) // _MOST_VALUES
        edges = [0, *(np.flatnonzero(np.diff(batch_of)) + 1), len(count)]
        for start, end in pairwise(edges):
            yield slice(offset + start, offset + end), first[start:end], count[start:end]


def _directions(field: Field, points: Floats, spacing: int) -> tuple[Indices, Indices]:
    """Seen from outside the site, the worst wind comes from between its outermost sources."""
    towards = (field.places - field.centre) @ [1j, 1] - ((points - field.centre) @ [1j, 1])[:, None]
    ahead = towards[np.arange(len(points)), abs(towards).argmax(axis=1)]
    aside = np.angle(towards * ahead.conj()[:, None], deg=True)
    left, right = (np.angle(ahead, deg=True) + side for side in (aside.min(1), aside.max(1)))
    first = np.floor(left / spacing).astype(int)
    count = np.ceil(right / spacing).astype(int) - first + 1
    return first * spacing, np.where(right - left < 170, count, 360 // spacing)


def _search(field: Field, points: Floats, first: Indices, count: Indices, spacing: int) -> Worst:
    speeds = len(field.speeds)
    states = np.arange(field.seasons * speeds).reshape(-1, speeds)[:, ::spacing].ravel()
    point: Indices = np.repeat(np.arange(len(points)), count)
    turn = np.arange(len(point)) - (np.cumsum(count) - count)[point]
    degree = (first[point] + turn * spacing) % 360
    fresh = _key(states[:, None], point, degree).ravel()

    span = max(math.log(field.speeds[-1] / field.speeds[0], _USUAL_SPAN), 1)
    best = np.zeros((field.checks, len(points)), np.float32)
    keys, values = fresh[:0], best[:, :0]
    while True:
        found = field.shares(points, *_parts(fresh))
        point = _parts(fresh)[0]
        for of_check, row in zip(best, found, strict=True):
            np.maximum.at(of_check, point, row)
        keys, values = np.concatenate([keys, fresh]), np.concatenate([values, found], axis=1)
        point = _parts(keys)[0]
        enough = values >= (best * _NEAR_ENOUGH.get(spacing, 1) ** span).take(point, axis=1)
        if spacing == 1:
            break
        kept = np.flatnonzero(enough.any(axis=0))
        keys, values = keys[kept], values.take(kept, axis=1)
        spacing //= 2
        fresh = _neighbours(keys, spacing, speeds)

    # Of equal winds the lowest key stays, which is summer's.
    winners = np.full(best.shape, np.iinfo(keys.dtype).max, keys.dtype)
    check, wind = np.nonzero(enough)
    np.minimum.at(winners, (check, point[wind]), keys[wind])
    return Worst(best, *_parts(winners)[1:])


def _neighbours(keys: Indices, step: int, speeds: int) -> Indices:
    """Sorted, and so by state."""
    point, degree, state = _parts(keys)
    speed = state % speeds
    turned = [_key(state, point, (degree + turn) % 360) for turn in (-step, step)]
    slower, faster, shift = speed >= step, speed + step < speeds, step << _STATE_SHIFT
    found = np.concatenate(
        [
            *turned,
            *(each[slower] - shift for each in (keys, *turned)),
            *(each[faster] + shift for each in (keys, *turned)),
        ]
    )
    found.sort()
    return found[np.concatenate([[True], found[1:] != found[:-1]])]


# A wind at a point as one number: 8 bits of state, 14 of point and 9 of degree.
_STATE_SHIFT, _POINT_SHIFT = 23, 9


def _key(state: Indices, point: Indices, degree: Indices) -> Indices:
    return (state << _STATE_SHIFT | point << _POINT_SHIFT | degree).astype(np.int32)


def _parts(keys: Indices) -> tuple[Indices, Indices, Indices]:
    """Point, degree and state."""
    return keys >> _POINT_SHIFT & 0x3FFF, keys & 0x1FF, keys >> _STATE_SHIFT
