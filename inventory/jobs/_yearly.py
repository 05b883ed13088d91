"""The jobs that make the yearly forms."""

import io
import zipfile
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext

from calculations.method.results import SiteResult

from .._document_kinds import DOCUMENT_KINDS
from .._yearly.overview import summary_document
from .._yearly.papers import Paper, declarations, papers_of
from .._yearly.sites import freeze_sites, thaw_sites
from ..downloads import plain_name
from ..models import FiledForm, Job, StoredFile
from ..reports._archive import pack, unpack
from ..reports._control import dvos_document, pek_document
from ..reports.document import Document
from ..reports.fee import fee_document
from ..reports.writers import write
from ..wording.figures import day

_Calculate = Callable[[], SiteResult]
_Progress = Callable[[float], None]
# A job's file, and what to store in the transaction that finishes the job.
_Made = tuple[bytes, Callable[[], None] | None]


def fee(job: Job, calculate: _Calculate) -> Document:
    previous = job.options.get("previous_rub")
    return fee_document(calculate(), None if previous is None else Decimal(previous))


def pek(job: Job, calculate: _Calculate) -> Document:
    return pek_document(calculate())


def dvos(job: Job, calculate: _Calculate) -> Document:
    return dvos_document(calculate())


def declaration(job: Job, calculate: _Calculate) -> Document:
    [paper] = declarations(thaw_sites(job.inputs, job.year))
    return paper.document()


def filed_copy(job: Job, calculate: _Calculate) -> Document:
    return filed_document(FiledForm.objects.get(pk=job.options["form"]), job.language)


def filed_document(filed: FiledForm, language: str) -> Document:
    def read(sha256: str) -> bytes:
        return StoredFile.read([sha256])[sha256]

    return unpack(read(filed.contents_id), language, read)


def everything(job: Job, progress: _Progress) -> _Made:
    """Every form that is or may be required. Form 2-ТП is always there, as it says which."""
    sites = thaw_sites(job.inputs, job.year)
    papers = papers_of(sites)
    summary = summary_document(sites, papers)
    files = {f"{plain_name(summary.title)}.xlsx": write(summary, "xlsx")}
    wanted = [paper for paper in papers if paper.required is not False or paper.kind == "2tp"]
    for index, (paper, path) in enumerate(zip(wanted, _paths(wanted, job.year), strict=True)):
        document = paper.document()
        for file_format in ("pdf", "xlsx"):
            files[f"{path}.{file_format}"] = write(document, file_format)
        progress((index + 1) / len(wanted))
    return _zipped(files), None


def filing(job: Job, progress: _Progress) -> _Made:
    asked = (key.split(":") for key in job.options["keys"])
    revisions = {(kind, subject): int(revision) for kind, subject, revision, _ in asked}
    every = papers_of(thaw_sites(job.inputs, job.year))
    papers = [paper for paper in every if (paper.kind, paper.subject) in revisions]
    files, frozen = {}, []
    for index, (paper, path) in enumerate(zip(papers, _paths(papers, job.year), strict=True)):
        form = FiledForm(
            organisation_id=job.organisation_id,
            year=job.year,
            kind=paper.kind,
            subject=paper.subject,
            subject_name=paper.name,
            revision=revisions[paper.kind, paper.subject],
            reason=job.options["reason"] if revisions[paper.kind, paper.subject] > 1 else "",
            author=job.options["author"],
            filed_on=date.fromisoformat(job.options["filed_on"]),
            figures=paper.figures_json(),
            digests=paper.digests,
        )
        documents = {
            language: _stamped(paper, form, language) for language, _ in settings.LANGUAGES
        }
        pdf = files[f"{path}.pdf"] = write(documents["ru"], "pdf")
        inputs = zlib.compress(freeze_sites(paper.sites.items()).encode())
        frozen.append((form, pdf, pack(documents.values(), ()), inputs))
        progress((index + 1) / len(papers))
    return _zipped(files), partial(_store, frozen)


def _stamped(paper: Paper, form: FiledForm, language: str) -> Document:
    with translation.override(language):
        document = paper.document()
        stamp = gettext("Filed on %(day)s, version %(revision)s")
        stamp %= {"day": day(form.filed_on), "revision": form.revision}
    return replace(document, footer=f"{document.footer}. {stamp}")


def _store(frozen: Sequence[tuple[FiledForm, bytes, bytes, bytes]]) -> None:
    for form, *files in frozen:
        form.pdf_id, form.contents_id, form.inputs_id = map(StoredFile.put, files)
        form.save()


def _paths(papers: Sequence[Paper], year: int) -> list[str]:
    """A folder for each site and region, numbered because names may repeat."""
    numbers: dict[str, int] = {}
    paths = []
    for paper in papers:
        folder = (
            f"{numbers.setdefault(paper.subject, len(numbers) + 1):02d} {plain_name(paper.name)}"
        )
        paths.append(
            f"{folder.strip()}/{DOCUMENT_KINDS[paper.document_kind].file_name % {'year': year}}"
        )
    return paths


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return packed.getvalue()
