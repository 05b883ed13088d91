"""The content of each kind of job."""

from collections.abc import Callable

from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.utils.module_loading import import_string
from django.utils.translation import gettext

from calculations.method.results import SiteResult

from .._document_kinds import DOCUMENT_KINDS
from .._previous import previous_inventory, previous_report
from ..differences import input_differences
from ..exchange._figure_changes import corrected_figures
from ..exchange.storing import file_digests
from ..frozen import FrozenInputs
from ..models import IssuedReport, Job, StoredFile
from ..reports._archive import unpack
from ..reports._memo import memo_document
from ..reports._recalculated import marked_as_recalculated
from ..reports.document import Document
from ..reports.form_2tp import form_2tp_document
from ..reports.inventory import IssueStamp, inventory_report
from ..reports.protocol import protocol_document

_MOST_CHANGES_PRINTED = 100

_Calculate = Callable[[], SiteResult]


def build_document(job: Job, result: SiteResult | None = None) -> Document:
    """With no `result`, the job's inputs are calculated if the document needs that."""

    def calculate() -> SiteResult:
        return result or FrozenInputs.from_json(job.inputs).calculate(job.year)

    document: Document = import_string(DOCUMENT_KINDS[job.kind].builder)(job, calculate)
    return document


def _form_2tp(job: Job, calculate: _Calculate) -> Document:
    return form_2tp_document(calculate())


def _protocol(job: Job, calculate: _Calculate) -> Document:
    result = calculate()
    [engine] = result.plant.engines
    test = next(test for test in engine.tests if test.id == job.options["test"])
    return protocol_document(result.plant, engine, test, result.reference)


def _draft(job: Job, calculate: _Calculate) -> Document:
    previous = IssuedReport.objects.filter(pk=job.options.get("previous")).first()
    return _inventory(calculate(), None, previous)


def _memo(job: Job, calculate: _Calculate) -> Document:
    return memo_document(calculate())


def _to_be_issued(job: Job, calculate: _Calculate) -> Document:
    assert job.site is not None
    details = job.options | {"issued_at": parse_datetime(job.options["issued_at"])}
    report = IssuedReport(site_uid=job.site.uid, year=job.year, **details)
    return _inventory(calculate(), report, previous_report(job.site.uid, job.year))


def _copy(job: Job, calculate: _Calculate) -> Document:
    report = IssuedReport.objects.get(pk=job.options["report"])
    if report.contents:
        packed = bytes(report.contents.content)
        return unpack(packed, job.language, lambda sha256: StoredFile.read([sha256])[sha256])
    result = calculate()
    document, changes = _inventory(result, report, None), corrected_figures(report.results, result)
    return marked_as_recalculated(document, changes) if changes else document


def _inventory(
    result: SiteResult, report: IssuedReport | None, previous: IssuedReport | None
) -> Document:
    files = StoredFile.read(file_digests(result.plant))
    stamp = _stamp(report, result) if report else None
    return inventory_report(result, files, stamp, previous_inventory(previous, result))


def _stamp(report: IssuedReport, result: SiteResult) -> IssueStamp:
    changes: list[str] = []
    approved_before = None
    if previous := report.previous():
        old, new = (
            FrozenInputs.from_json(previous.inputs),
            FrozenInputs(result.plant, result.reference),
        )
        approved_before = old.plant.details_for(report.year).approval_date
        changes = [str(difference) for difference in input_differences(old, new, report.year)]
        corrected = gettext("%(place)s. %(label)s: %(old)s → %(new)s (the calculation is refined)")
        changes += (
            corrected % vars(change)
            for change in corrected_figures(previous.results, old.calculate(report.year))
        )
    if (more := len(changes) - _MOST_CHANGES_PRINTED) > 0:
        changes[_MOST_CHANGES_PRINTED:] = [gettext("… and %(more)s more.") % {"more": more}]
    return IssueStamp(
        number=report.number,
        revision=report.revision,
        issued_on=timezone.localdate(report.issued_at),
        reason=report.reason,
        changes=tuple(changes),
        approved_before=approved_before,
    )
