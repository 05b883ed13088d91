"""Every check's share of its limit under given winds. The geometry is worked out once for all."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._model import LineUp, Model
from ._profile import Floats, inverse_s2_of, near_weight, p_of, r_of, s1_of
from ._shapes import Counts, nodes

Indices = NDArray[np.integer[Any]]

_BLOCK = 60_000  # values at a time, so that the working arrays stay in the processor's cache
_MOST_KEPT_IN_ORDER = 8  # with more, partitioning is quicker
# Where a wind that comes from each whole degree blows to.
_EAST, _NORTH = -np.sin(np.radians(np.arange(360))), -np.cos(np.radians(np.arange(360)))


class Field:
    """A state is a season and a speed: season · len(speeds) + speed. A node is a point source.

    32 bits are good to about a millionth, and twice as quick.
    """

    def __init__(self, model: Model, counts: Counts):
        emitters = model.emitters
        places, shares = zip(
            *(nodes(e, *count) for e, count in zip(emitters, counts, strict=True)), strict=True
        )
        sizes = [len(each) for each in shares]
        self.emitter_of = np.repeat(np.arange(len(emitters)), sizes)
        self.first_node = np.cumsum([0, *sizes[:-1]])
        self.node_shares = np.concatenate(shares)
        self.places = np.concatenate(places)
        self.centre = self.places.mean(axis=0)
        self.speeds = model.wind_speeds
        self.seasons, self.checks = len(model.plumes), model.checks

        figures = np.array(
            [
                [
                    (p.cm_mg_m3(1, e.settling), p.xm_m(e.settling), p.um_m_s, p.height_m)
                    for p, e in zip(season, emitters, strict=True)
                ]
                for season in model.plumes
            ]
        )
        cm, xm, um, height = figures.T[:, self.emitter_of, :, None]  # [node, season, 1]
        k = self.speeds / um
        self._peak = _single((cm * r_of(k)).reshape(len(k), -1))  # [node, state]
        self._per_metre = _single((1 / (p_of(k) * xm)).reshape(len(k), -1))
        self._rise = _single(near_weight(height[:, 0]))
        self._spread = _single(np.tile(np.minimum(self.speeds, 5), self.seasons))
        self._light = sum(n for n, e in zip(sizes, emitters, strict=True) if e.settling <= 1.5)

        east, north = (self.places - self.centre).T
        # More than rounding can add to x, so that a point on a source is never downwind of it.
        margin = 1e-6 * (abs(east) + abs(north))
        self._along = _single(np.column_stack([np.ones(len(east)), -east, -north, -margin]))
        self._across = _single(np.column_stack([np.ones(len(east)), north, -east]))
        self._line_ups = [self._sums(line_up) for line_up in model.line_ups]

    def shares(self, points: Floats, point: Indices, degree: Indices, state: Indices) -> Floats:
        """[check, wind] at the points numbered `point`. Quickest if sorted by state."""
        found = np.empty((self.checks, len(point)), np.float32)
        step = max(_BLOCK // len(self.places), 64)
        for start in range(0, len(point), step):
            part = slice(start, start + step)
            unit = self.per_g_s(points.take(point[part], axis=0), degree[part], state[part])
            for index, (weights, pools) in enumerate(self._line_ups):
                total = weights @ unit
                for at_once, rows, pattern, scales in pools:
                    total += scales @ _sum_of_largest(unit[rows] * pattern, at_once)
                found[:, part] = np.maximum(found[:, part], total) if index else total
        return found

    def per_g_s(self, points: Floats, degree: Indices, state: Indices) -> Floats:
        """[node, wind]: mg/m³ from 1 g/s, each wind at its own point."""
        east, north = points[:, 0] - self.centre[0], points[:, 1] - self.centre[1]
        wind = np.ones((4, len(east)), np.float32)
        wind[1], wind[2] = to_east, to_north = _EAST.take(degree), _NORTH.take(degree)
        wind[0] = east * to_east + north * to_north
        x = self._along @ wind
        wind[0] = east * to_north - north * to_east
        q = self._across @ wind[:3]
        np.maximum(x, 1e-9, out=x)
        q *= q
        q += 1e-12  # or a point straight upwind would be on the axis
        q /= x
        q /= x
        q *= self._spread.take(state)
        x *= _columns(self._per_metre, state)
        found = self._s1(x)
        found *= _columns(self._peak, state)
        found /= inverse_s2_of(q)
        return found

    def on_axis_per_g_s(self, points: Floats) -> Floats:
        """[node, point]: the highest over all states, with the wind straight at the point."""
        distances = _single(np.hypot(*(points.T[:, None, :] - self.places.T[:, :, None])))
        found = np.zeros_like(distances)
        for state in range(self._peak.shape[1]):
            c = self._s1(distances * self._per_metre[:, state, None])
            c *= self._peak[:, state, None]
            np.maximum(found, c, out=found)
        return found * (distances > 0)

    def _s1(self, t: Floats) -> Floats:
        light = self._light
        if light in (0, len(t)):
            return s1_of(t, self._rise, heavy=not light)
        parts = ((slice(light), False), (slice(light, None), True))
        return np.concatenate([s1_of(t[rows], self._rise[rows], heavy) for rows, heavy in parts])

    def _sums(self, line_up: LineUp) -> tuple[Floats, list[tuple[int, Indices, Floats, Floats]]]:
        """Pools of one size are stacked, and checks in the same proportions share a choice."""
        alike = defaultdict(list)
        for pool in line_up.pools:
            rows = self.first_node[list(pool.emitters)]
            for pattern, scales in _patterns(pool.weights):
                alike[pool.at_once, len(rows)].append((rows, pattern, scales))
        pools = []
        for (at_once, _), members in alike.items():
            rows, patterns, scales = (np.array(each).T for each in zip(*members, strict=True))
            pools.append((at_once, rows.copy(), _single(patterns[..., None]), _single(scales)))
        return _single(line_up.weights[:, self.emitter_of] * self.node_shares), pools


def _single(values: Floats) -> Floats:
    return np.ascontiguousarray(values, np.float32)


def _columns(table: Floats, state: Indices) -> Floats:
    if (state[1:] < state[:-1]).any():
        return table.take(state, axis=1)
    first, last = state[0], state[-1]
    if first == last:
        return table[:, first, None]
    return np.repeat(table[:, first : last + 1], np.bincount(state - first), axis=1)


def _patterns(weights: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Each distinct row, scaled to at most 1, with what each check multiplies it by."""
    largest = weights.max(axis=1)
    checks = defaultdict(list)
    for check in np.flatnonzero(largest):
        checks[tuple((weights[check] / largest[check]).round(9))].append(check)
    for pattern, its_checks in checks.items():
        scales = np.zeros(len(weights))
        scales[its_checks] = largest[its_checks]
        yield np.array(pattern), scales


def _sum_of_largest(values: Floats, count: int) -> Floats:
    """Over the first axis. Spoils `values`."""
    left_out = len(values) - count
    if min(count, left_out) > _MOST_KEPT_IN_ORDER:
        values.partition(left_out, axis=0)
        return values[left_out:].sum(axis=0)
    # Passes of a bubble sort, each of which takes one extreme to the front.
    passes, keep, sink = (
        (count, np.maximum, np.minimum) if count <= left_out else (left_out, np.minimum, np.maximum)
    )
    for front in range(passes):
        extreme = values[front]
        for other in values[front + 1 :]:
            kept = keep(extreme, other)
            sink(extreme, other, out=other)
            extreme = kept
        values[front] = extreme
    return (values[:count] if count <= left_out else values[left_out:]).sum(axis=0)
