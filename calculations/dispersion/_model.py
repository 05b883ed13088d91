"""A site as plain numbers: all that a concentration depends on, and all that a helper is sent."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..method.geometry import Point
from ._plume import LOWEST_WIND_M_S, Outlet, Plume, plume
from ._profile import Floats

SPEEDS = 41  # in equal ratios; with every degree, the winds over which a maximum is defined


@dataclass(frozen=True)
class Air:
    a: float
    terrain: float
    temps_c: tuple[float, ...]  # summer, then winter unless it is the same
    wind_max_m_s: float
    rose_pct: tuple[float, ...] = ()  # from north, clockwise


@dataclass(frozen=True)
class Emitter:
    """What a source gives off with one settling coefficient F. A point has `end` at `start`."""

    source: int  # its place in the case's sources
    outlet: Outlet
    start: Point
    end: Point
    width_m: float = 0
    settling: float = 1

    @property
    def length_m(self) -> float:
        return math.dist(self.start, self.end)


class Pool(NamedTuple):
    """Engines on several stacks, of which only some run at once."""

    at_once: int
    emitters: tuple[int, ...]  # of each engine
    weights: Floats  # [check, engine]


class LineUp(NamedTuple):
    """What can run at one time. A weight is g/s over the limit, summed for a summation group."""

    weights: Floats  # [check, emitter]
    pools: tuple[Pool, ...] = ()


@dataclass(frozen=True, eq=False)
class Model:
    air: Air
    emitters: tuple[Emitter, ...]  # in order of settling
    line_ups: tuple[LineUp, ...]
    annual_weights: Floats  # [yearly check, emitter], with the factor of the yearly mean
    speeds: int | None = None  # exactly so many at every degree, in place of the search

    @property
    def checks(self) -> int:
        return len(self.line_ups[0].weights)

    @cached_property
    def wind_speeds(self) -> Floats:
        return np.geomspace(LOWEST_WIND_M_S, self.air.wind_max_m_s, self.speeds or SPEEDS)

    @cached_property
    def plumes(self) -> list[list[Plume]]:
        """[season][emitter]"""
        air = self.air
        return [
            [plume(each.outlet, temp_c, air.a, air.terrain) for each in self.emitters]
            for temp_c in air.temps_c
        ]

    def only(self, checks: list[int], annual_checks: list[int]) -> "Model":
        line_ups = tuple(
            LineUp(weights[checks], tuple(p._replace(weights=p.weights[checks]) for p in pools))
            for weights, pools in self.line_ups
        )
        return replace(self, line_ups=line_ups, annual_weights=self.annual_weights[annual_checks])
