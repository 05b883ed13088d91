"""The content of each kind of job."""

import json

from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext

from calculations.method.results import SiteResult

from ..exchange.results_json import results_document
from ..exchange.storing import file_digests
from ..filings.differences import input_differences
from ..filings.frozen import FrozenInputs
from ..models import IssuedReport, Job, StoredFile
from ..reports.document import Document
from ..reports.fee import fee_document
from ..reports.form_2tp import form_2tp_document
from ..reports.inventory import IssueStamp, inventory_report
from ..reports.protocol import protocol_document
from .failures import JobFailedError

_MOST_CHANGES_PRINTED = 100
_FIGURES = ("stacks", "other_sources", "totals", "mobile_totals")


def build_document(job: Job, result: SiteResult) -> Document:
    if job.kind == "form-2tp":
        return form_2tp_document(result)
    if job.kind == "fee":
        return fee_document(result)
    if job.kind == "protocol":
        [engine] = result.plant.engines
        test = next(test for test in engine.tests if test.id == job.options["test"])
        return protocol_document(result.plant, engine, test, result.reference)
    files = StoredFile.read(file_digests(result.plant))
    if job.kind == "report":
        return inventory_report(result, files)
    return inventory_report(result, files, _stamp(_issued_report(job, result), result))


def _issued_report(job: Job, result: SiteResult) -> IssuedReport:
    """The report to copy, or the one about to be issued."""
    if job.kind == "issue":
        assert job.site is not None
        details = job.options | {"issued_at": parse_datetime(job.options["issued_at"])}
        return IssuedReport(site_uid=job.site.uid, year=job.year, **details)
    report = IssuedReport.objects.get(pk=job.options["report"])
    issued, today = json.loads(report.results), results_document(result)
    if any(issued[key] != today[key] for key in _FIGURES):
        raise JobFailedError("results-differ")
    return report


def _stamp(report: IssuedReport, result: SiteResult) -> IssueStamp:
    changes: list[str] = []
    if previous := report.previous():
        old, new = (
            FrozenInputs.from_json(previous.inputs),
            FrozenInputs(result.plant, result.reference),
        )
        changes = [str(difference) for difference in input_differences(old, new, report.year)]
    if (more := len(changes) - _MOST_CHANGES_PRINTED) > 0:
        changes[_MOST_CHANGES_PRINTED:] = [gettext("… and %(more)s more.") % {"more": more}]
    return IssueStamp(
        number=report.number,
        revision=report.revision,
        issued_on=timezone.localdate(report.issued_at),
        reason=report.reason,
        changes=tuple(changes),
    )
