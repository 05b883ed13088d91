"""The working behind totals: which engines count as running at once, and what they add up to."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .results import EngineResult, SiteResult
from .terms import Term, added
from .totals import known_sum, running_together


@dataclass(frozen=True)
class RunGroup:
    """The engines of a group that were in service. An engine in no group is one by itself."""

    name: str
    engines: Sequence[EngineResult]
    at_once: int

    @property
    def simultaneity(self) -> Decimal:
        """K0 of table 1.2."""
        return Decimal(self.at_once) / len(self.engines)


def run_groups(site: SiteResult) -> list[RunGroup]:
    """In the order of their first engines."""
    at_once = _at_once(site)
    members: dict[str | int, list[EngineResult]] = defaultdict(list)
    for index, result in enumerate(site.engines):
        members[result.engine.run_group or index].append(result)
    return [
        RunGroup(name, engines, min(at_once[name], len(engines)))
        if isinstance(name, str)
        else RunGroup("", engines, 1)
        for name, engines in members.items()
    ]


def peak_sum(
    site: SiteResult, engines: Sequence[EngineResult], code: str
) -> tuple[list[EngineResult], Term]:
    """The engines whose peaks of the substance add up, and their sum."""
    counted = _counted(site, engines, lambda result: result.substances[code].g_s)
    return counted, added(result.substances[code].g_s for result in counted)


def annual_sum(engines: Sequence[EngineResult], code: str) -> Term | None:
    masses = [t_yr for result in engines if (t_yr := result.substances[code].t_yr) is not None]
    return added(masses) if masses else None


def flowing_together(site: SiteResult, engines: Sequence[EngineResult]) -> list[EngineResult]:
    """The engines whose flows make up their stack's."""
    return _counted(site, engines, lambda e: e.exhaust.gas.flow_m3_s if e.exhaust else Decimal(0))


def site_peak_parts(site: SiteResult, code: str) -> tuple[Decimal | None, Decimal | None]:
    """The site's g/s from sources in no run group, and from the run groups."""
    emitting = [result for result in site.engines if code in result.substances]
    alone = [result.substances for result in emitting if not result.engine.run_group]
    alone += (other.substances for other in site.other_sources if code in other.substances)
    grouped = [result for result in emitting if result.engine.run_group]
    return (
        known_sum(substances[code].g_s for substances in alone),
        peak_sum(site, grouped, code)[1].value if grouped else None,
    )


def _counted(
    site: SiteResult, engines: Sequence[EngineResult], size: Callable[[EngineResult], Decimal]
) -> list[EngineResult]:
    pairs = ((result.engine.run_group, result) for result in engines)
    running = set(map(id, running_together(pairs, _at_once(site), size)))
    return [result for result in engines if id(result) in running]


def _at_once(site: SiteResult) -> dict[str, int]:
    return {group.name: group.running_at_once for group in site.plant.run_groups}
