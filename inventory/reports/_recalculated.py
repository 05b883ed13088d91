"""A copy that had to be recalculated, by rules that have changed its figures."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext, pgettext

from ..wording._changed_figures import ChangedFigure
from .document import Column, Document, Paragraph, Section, Table


def marked_as_recalculated(document: Document, changes: Sequence[ChangedFigure]) -> Document:
    """It must not pass for the issued report, so every page says that it is not."""
    warning = gettext(
        "This copy was recalculated from the data of the issued report by corrected rules, and "
        "the figures below differ from those issued. It is not for filing: use the issued PDF, "
        "or issue a revision."
    )
    table = Table(
        (
            Column(pgettext("report", "Where")),
            Column(gettext("Figure")),
            Column(gettext("As issued"), "right"),
            Column(gettext("By today's rules"), "right"),
        ),
        [(change.place, change.label, change.old, change.new) for change in changes],
        sheet=gettext("Corrected figures"),
    )
    section = Section(gettext("Corrected figures"), [Paragraph(warning, "strong"), table])
    mark = " · ".join(filter(None, (gettext("RECALCULATED, NOT AS ISSUED"), document.mark)))
    first, *rest = document.sections
    return replace(document, mark=mark, sections=(section, replace(first, new_page=True), *rest))
