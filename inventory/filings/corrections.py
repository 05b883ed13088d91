"""Compares today's figures with the last issued report."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

from calculations.method.plant import Plant
from calculations.method.reference import Reference
from calculations.method.results import SiteResult
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from .._standing import CorrectionNotice, Standing
from ..models import IssuedReport, Site
from ..snapshot import load_plant, load_plants

__all__ = ["CorrectionNotice", "correction_notice"]


def correction_notice(site: Site, result: SiteResult) -> CorrectionNotice | None:
    """Against the newest report of the result's year or an earlier one."""
    reports = IssuedReport.objects.filter(site_uid=site.uid, year__lte=result.year)
    report = reports.defer(None).first()
    if report is None:
        return None
    plant = result.plant if report.year == result.year else load_plant(site)
    return _notice(report, plant, result.year, cache(load_reference), [result])


def _correction_notices(
    report_ids: Mapping[int, int],
    last_year: int,
    reference: Callable[[str], Reference],
    known: Mapping[int, SiteResult],
) -> dict[int, CorrectionNotice | None]:
    """For several sites, by their ids, in a fixed number of queries."""
    reports = IssuedReport.objects.defer(None).defer("review").in_bulk(report_ids.values())
    return {
        pk: _notice(
            reports[report_ids[pk]], plant, last_year, reference, [known[pk]] if pk in known else []
        )
        for pk, plant in load_plants(list(report_ids)).items()
    }


def _notice(
    report: IssuedReport,
    plant: Plant,
    last_year: int,
    reference: Callable[[str], Reference],
    known: Sequence[SiteResult],
) -> CorrectionNotice | None:
    def result_of(year: int) -> SiteResult:
        ready = next((each for each in known if each.year == year), None)
        return ready or calculate(plant, reference(plant.as_in(year).site.edition), year)

    return Standing(report).notice(plant, last_year, result_of)
