"""Makes and stores the report that a job issues."""

import json
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.utils import translation

from calculations.method.results import SiteResult
from calculations.models import Edition
from calculations.snapshot import UnusableEditionError, load_edition

from .._previous import review_of
from ..exchange.results_json import results_document
from ..exchange.storing import file_digests
from ..frozen import FrozenInputs
from ..models import IssuedReport, Job, Site, StoredFile
from ..reports._archive import pack
from ..reports.document import Document
from ..reports.writers import write
from .documents import build_document
from .failures import JobFailedError


def issue(
    job: Job, progress: Callable[[float], None]
) -> tuple[bytes, Callable[[], dict[str, IssuedReport]]]:
    result = FrozenInputs.from_json(job.inputs).calculate(job.year)
    documents = _documents(job, result)
    contents = _packed(documents, result)
    pdf = write(documents[job.language], job.file_format, progress)
    return pdf, lambda: {"issued_report": store_issued_report(job, result, pdf, contents)}


def _documents(job: Job, result: SiteResult) -> dict[str, Document]:
    """What the report says in every language. All its later copies are made from this."""
    documents = {}
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            documents[language] = build_document(job, result)
    return documents


def _packed(documents: dict[str, Document], result: SiteResult) -> bytes:
    return pack(list(documents.values()), kept_elsewhere=file_digests(result.plant))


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
        contents_id=StoredFile.put(contents or _packed(_documents(job, result), result)),
        review=_review(job.site, result),
        **job.options,
    )
