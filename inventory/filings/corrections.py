"""Compares today's figures with the last issued report."""

import hashlib
import pickle
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial

from django.core.cache.backends.locmem import LocMemCache
from django.utils import timezone
from django.utils.translation import get_language

from calculations.method.plant import Plant
from calculations.method.reference import Reference
from calculations.method.results import SiteResult
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from .._standing import CorrectionNotice, Standing
from ..models import IssuedReport, Site
from ..snapshot import load_plants

__all__ = ["CorrectionNotice", "correction_notice"]

# A verdict takes a calculation for each year since the report. Its key is a digest of all that
# it rests on, so one that is kept can never be stale.
_VERDICTS = LocMemCache("verdicts", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": 2000}})


def correction_notice(site: Site, result: SiteResult) -> CorrectionNotice | None:
    """Against the newest report of the result's year or an earlier one."""
    return _notice_until(site, result, result.year)


def _judged_until(year: int) -> int:
    """An inventory stands or not as of today, unless a year before last is being looked back at."""
    this_year = timezone.localdate().year
    return max(year, this_year) if year >= this_year - 1 else year


def _notice_as_listed(site: Site, result: SiteResult) -> CorrectionNotice | None:
    """Later years count too, as in the lists of sites, unless one of them has its own report."""
    last_year = _judged_until(result.year)
    later = IssuedReport.objects.filter(site_uid=site.uid, year__range=(result.year + 1, last_year))
    return _notice_until(site, result, result.year if later.exists() else last_year)


def _notice_until(site: Site, result: SiteResult, last_year: int) -> CorrectionNotice | None:
    report = IssuedReport.objects.filter(site_uid=site.uid, year__lte=result.year).first()
    if report is None:
        return None
    if report.year == last_year:
        return Standing(report).notice(result.plant, result.year, lambda year: result)
    reference, known = cache(load_reference), {site.pk: result}
    return _correction_notices({site.pk: report.pk}, last_year, reference, known)[site.pk]


def _correction_notices(
    report_ids: Mapping[int, int],
    last_year: int,
    reference: Callable[[str], Reference],
    known: Mapping[int, SiteResult],
) -> dict[int, CorrectionNotice | None]:
    """For several sites, by their ids, in a fixed number of queries."""
    plants = load_plants(list(report_ids))
    reports = IssuedReport.objects.defer(None).defer("review").in_bulk(report_ids.values())
    reference_digest = cache(lambda edition: _digest(reference(edition)))

    def result_of(pk: int, year: int) -> SiteResult:
        if pk in known and known[pk].year == year:
            return known[pk]
        return calculate(plants[pk], reference(plants[pk].as_in(year).site.edition), year)

    def notice(pk: int, plant: Plant) -> CorrectionNotice | None:
        report, site = reports[report_ids[pk]], plant.site
        editions = [site.edition, *(e["edition"] or "" for e in site.earlier if "edition" in e)]
        issued = report.issued_at, report.inputs, report.results
        key = _digest(
            (issued, plant, list(map(reference_digest, editions)), last_year, get_language())
        )
        if (kept := _VERDICTS.get(key)) is None:
            found = Standing(report).notice(plant, last_year, partial(result_of, pk))
            kept = [found and replace(found, report=IssuedReport())]
            _VERDICTS.set(key, kept)
        verdict: CorrectionNotice | None = kept[0]
        return verdict and replace(verdict, report=report)

    return {pk: notice(pk, plant) for pk, plant in plants.items()}


def _digest(value: object) -> str:
    return hashlib.sha256(pickle.dumps(value)).hexdigest()
