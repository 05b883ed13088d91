"""The inventory that a year's report follows, where it was issued here."""

from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext

from calculations.method.results import SiteResult

from ._checklist.review import Review
from ._standing import Standing
from .models import IssuedReport, Site
from .wording._grounds import PreviousInventory, ground_sentence

_MOST_CHANGES = 100


def previous_report(site_uid: UUID, year: int) -> IssuedReport | None:
    return IssuedReport.objects.filter(site_uid=site_uid, year__lt=year).first()


def previous_inventory(report: IssuedReport | None, result: SiteResult) -> PreviousInventory | None:
    if report is None:
        return None
    standing = Standing(report)
    # The masses are printed side by side, whether or not they pass a threshold.
    grounds = (each for each in standing.grounds(result) if not each.rule.startswith("t-yr"))
    changes = [ground_sentence(each, result) for each in grounds]
    if more := len(changes[_MOST_CHANGES:]):
        changes[_MOST_CHANGES:] = [gettext("… and %(more)s more.") % {"more": more}]
    return PreviousInventory(
        number=report.number,
        revision=report.revision,
        year=report.year,
        issued_on=timezone.localdate(report.issued_at),
        changes=tuple(changes),
        t_yr=standing.footprint.t_yr,
    )


def review_of(site: Site, result: SiteResult) -> Review:
    report = previous_report(site.uid, result.year)
    has_changed = bool(report and Standing(report).grounds(result))
    return Review(result, has_previous=report is not None, has_changed=has_changed)
