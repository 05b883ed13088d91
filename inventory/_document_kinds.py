"""Every kind of document that a job can make. A new kind is a row here and its builder."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True, kw_only=True)
class DocumentKind:
    title: StrOrPromise
    file_name: StrOrPromise
    # Functions of the job, by their dotted names, so that a web process loads no report code.
    # The builder gives a Document, which the usual maker writes. Another maker serves a ZIP, a long
    # calculation or a record to keep: it returns the file, and None or what stores that record.
    builder: str = ""
    maker: str = "inventory.jobs.running._written"
    formats: tuple[str, ...]  # those that may be asked for with a button
    page: str  # the route of the page that it is asked for from
    subject: str = "Site"  # the model whose id that route and the button's take
    subject_option: str = ""  # the job's option that holds that id, unless it is the site's
    pdf_label: StrOrPromise = "PDF"
    # Its name in `report --kind` and in the API, and a function of a result and its site file.
    command: str = ""
    of_file: str = ""
    has_own_route: bool = False  # it is not asked for through `make-document`


DOCUMENT_KINDS = {
    "report": DocumentKind(
        title=_("Draft report"),
        file_name=_("Inventory %(year)s draft"),
        builder="inventory.jobs.documents._draft",
        formats=("pdf", "docx", "xlsx"),
        page="filing",
        pdf_label=_("Draft PDF"),
        command="inventory",
        of_file="inventory.reports._of_file.inventory",
    ),
    "issue": DocumentKind(
        title=_("Issuing the report"),
        file_name=_("Inventory %(year)s revision %(revision)s"),
        builder="inventory.jobs.documents._to_be_issued",
        maker="inventory.jobs._issued.issue",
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
        command="memo",
        of_file="inventory.reports._of_file.memo",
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
        formats=("pdf", "docx", "xlsx"),
        page="form-2tp",
        command="2tp",
        of_file="inventory._yearly.of_file.form_2tp",
    ),
    "fee": DocumentKind(
        title=_("The site's fee"),
        file_name=_("Fee %(year)s"),
        builder="inventory.jobs._yearly.fee",
        formats=("pdf", "docx", "xlsx"),
        page="fee",
        command="fee",
        of_file="inventory._yearly.of_file.fee",
    ),
    "pek": DocumentKind(
        title=_("PEK report"),
        file_name=_("PEK %(year)s"),
        builder="inventory.jobs._yearly.pek",
        formats=("pdf", "docx", "xlsx"),
        page="pek",
        command="pek",
        of_file="inventory._yearly.of_file.pek",
    ),
    "dvos": DocumentKind(
        title=_("DVOS"),
        file_name=_("DVOS %(year)s"),
        builder="inventory.jobs._yearly.dvos",
        formats=("pdf", "docx", "xlsx"),
        page="dvos",
        command="dvos",
        of_file="inventory._yearly.of_file.dvos",
    ),
    "declaration": DocumentKind(
        title=_("Fee declaration"),
        file_name=_("Fee declaration %(year)s"),
        builder="inventory.jobs._yearly.declaration",
        formats=("pdf", "docx", "xlsx"),
        page="organisation",
        subject="Organisation",
        subject_option="organisation",
        has_own_route=True,
    ),
    "year": DocumentKind(
        title=_("All the year's forms"),
        file_name=_("Yearly forms %(year)s"),
        maker="inventory.jobs._yearly.everything",
        formats=(),
        page="organisation",
        subject="Organisation",
        subject_option="organisation",
    ),
    "filing": DocumentKind(
        title=_("Keeping the filed forms"),
        file_name=_("Filed forms %(year)s"),
        maker="inventory.jobs._yearly.filing",
        formats=(),
        page="organisation",
        subject="Organisation",
        subject_option="organisation",
    ),
    "filed-copy": DocumentKind(
        title=_("Copy of a filed form"),
        file_name=_("Filed for %(year)s version %(revision)s"),
        builder="inventory.jobs._yearly.filed_copy",
        formats=("pdf", "docx", "xlsx"),
        page="filed-form",
        subject="FiledForm",
        subject_option="form",
        has_own_route=True,
    ),
    "dispersion": DocumentKind(
        title=_("Preliminary calculation of dispersion"),
        file_name=_("Dispersion %(year)s preliminary"),
        maker="inventory.jobs._dispersion.make_report",
        formats=("pdf", "docx", "xlsx"),
        page="dispersion",
        command="dispersion",
        of_file="inventory.jobs._dispersion.report_of_file",
    ),
    "sources": DocumentKind(
        title=_("Sources for the calculation of dispersion"),
        file_name=_("Sources for dispersion %(year)s"),
        builder="inventory.jobs._dispersion.sources",
        formats=("xlsx",),
        page="dispersion",
        command="dispersion-sources",
        of_file="inventory.jobs._dispersion.sources_of_file",
    ),
    "isolines": DocumentKind(
        title=_("Isolines"),
        file_name=_("Grid %(year)s"),
        maker="inventory.jobs._dispersion.make_grid",
        formats=(),
        page="dispersion",
    ),
}

KINDS_BY_COMMAND = {kind.command: key for key, kind in DOCUMENT_KINDS.items() if kind.command}


def kind_choices() -> list[tuple[str, StrOrPromise]]:
    return [(key, kind.title) for key, kind in DOCUMENT_KINDS.items()]
