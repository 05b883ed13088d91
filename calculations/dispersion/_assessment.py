"""Shares of the limits at the site's points, and whether they pass (order 581, clauses 33–35)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from ..method.findings import Finding
from ..method.results import Source
from ._case import SEASONS, Case
from ._checks import Check
from ._contributions import contributions
from ._findings import Notice
from ._model import Model
from ._points import Receptor, open_ground
from ._profile import Floats
from ._search import annual_parts, shares_at, worst_winds

JUDGED = ("zone", "housing", "special")


@dataclass(frozen=True)
class Wind:
    from_deg: int
    speed_m_s: float
    season: str


@dataclass(frozen=True)
class Reading:
    """One check at one point, in shares of its limit."""

    check: Check
    receptor: Receptor
    own: float
    background: float
    allowed: float | None  # None where no limit applies, as on the boundary
    wind: Wind | None  # None for a yearly mean, and where nothing arrives
    sources: tuple[tuple[Source, float], ...]  # the leading ones, with their % of `own`

    @property
    def total(self) -> float:
        return self.own + self.background

    @property
    def passes(self) -> bool:
        return self.allowed is None or self.total <= self.allowed


class Assessment:
    """Arrays are [check, point], in the order of `checks` and `receptors`.

    `checks` may be fewer than the case's, but a group with background needs its members there.
    """

    def __init__(
        self, case: Case, model: Model, checks: Sequence[Check], receptors: Sequence[Receptor]
    ):
        self.case, self.model, self.checks, self.receptors = case, model, checks, list(receptors)
        self.places = np.array([each.place for each in receptors]).reshape(-1, 2)
        self.worst, self._annual_parts = (
            worst_winds(model, self.places),
            annual_parts(model, self.places),
        )
        self.own = np.concatenate([self.worst.share, model.annual_weights @ self._annual_parts])
        limits = {"zone": 1.0, "housing": 1.0, "special": case.coefficient("special_zone_share")}
        self.allowed = np.array([limits.get(each.kind, np.inf) for each in receptors])
        self.judged = np.flatnonzero(np.isfinite(self.allowed))

    @cached_property
    def backgrounds(self) -> list[float]:
        """By check; 0 unless every member passes the threshold beyond the boundary (clause 35)."""
        threshold = self.case.coefficient("background_threshold")
        given = ((check, self.given_background(check)) for check in self.checks)
        return [
            share if share and self.least_member(check) > threshold else 0.0
            for check, share in given
        ]

    def given_background(self, check: Check) -> float:
        return check.share(_backgrounds(self.case, check.annual))

    def least_member(self, check: Check) -> float:
        """The highest share beyond the boundary, of the member that has the lowest."""
        return min(
            float(row.max(initial=0))
            for each, row in zip(self.checks, self.own, strict=True)
            if each.annual == check.annual and each.code in check.limits_mg_m3
        )

    def worst_point(self, check: int, kinds: Sequence[str] = JUDGED) -> int | None:
        """The one nearest to its limit, or furthest over it."""
        among = np.flatnonzero([each.kind in kinds for each in self.receptors])
        if not len(among):
            return None
        allowed = np.where(np.isfinite(self.allowed[among]), self.allowed[among], 1)
        return int(among[((self.own[check, among] + self.backgrounds[check]) / allowed).argmax()])

    def worst_check(self, point: int) -> tuple[Check, float]:
        """The one with the highest share there, and that share with its background."""
        totals = self.own[:, point] + self.backgrounds
        return self.checks[int(totals.argmax())], float(totals.max())

    def fails(self, check: int) -> bool:
        return bool((self.own[check] + self.backgrounds[check] > self.allowed).any())

    @property
    def failing(self) -> list[int]:
        return list(filter(self.fails, range(len(self.checks))))

    def leading_source(self, checks: Sequence[int]) -> Source | None:
        """At the worst point of the worst of these checks."""
        readings = filter(None, map(self.worst_reading, checks))
        worst = max(readings, key=lambda each: each.total / (each.allowed or 1))
        return worst.sources[0][0] if worst.sources else None

    def worst_reading(self, check: int, kinds: Sequence[str] = JUDGED) -> Reading | None:
        point = self.worst_point(check, kinds)
        return None if point is None else self.readings(check, [point])[0]

    @property
    def passes(self) -> bool | None:
        """None where there is no point to judge by."""
        return not self.failing if len(self.judged) else None

    @cached_property
    def verdicts(self) -> list[Reading]:
        """Each check's worst point. With none to judge by, that on the boundary stands in."""
        kinds = JUDGED if len(self.judged) else ("boundary",)
        found = (self.worst_reading(check, kinds) for check in range(len(self.checks)))
        return [reading for reading in found if reading]

    def readings(self, check: int, points: Sequence[int], most_sources: int = 10) -> list[Reading]:
        weights, unit = self.parts(check, points)
        by_source = np.zeros((len(self.case.sources), len(points)))
        np.add.at(by_source, [each.source for each in self.model.emitters], weights * unit)
        found = []
        for point, shares in zip(points, by_source.T, strict=True):
            own, allowed = float(self.own[check, point]), float(self.allowed[point])
            percents = 100 * (shares / shares.sum()) if own else shares[:0]
            order = np.argsort(-percents, kind="stable")[
                : min((percents > 1e-6).sum(), most_sources)
            ]
            found.append(
                Reading(
                    self.checks[check],
                    self.receptors[point],
                    own,
                    self.backgrounds[check],
                    allowed if np.isfinite(allowed) else None,
                    self._wind(check, point) if own else None,
                    tuple((self.case.sources[i], float(percents[i])) for i in order),
                )
            )
        return found

    def parts(self, check: int, points: Sequence[int]) -> tuple[Floats, Floats]:
        """[emitter, point] twice: weights, and what they multiply to give shares."""
        at, model = list(points), self.model
        if check >= model.checks:
            return model.annual_weights[check - model.checks][:, None], self._annual_parts[:, at]
        degree, state = self.worst.degree[check, at], self.worst.state[check, at]
        return contributions(model, check, self.places[at], degree, state)

    @cached_property
    def findings(self) -> tuple[Finding | Notice, ...]:
        return (*self._notices(), *self.case.findings)

    def _wind(self, check: int, point: int) -> Wind | None:
        if check >= self.model.checks:
            return None
        speeds = self.model.wind_speeds
        season, speed = divmod(int(self.worst.state[check, point]), len(speeds))
        return Wind(int(self.worst.degree[check, point]), float(speeds[speed]), SEASONS[season])

    def _notices(self) -> Iterator[Notice]:
        case, site = self.case, self.case.result.plant.site
        if not len(self.judged):
            yield Notice("no-judged-points", site)
        threshold = case.coefficient("background_threshold")
        lacking = [
            check.code
            for check in self.checks
            if not check.is_group
            and check.code not in _backgrounds(case, check.annual)
            and self.least_member(check) > threshold
        ]
        if lacking:
            names = ", ".join(sorted(set(lacking)))
            yield Notice("missing-background", site, facts={"names": names, "threshold": threshold})
        if self.passes and (names := ", ".join(self._exceeded_beyond_the_zone())):
            yield Notice("peak-beyond-zone", site, facts={"names": names})

    def _exceeded_beyond_the_zone(self) -> list[str]:
        """Clause 33 holds everywhere beyond the zone, where a plume may still be coming down."""
        ground = open_ground(self.case.result.plant, "zone")
        own = shares_at(self.model, ground).max(axis=1, initial=0)
        rows = zip(self.checks, own, self.backgrounds, strict=True)
        return sorted({check.code for check, share, background in rows if share + background > 1})


def assess(case: Case) -> Assessment:
    """At the points that were entered and those from the map."""
    return assess_model(case, case.model, case.checks)


def assess_model(
    case: Case,
    model: Model,
    checks: Sequence[Check],
    *,
    thorough: bool = False,
    verdict_only: bool = False,
) -> Assessment:
    """Open ground is looked at only if it could make a background count, or if `thorough`.

    With `verdict_only`, that background must also be able to turn a pass into a failure.
    """
    found = Assessment(case, model, checks, case.receptors)
    undecided = thorough or any(
        (given := found.given_background(check))
        and not counted
        and not (verdict_only and (own + given <= found.allowed).all())
        for check, counted, own in zip(checks, found.backgrounds, found.own, strict=True)
    )
    ground = open_ground(case.result.plant, "boundary") if undecided else found.places[:0]
    if not len(ground):
        return found
    own = shares_at(model, ground)
    higher = own.max(axis=1) > found.own.max(axis=1, initial=0)
    peaks = np.unique(own.argmax(axis=1)[higher])
    beyond = [Receptor("", "beyond", (x, y)) for x, y in ground[peaks].tolist()]
    return Assessment(case, model, checks, [*case.receptors, *beyond]) if beyond else found


def _backgrounds(case: Case, annual: bool) -> dict[str, Decimal]:
    given = {
        each.substance: each.annual_mg_m3 if annual else each.mg_m3
        for each in case.result.plant.background
    }
    return {code: mg_m3 for code, mg_m3 in given.items() if mg_m3 is not None}
