"""Which source gives how much of a share, under a wind that is already known."""

import numpy as np

from ._field import Field, Indices
from ._model import Model
from ._profile import Floats
from ._shapes import by_detail


def contributions(
    model: Model, check: int, points: Floats, degree: Indices, state: Indices
) -> tuple[Floats, Floats]:
    """[emitter, point] twice: the weights of what runs in the worst case, and mg/m³ from 1 g/s."""
    unit = np.zeros((len(model.emitters), len(points)))
    for counts, chosen in by_detail(model.emitters, points):
        field = Field(model.only([], []), counts)
        of_nodes = field.per_g_s(points[chosen], degree[chosen], state[chosen])
        unit[:, chosen] = np.add.reduceat(of_nodes * field.node_shares[:, None], field.first_node)
    running, highest = np.zeros_like(unit), np.full(len(points), -1.0)
    for line_up in model.line_ups:
        weights = np.repeat(line_up.weights[check][:, None], len(points), axis=1)
        for pool in line_up.pools:
            rows, own = np.array(pool.emitters), pool.weights[check]
            largest = np.argsort(-own[:, None] * unit[rows], axis=0, kind="stable")[: pool.at_once]
            np.add.at(weights, (rows[largest], np.arange(len(points))), own[largest])
        total = (weights * unit).sum(axis=0)
        running, highest = np.where(total > highest, weights, running), np.maximum(total, highest)
    return running, unit
