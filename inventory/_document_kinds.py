"""Every kind of document that a job can make. A new kind is a row here and its builder."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True, kw_only=True)
class DocumentKind:
    title: StrOrPromise
    file_name: StrOrPromise
    # A function of the job, by its dotted name, so that a web process loads no report code.
    builder: str
    formats: tuple[str, ...]  # those that may be asked for with a button
    page: str  # the route of the page that it is asked for from
    subject: str = "Site"  # the model whose id that route and the button's take
    subject_option: str = ""  # the job's option that holds that id, unless it is the site's
    pdf_label: StrOrPromise = "PDF"


DOCUMENT_KINDS = {
    "report": DocumentKind(
        title=_("Draft report"),
        file_name=_("Inventory %(year)s draft"),
        builder="inventory.jobs.documents._draft",
        formats=("pdf", "docx", "xlsx"),
        page="filing",
        pdf_label=_("Draft PDF"),
    ),
    "issue": DocumentKind(
        title=_("Issuing the report"),
        file_name=_("Inventory %(year)s revision %(revision)s"),
        builder="inventory.jobs.documents._to_be_issued",
        formats=(),
        page="filing",
    ),
    "issued-copy": DocumentKind(
        title=_("Copy of an issued report"),
        file_name=_("Inventory %(year)s revision %(revision)s copy"),
        builder="inventory.jobs.documents._copy",
        formats=("pdf", "docx", "xlsx"),
        page="issued-report",
        subject="IssuedReport",
        subject_option="report",
    ),
    "memo": DocumentKind(
        title=_("Memo for the engineer"),
        file_name=_("Memo %(year)s"),
        builder="inventory.jobs.documents._memo",
        formats=("pdf",),
        page="filing",
    ),
    "protocol": DocumentKind(
        title=_("Test protocol"),
        file_name=_("Test protocol %(year)s"),
        builder="inventory.jobs.documents._protocol",
        formats=("pdf",),
        page="test",
        subject="EmissionTest",
        subject_option="test",
        pdf_label=_("Protocol PDF"),
    ),
    "form-2tp": DocumentKind(
        title=_("Form 2-TP"),
        file_name=_("2-TP %(year)s"),
        builder="inventory.jobs.documents._form_2tp",
        formats=("pdf", "xlsx"),
        page="form-2tp",
    ),
    "fee": DocumentKind(
        title=_("Fee estimate"),
        file_name=_("Fee %(year)s"),
        builder="inventory.jobs.documents._fee",
        formats=("pdf", "xlsx"),
        page="fee",
    ),
}


def kind_choices() -> list[tuple[str, StrOrPromise]]:
    return [(key, kind.title) for key, kind in DOCUMENT_KINDS.items()]
