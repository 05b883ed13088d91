"""The working behind totals: which engines count as running at once, and what they add up to."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ._sources import flowing, sampled
from ._together import Fleet
from .results import EngineResult, SiteResult
from .terms import Term, added, term
from .totals import known_sum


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
    members: dict[str | int, list[EngineResult]] = defaultdict(list)
    for index, result in enumerate(site.engines):
        members[result.engine.run_group or index].append(result)
    return [
        RunGroup(
            name if isinstance(name, str) else "",
            engines,
            len(_fleet(site, engines).busiest(lambda result: Decimal(1))),
        )
        for name, engines in members.items()
    ]


def peak_sum(
    site: SiteResult, engines: Sequence[EngineResult], code: str
) -> tuple[list[EngineResult], Term]:
    """The engines whose peaks of the substance add up, and their sum."""
    counted = _fleet(site, engines).busiest(lambda result: result.substances[code].g_s)
    return counted, added(result.substances[code].g_s for result in counted)


def annual_sum(engines: Sequence[EngineResult], code: str) -> Term | None:
    masses = [t_yr for result in engines if (t_yr := result.substances[code].t_yr) is not None]
    return added(masses) if masses else None


def flowing_together(site: SiteResult, engines: Sequence[EngineResult]) -> list[EngineResult]:
    """The engines whose flows make up their stack's."""
    return flowing(_fleet(site, engines))


def site_peak_parts(site: SiteResult, code: str) -> tuple[Decimal | None, Decimal | None]:
    """The site's g/s from sources in no run group, and from the run groups."""
    emitting = [result for result in site.engines if code in result.substances]
    counted = _fleet(site, emitting).busiest(lambda result: result.substances[code].g_s)
    alone = [result.substances for result in counted if not result.engine.run_group]
    alone += (other.substances for other in site.other_sources if code in other.substances)
    grouped = [result.substances for result in counted if result.engine.run_group]
    return (
        known_sum(substances[code].g_s for substances in alone),
        known_sum(substances[code].g_s for substances in grouped),
    )


def concentration(
    site: SiteResult, engines: Sequence[EngineResult], code: str
) -> tuple[list[EngineResult], Term | None]:
    """The engines behind a stack's concentration of the substance, and its formula."""
    counted = sampled(_fleet(site, engines), code)
    flows = [result.exhaust.gas.normal_flow_m3_s for result in counted if result.exhaust]
    if len(flows) < len(counted):
        return counted, None
    return counted, term(1000) * added(result.running_g_s(code) for result in counted) / added(
        flows
    )


def line_ups(site: SiteResult, engines: Sequence[EngineResult]) -> list[list[EngineResult]]:
    """The largest sets of these engines that were in service at one time."""
    return _fleet(site, engines).line_ups


def _fleet(site: SiteResult, engines: Sequence[EngineResult]) -> Fleet:
    return Fleet(engines, {group.name: group.running_at_once for group in site.plant.run_groups})
