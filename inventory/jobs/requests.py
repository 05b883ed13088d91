"""Asking for a document."""

import hashlib
from functools import cache
from pathlib import Path

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext

from .._document_kinds import DOCUMENT_KINDS
from .._previous import previous_report
from .._yearly.sites import fee_inputs
from ..config.paths import ASSETS_DIR
from ..downloads import plain_name
from ..exchange.refusal import RefusedError
from ..frozen import FrozenInputs
from ..models import EmissionTest, IssuedReport, Job, Site
from ..models.jobs import UNFINISHED
from .queue import enqueue

MOST_JOBS_PER_USER = 20
FORMATS = {
    key: kind.formats
    for key, kind in DOCUMENT_KINDS.items()
    if kind.formats and not kind.has_own_route
}


def request_document(
    user: User,
    kind: str,
    record: Site | EmissionTest | IssuedReport,
    year: int,
    file_format: str,
    language: str,
) -> Job:
    """A new job, or the one that is making or has made the very same document."""
    job = Job(user=user, kind=kind, year=year, file_format=file_format, language=language)
    revision = 0
    if isinstance(record, IssuedReport):
        job.organisation, job.year = record.organisation, record.year
        job.site = Site.objects.filter(uid=record.site_uid).first()
        job.inputs, job.options = record.inputs, {"report": record.pk}
        name, revision = record.site_name, record.revision
    else:
        engine = record.engine if isinstance(record, EmissionTest) else None
        site = record.engine.site if isinstance(record, EmissionTest) else record
        job.organisation, job.site = site.organisation, site
        if isinstance(record, EmissionTest):
            job.year = record.date.year
        name = site.name
        if kind == "fee":
            job.inputs, job.options = fee_inputs(site, year)
        else:
            job.inputs = FrozenInputs.of(site, engine, job.year).json
        if isinstance(record, EmissionTest):
            job.options, name = {"test": record.pk}, record.document
        elif kind == "report" and (previous := previous_report(site.uid, year)):
            job.options = {"previous": previous.pk}
    job.file_name = file_name_for(kind, name, job.year, file_format, language, revision)
    return _found_or_submitted(job)


def _found_or_submitted(job: Job) -> Job:
    job.fingerprint = _fingerprint(job)
    same = job.organisation.jobs.filter(fingerprint=job.fingerprint).exclude(state="failed")
    if found := same.first():
        return found
    with transaction.atomic():
        return same.first() or submit(job)


def submit(job: Job) -> Job:
    """Call within a transaction, so that the job and its task appear together."""
    if job.user.jobs.filter(state__in=UNFINISHED).count() >= MOST_JOBS_PER_USER:
        raise RefusedError(
            gettext("You already have %(most)s documents waiting. Let some of them finish first.")
            % {"most": MOST_JOBS_PER_USER}
        )
    job.save()
    enqueue(job)
    return job


def file_name_for(
    kind: str, subject: str, year: int, file_format: str, language: str, revision: int
) -> str:
    with translation.override(language):
        title = DOCUMENT_KINDS[kind].file_name % {"year": year, "revision": revision}
    return f"{title} {plain_name(subject)}".strip() + f".{file_format}"


def _fingerprint(job: Job) -> str:
    asked = (job.kind, job.year, job.file_format, job.language, job.options)
    text = f"{asked}{_program_digest()}{job.inputs}"
    return hashlib.sha256(text.encode()).hexdigest()


@cache
def _program_digest() -> str:
    """Changes with an upgrade, so that a document made before it is not served after it."""
    package = Path(__file__).resolve().parent.parent
    sources = [
        *package.rglob("*.py"),
        *(package.parent / "calculations").rglob("*.py"),
        *ASSETS_DIR.glob("*/reports/*.*"),
        *ASSETS_DIR.glob("locale/*/*.po"),
    ]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources))).hexdigest()
