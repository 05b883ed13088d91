"""Asking for the documents of an organisation's year, and for its forms to be frozen as filed."""

from collections.abc import Collection
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext

from .._yearly.filed import filings
from .._yearly.papers import Paper, declarations, papers_of
from .._yearly.sites import freeze_sites, load_sites
from ..access import lock
from ..exchange.refusal import RefusedError
from ..models import FiledForm, Job, Organisation
from ..models.jobs import UNFINISHED
from .requests import _found_or_submitted, file_name_for, submit


def _job(
    user: User,
    organisation: Organisation,
    kind: str,
    year: int,
    form: tuple[str, str],
    name: str = "",
) -> Job:
    file_format, language = form
    return Job(
        organisation=organisation,
        user=user,
        kind=kind,
        year=year,
        file_format=file_format,
        language=language,
        file_name=file_name_for(kind, name or str(organisation), year, file_format, language, 0),
        options={"organisation": organisation.pk},
    )


def request_everything(user: User, organisation: Organisation, year: int, language: str) -> Job:
    sites = load_sites(organisation.sites.all(), year, with_previous=True)
    if not sites:
        raise RefusedError(gettext("The organisation has no sites yet."))
    job = _job(user, organisation, "year", year, ("zip", language))
    job.inputs = freeze_sites(sites.items())
    return _found_or_submitted(job)


def find_declaration(organisation: Organisation, year: int, region: str) -> Paper | None:
    sites = load_sites(organisation.sites.all(), year, with_previous=True)
    return next((each for each in declarations(sites) if each.subject == region), None)


def request_declaration(
    user: User, organisation: Organisation, paper: Paper, file_format: str, language: str
) -> Job:
    with translation.override(language):
        name = f"{paper.name} {organisation}"
    job = _job(
        user, organisation, "declaration", paper.site.result.year, (file_format, language), name
    )
    job.inputs = freeze_sites(paper.sites.items())
    return _found_or_submitted(job)


def request_copy(user: User, filed: FiledForm, file_format: str, language: str) -> Job:
    job = _job(user, filed.organisation, "filed-copy", filed.year, (file_format, language))
    job.options, job.file_name = {"form": filed.pk}, filed_name(filed, file_format, language)
    return _found_or_submitted(job)


def filed_name(filed: FiledForm, file_format: str, language: str) -> str:
    with translation.override(language):
        subject = f"{filed.get_kind_display()} {filed.subject_name}"
    return file_name_for("filed-copy", subject, filed.year, file_format, language, filed.revision)


@transaction.atomic
def request_filing(
    user: User,
    organisation: Organisation,
    year: int,
    *,
    keys: Collection[str],
    filed_on: date,
    reason: str,
) -> Job:
    """Freezes the forms that the user saw, by their `Filing.key`. Asked twice, gives one job."""
    lock(organisation)
    job = _job(user, organisation, "filing", year, ("zip", "ru"))
    job.options |= {
        "keys": sorted(keys),
        "filed_on": filed_on.isoformat(),
        "reason": reason,
        "author": user.get_full_name() or user.get_username(),
    }
    for earlier in organisation.jobs.filter(kind="filing", year=year).exclude(state="failed"):
        if earlier.options == job.options:
            return earlier
        if earlier.state in UNFINISHED:
            raise RefusedError(
                gettext(
                    "Other forms of this year are being marked as filed. Try again in a moment."
                )
            )
    sites = load_sites(organisation.sites.all(), year, with_previous=True)
    wanted = {tuple(key.split(":")[:2]) for key in keys}
    papers = [paper for paper in papers_of(sites) if (paper.kind, paper.subject) in wanted]
    chosen = filings(organisation.pk, year, papers)
    if {each.key for each in chosen if not each.is_settled} != set(keys):
        raise RefusedError(
            gettext(
                "The data changed while this page was open. Check the forms and mark them again."
            )
        )
    if any(paper.lacking() for paper in papers):
        raise RefusedError(gettext("A draft cannot be marked as filed."))
    if filed_on.year <= year and any(each.due for each in chosen):
        message = gettext("The forms of %(year)s are filed after it ends. Check the day of filing.")
        raise RefusedError(message % {"year": year})
    if not reason and any(each.filed for each in chosen):
        raise RefusedError(gettext("Give the reason for the correction."))
    used = {uid for paper in papers for uid in paper.sites}
    job.inputs = freeze_sites((uid, site) for uid, site in sites.items() if uid in used)
    return submit(job)
