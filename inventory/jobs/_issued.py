"""Stores the report that a job has issued."""

import json
from typing import Any

from django.conf import settings
from django.utils import translation

from calculations.method.results import SiteResult
from calculations.models import Edition
from calculations.snapshot import UnusableEditionError, load_edition

from .._previous import review_of
from ..exchange.results_json import results_document
from ..exchange.storing import file_digests
from ..models import IssuedReport, Job, Site, StoredFile
from ..reports._archive import pack
from .documents import build_document
from .failures import JobFailedError


def frozen_contents(job: Job, result: SiteResult) -> bytes:
    """What the report says in every language. All its later copies are made from this."""
    documents = []
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            documents.append(build_document(job, result))
    return pack(documents, kept_elsewhere=file_digests(result.plant))


def _review(site: Site, result: SiteResult) -> dict[str, Any]:
    texts = {}
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            texts[language] = review_of(site, result).as_text()
    return texts


def store_issued_report(
    job: Job, result: SiteResult, pdf: bytes, contents: bytes | None = None
) -> IssuedReport:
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
        contents_id=StoredFile.put(contents or frozen_contents(job, result)),
        review=_review(job.site, result),
        **job.options,
    )
