"""Sections 1, 2 and 5 of form 2-ТП, which divide the masses by substance."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calculations.method._form_2tp_sources import (
    as_counted,
    counted_t,
    makes_energy,
)
from calculations.method.form_2tp import (
    _FIXED_ROWS,
    _METHANE_CODE,
    _SECTION_5_ROWS,
    DECIMALS,
    GASES_ROW,
    OTHER_SUBSTANCES_CODE,
    ROW_CODES,
    SOLIDS_ROW,
    TOTAL_ROW,
    Form2TP,
    Masses,
    SpecificSubstance,
)
from calculations.method.results import SiteResult

from ..wording import figures
from ._working import source_title, substance_title, summed, unit_title, worked
from .document import (
    Cell,
    Column,
    Row,
    Span,
    Table,
    fixed_cell,
    t_yr_cell,
)

_ROW_NAMES = {
    101: _("All substances (102 + 103)"),
    102: _("of which solids"),
    103: _("gases and liquids (104 to 109)"),
    104: _("of which sulphur dioxide"),
    105: _("carbon monoxide, CO"),
    106: _("nitrogen oxides (as NO2)"),
    107: _("hydrocarbons (without volatile organic compounds)"),
    108: _("volatile organic compounds (VOC)"),
    109: _("other gases and liquids"),
}
_FIXED_NAMES = {
    201: pgettext_lazy("form 2-TP", "Benzo(a)pyrene"),
    202: pgettext_lazy("form 2-TP", "Sulphuric acid"),
    203: pgettext_lazy("form 2-TP", "Methane"),
}
_GROUP_ROWS = {
    501: ("0002", pgettext_lazy("form 2-TP", "Solids")),
    502: ("0330", pgettext_lazy("form 2-TP", "Sulphur dioxide")),
    503: ("0337", pgettext_lazy("form 2-TP", "Carbon monoxide")),
    504: ("0012", pgettext_lazy("form 2-TP", "Nitrogen oxides (as NO2)")),
    505: ("0007", pgettext_lazy("form 2-TP", "Hydrocarbons with VOC (without methane)")),
}
_SUMS = {TOTAL_ROW: (SOLIDS_ROW, GASES_ROW), GASES_ROW: tuple(range(104, 110))}


def _tonnes(form: Form2TP, row: int, column: int, *, bold: bool = False) -> Cell:
    return fixed_cell(form.figures[row].get(column), DECIMALS, bold=bold)


def _lettering(letters: str) -> Row:
    """The form's own names of its columns."""
    return [Cell(letter, align="center") for letter in letters]


def _row_column() -> Column:
    return Column(pgettext("form 2-TP", "Row"), "center")


def _substance_columns() -> tuple[Column, ...]:
    return (
        _row_column(),
        Column(pgettext("form 2-TP", "Code"), "center"),
        Column(pgettext("form 2-TP", "Pollutants")),
    )


def _substance_lines(
    result: SiteResult, codes: Sequence[str], name: str
) -> Iterator[tuple[str, str]]:
    for code in codes:
        mass, factor = figures.t_yr(getattr(result.balances[code], name)), as_counted(result, code)
        yield (
            substance_title(code, result),
            mass if factor == 1 else f"{mass} · {figures.exact(factor)}",
        )


def _source_lines(result: SiteResult, codes: Sequence[str]) -> Iterator[str]:
    yield gettext("By source:")
    for source in result.stationary_sources:
        if mass_t := counted_t(result, source, codes):
            yield f"{source_title(source)}: {figures.t_yr(mass_t)}"


def _section_1_cell(form: Form2TP, result: SiteResult, row: int, column: int) -> Cell:
    cell, name = _tonnes(form, row, column, bold=row == TOTAL_ROW), Masses.__slots__[column - 2]
    if row in _SUMS:
        return summed(cell, ((str(part), _tonnes(form, part, column).text) for part in _SUMS[row]))
    codes = [c for c in result.balances if result.reference.substances[c].row_2tp == row]
    cell = summed(cell, _substance_lines(result, codes, name))
    return worked(cell, *cell.working, *_source_lines(result, codes)) if name == "emitted" else cell


def section_1(form: Form2TP, result: SiteResult) -> Table:
    columns: tuple[Column | Span, ...] = (
        *_substance_columns(),
        Span(
            pgettext("form 2-TP", "Emitted without cleaning"),
            (
                Column(pgettext("form 2-TP", "in all")),
                Column(pgettext("form 2-TP", "from organised sources")),
            ),
        ),
        Column(pgettext("form 2-TP", "Sent to cleaning")),
        Span(
            pgettext("form 2-TP", "Captured and neutralised"),
            (Column(pgettext("form 2-TP", "in all")), Column(pgettext("form 2-TP", "recovered"))),
        ),
        Column(pgettext("form 2-TP", "Emitted in all")),
    )
    rows = [_lettering("А1Б234567")]
    for number, code in ROW_CODES.items():
        texts = (str(number), code, str(_ROW_NAMES[number]))
        rows.append(
            [
                *(Cell(text, bold=number == TOTAL_ROW) for text in texts),
                *(_section_1_cell(form, result, number, column) for column in form.figures[number]),
            ]
        )
    note = gettext(
        "Row 106 is 0301 + %(factor)s × 0304, and totals are sums of rounded figures, as the "
        "portal checks them. So row 101 differs from the %(total)s t of table 3.7."
    ) % {
        "factor": figures.exact(result.reference.coefficients["form_2tp_no_as_no2"]),
        "total": figures.t_yr(form.inventory_total_t),
    }
    return Table(
        columns,
        rows,
        title=gettext("Section 1. Emissions, their cleaning and recovery, t"),
        notes=[note] if form.rows else [],
        sheet=pgettext("form 2-TP", "Section 1"),
    )


def section_2(form: Form2TP, result: SiteResult) -> Table:
    columns = (
        *_substance_columns(),
        Column(pgettext("form 2-TP", "Emitted in the year")),
        Column(pgettext("form 2-TP", "Before rounding, for reference")),
    )
    by_row: dict[int, Row] = {
        row: (str(row), code, str(_FIXED_NAMES[row]), t_yr_cell(None), t_yr_cell(None))
        for code, row in _FIXED_ROWS.items()
    }
    for each in form.specific:
        parts = list(_substance_lines(result, each.substance_codes, "emitted"))
        emitted = summed(fixed_cell(each.emitted_t if each.unrounded_t else None, DECIMALS), parts)
        by_row[each.row] = (
            str(each.row),
            each.code,
            str(_FIXED_NAMES.get(each.row) or _name(each, result)),
            worked(emitted, *emitted.working, *_source_lines(result, each.substance_codes)),
            summed(t_yr_cell(each.unrounded_t or None), parts),
        )
    rows = [[*_lettering("А1Б2"), ""], *by_row.values()]
    if form.specific:
        label = gettext("In all (rows 102 + 107 + 108 + 109)")
        parts = [(each.code, fixed_cell(each.emitted_t, DECIMALS).text) for each in form.specific]
        total = summed(fixed_cell(form.specific_total_t, DECIMALS, bold=True), parts)
        rows.append((Cell(label, columns=3, bold=True, align="left"), total, ""))
    vanishes = any(row.unrounded_t and not row.emitted_t for row in form.specific)
    note = gettext(
        "The form takes three decimals, so a mass below half a kilogram is entered as 0."
    )
    return Table(
        columns,
        rows,
        title=gettext("Section 2. Emissions of specific pollutants, t"),
        notes=[note] if vanishes else [],
        sheet=pgettext("form 2-TP", "Section 2"),
    )


def _name(row: SpecificSubstance, result: SiteResult) -> str:
    substances = [result.reference.substances[code] for code in row.substance_codes]
    if row.code != OTHER_SUBSTANCES_CODE:
        return figures.substance_name(substances[0])
    names = ", ".join(f"{each.code} {figures.substance_name(each)}" for each in substances)
    return gettext("Other substances: %(names)s") % {"names": names}


def _section_5(form: Form2TP, result: SiteResult) -> Table:
    purposes = (
        Column(pgettext("form 2-TP", "from burning fuel for power and heat")),
        Column(pgettext("form 2-TP", "from technological and other processes")),
    )
    heading = Span(pgettext("form 2-TP", "Emitted, tonnes"), purposes)
    rule = gettext("The rounded figure of section 1, divided in proportion to these masses.")
    rows = [_lettering("А1234")]
    substances, units = result.reference.substances, [unit for _, unit in result.units]
    for row, (code, name) in _GROUP_ROWS.items():
        codes = [
            each
            for each in result.balances
            if _SECTION_5_ROWS.get(substances[each].row_2tp) == row and each != _METHANE_CODE
        ]
        parts: tuple[list[tuple[str, str]], ...] = ([], [])
        for unit in units:
            if mass_t := counted_t(result, unit, codes):
                parts[not makes_energy(unit)].append((unit_title(unit), figures.t_yr(mass_t)))
        cells = (summed(_tonnes(form, row, 3 + n), own, rule) for n, own in enumerate(parts))
        rows.append((str(row), code, str(name), *cells))
    return Table(
        (*_substance_columns(), heading),
        rows,
        title=gettext("Section 5. Emissions by group of sources"),
        sheet=pgettext("form 2-TP", "Section 5"),
    )
