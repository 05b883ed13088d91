"""Issuing in two steps: a request freezes the inputs, and the job that renders them stores all."""

import json

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from calculations.method.results import SiteResult
from calculations.models import Edition
from calculations.snapshot import UnusableEditionError, load_edition

from ..access import lock
from ..exchange.refusal import RefusedError
from ..exchange.results_json import results_document
from ..jobs.failures import JobFailedError
from ..jobs.requests import file_name_for, submit
from ..models import IssuedReport, Job, Site, StoredFile
from ..models.jobs import UNFINISHED
from .frozen import FrozenInputs


def latest_report(site: Site, year: int) -> IssuedReport | None:
    return IssuedReport.objects.filter(site_uid=site.uid, year=year).first()


def job_issuing(site: Site, year: int) -> Job | None:
    return site.jobs.filter(kind="issue", year=year, state__in=UNFINISHED).first()


@transaction.atomic
def request_issue(
    user: User, site: Site, year: int, *, revision: int, reason: str, seen_sha256: str
) -> Job | IssuedReport:
    """Issues the inputs that the user saw. Asked twice for a revision, gives what is under way."""
    lock(site)
    last = latest_report(site, year)
    author = user.get_full_name() or user.get_username()
    issued = IssuedReport.objects.filter(site_uid=site.uid, year=year, revision=revision).first()
    if earlier := issued or job_issuing(site, year):
        asked = earlier.options if isinstance(earlier, Job) else vars(earlier)
        if (asked["revision"], asked["author"], asked["reason"]) == (revision, author, reason):
            return earlier
        raise RefusedError(
            gettext("%(author)s has just issued this revision. Check whether another is needed.")
            % {"author": asked["author"]}
        )
    inputs = FrozenInputs.of(site)
    if inputs.sha256 != seen_sha256 or revision != (last.revision + 1 if last else 1):
        raise RefusedError(
            gettext("The data changed while this page was open. Check them and issue again.")
        )
    if inputs.calculate(year).errors:
        raise RefusedError(gettext("The report cannot be issued until every error is resolved."))
    if last and not reason:
        raise RefusedError(gettext("Give the reason for the correction."))
    options = {
        "number": last.number if last else f"{site.pk}-{year}",
        "revision": revision,
        "reason": reason,
        "author": author,
        "issued_at": timezone.now().isoformat(),
    }
    job = Job(
        organisation=site.organisation,
        site=site,
        user=user,
        kind="issue",
        year=year,
        file_format="pdf",
        language="ru",
        file_name=file_name_for("issue", site.name, year, "pdf", "ru", revision),
        inputs=inputs.json,
        options=options,
    )
    return submit(job)


def store_issued_report(job: Job, result: SiteResult, pdf: bytes) -> IssuedReport:
    """Call within the transaction that finishes the job, so that it is all there or not at all."""
    assert job.site is not None
    used = result.reference.edition
    edition = Edition.objects.select_for_update().filter(name=used.name).first()
    try:
        unchanged = edition is not None and load_edition(used.name) == used
    except UnusableEditionError:
        unchanged = False
    if edition is None or not unchanged:
        raise JobFailedError("edition-changed")
    if not edition.locked:
        edition.locked = True
        edition._history_user = job.user  # type: ignore[attr-defined]
        edition.save()
    return IssuedReport.objects.create(
        organisation_id=job.organisation_id,
        site_uid=job.site.uid,
        site_name=result.plant.site.name,
        year=job.year,
        edition=edition,
        inputs=job.inputs,
        results=json.dumps(results_document(result), ensure_ascii=False),
        pdf_id=StoredFile.put(pdf),
        **job.options,
    )
