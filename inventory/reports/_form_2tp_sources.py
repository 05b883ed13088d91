"""Sections 3 and 4 of form 2-ТП: the sources with their permits, and the measures."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calculations.method._form_2tp_sources import (
    ALL_SOURCES_ROW,
    FIRST_MEASURE_ROW,
    counted_t,
    sources_by_row,
    used_sources,
)
from calculations.method._permits import Permits, allowed_t
from calculations.method.form_2tp import (
    DECIMALS,
    Form2TP,
)
from calculations.method.results import SiteResult

from ..wording import figures
from ._form_2tp_masses import _lettering, _row_column, _tonnes
from ._working import source_title, summed, worked
from .document import (
    Column,
    Span,
    Table,
    fixed_cell,
)

_SOURCE_ROWS = {
    301: pgettext_lazy("form 2-TP", "In all"),
    302: _("of which with norms set: a permissible emission"),
    303: _("a temporarily agreed emission"),
}


def _is_sole_trader(result: SiteResult) -> bool:
    return bool(result.plant.organisation and result.plant.organisation.is_sole_trader)


def _section_3(form: Form2TP, result: SiteResult) -> Table:
    counts = (
        Column(pgettext("form 2-TP", "in all")),
        Column(pgettext("form 2-TP", "of them organised")),
    )
    columns = (
        _row_column(),
        Column(""),
        Span(pgettext("form 2-TP", "Sources at the end of the year"), counts),
        Column(pgettext("form 2-TP", "Permitted emission, tonnes")),
        Column(pgettext("form 2-TP", "Actual emission, tonnes")),
    )
    permits = Permits(result.plant.permits, result.year)
    groups = sources_by_row(result, permits)
    rows = [_lettering("АБ1234")]
    for row, name in _SOURCE_ROWS.items():
        sources = [source for source, _ in groups[row]]
        permitted = [(source_title(source), figures.t_yr(t)) for source, t in groups[row]]
        if row == ALL_SOURCES_ROW:
            sources = used_sources(result)
            permitted = [
                (f"{p.source} {p.substance}".strip(), figures.exact(allowed_t(p))) for p in permits
            ]
        organised = (source for source in sources if source.kind == "organised")
        emitted = (
            (source_title(s), figures.t_yr(counted_t(result, s, s.substances))) for s in sources
        )
        rows.append(
            (
                str(row),
                str(name),
                worked(fixed_cell(form.figures[row][1], 0), *map(source_title, sources)),
                worked(fixed_cell(form.figures[row].get(2), 0), *map(source_title, organised)),
                summed(_tonnes(form, row, 3), permitted),
                summed(_tonnes(form, row, 4), emitted),
            )
        )
    notes = []
    if _is_sole_trader(result):
        notes.append(
            gettext(
                "A sole trader fills in only section 1, and column 1 of section 3 (order 661, "
                "clause 14)."
            )
        )
    if form.permitted_t is not None and groups[ALL_SOURCES_ROW]:
        notes.append(
            gettext(
                "Row 302 takes only a source that has a norm for every substance that it emits "
                "(order 661, clause 20)."
            )
        )
    return Table(
        columns,
        rows,
        title=gettext("Section 3. Sources of air pollution"),
        notes=notes,
        sheet=pgettext("form 2-TP", "Section 3"),
    )


def _section_4(form: Form2TP, result: SiteResult) -> Table:
    measure = (
        Column(pgettext("form 2-TP", "name")),
        Column(pgettext("form 2-TP", "group")),
        Column(pgettext("form 2-TP", "1 if begun and finished in the year, else 0")),
    )
    spent = (
        Column(pgettext("form 2-TP", "in the year")),
        Column(pgettext("form 2-TP", "in the year before")),
    )
    reduced = (
        Column(pgettext("form 2-TP", "expected")),
        Column(pgettext("form 2-TP", "achieved")),
    )
    columns = (
        _row_column(),
        Column(pgettext("form 2-TP", "Process and equipment")),
        Span(pgettext("form 2-TP", "Measures due in the year"), measure),
        Span(pgettext("form 2-TP", "Spent, thousand roubles"), spent),
        Span(pgettext("form 2-TP", "Reduction of emissions, tonnes"), reduced),
    )
    rows = [_lettering("АБВ123456")]
    measures = result.plant.yearly_details(result.year).measures
    for row, each in enumerate(measures, FIRST_MEASURE_ROW):
        values: Iterator[tuple[Decimal | None, int]] = zip(
            form.figures[row].values(), (0, 0, 1, 1, DECIMALS, DECIMALS), strict=True
        )
        rows.append((str(row), each.equipment, each.name, *(fixed_cell(*pair) for pair in values)))
    if not measures:
        rows.append((str(FIRST_MEASURE_ROW), *_lettering(figures.MISSING * 8)))
    return Table(
        columns,
        rows,
        title=gettext("Section 4. Measures to reduce emissions"),
        sheet=pgettext("form 2-TP", "Section 4"),
    )
