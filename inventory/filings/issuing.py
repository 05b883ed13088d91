"""Issuing in two steps: a request freezes the inputs, and the job that renders them stores all."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from ..access import lock
from ..exchange.refusal import RefusedError
from ..frozen import FrozenInputs
from ..jobs._issued import store_issued_report
from ..jobs.requests import file_name_for, submit
from ..models import IssuedReport, Job, Site
from ..models.jobs import UNFINISHED

__all__ = ["job_issuing", "latest_report", "request_issue", "store_issued_report"]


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
    inputs = FrozenInputs.of(site, year=year)
    # A caller may have seen the year's inputs, or those of all years.
    was_seen = seen_sha256 == inputs.sha256 or seen_sha256 == FrozenInputs.of(site).sha256
    if not was_seen or revision != (last.revision + 1 if last else 1):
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
