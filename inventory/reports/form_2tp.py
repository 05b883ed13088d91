"""The worksheet for form 2-ТП (воздух). Reads nothing but its arguments."""

from dataclasses import astuple

from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from calculations.method.form_2tp import (
    DECIMALS,
    OTHER_SUBSTANCES_CODE,
    ROW_CODES,
    TOTAL_ROW,
    Form2TP,
    SpecificSubstance,
    form_2tp,
)
from calculations.method.results import SiteResult

from ..wording import figures
from .document import Cell, Column, Document, Paragraph, Row, Span, Table, fixed_cell, t_yr_cell
from .yearly import missing_figures, yearly_document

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
_MASS_COLUMNS = 6


def form_2tp_document(result: SiteResult) -> Document:
    form = form_2tp(result)
    return yearly_document(
        result,
        gettext("Worksheet for form 2-TP (air) for %(year)s") % {"year": result.year},
        missing_figures(result),
        [
            Paragraph(obligation(form, result), "plain"),
            section_1(form, result),
            section_2(form, result),
            Paragraph(provenance(), "note"),
        ],
    )


def obligation(form: Form2TP, result: SiteResult) -> str:
    """Whether the form must be filed, and why."""
    coefficients = result.reference.coefficients
    rule = gettext(
        "It is due above %(above)s t a year, or from %(hazardous)s t with substances of hazard "
        "class 1 or 2."
    ) % {
        "above": figures.exact(coefficients["form_2tp_required_above_t"]),
        "hazardous": figures.exact(coefficients["form_2tp_hazardous_from_t"]),
    }
    if form.required is None:
        unknown = gettext("Too little is entered to tell whether the form is required.")
        return f"{unknown} {rule}"
    verdict = (
        gettext("The form is required: row 101 is %(total)s t.")
        if form.required
        else gettext("By these emissions the form is not required: row 101 is %(total)s t.")
    ) % {"total": fixed_cell(form.rows[TOTAL_ROW].emitted, DECIMALS).text}
    if form.hazardous_codes:
        codes = {"codes": ", ".join(form.hazardous_codes)}
        rule += " " + gettext("The site emits such substances: %(codes)s.") % codes
    return f"{verdict} {rule}"


def provenance() -> str:
    return gettext(
        "These are the figures to type into the state portal, for stationary sources only. The "
        "rows and thresholds are those of Rosstat order 661 as secondary sources give them, and "
        "the conversion of NO is unverified practice: check them against the form in force."
    )


def section_1(form: Form2TP, result: SiteResult) -> Table:
    columns = (
        Column(pgettext("form 2-TP", "Row"), "center"),
        Column(pgettext("form 2-TP", "Code"), "center"),
        Column(pgettext("form 2-TP", "Pollutants")),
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
    rows: list[Row] = []
    for number, code in ROW_CODES.items():
        masses = astuple(form.rows[number]) if form.rows else (None,) * _MASS_COLUMNS
        bold = number == TOTAL_ROW
        texts = (str(number), code, str(_ROW_NAMES[number]))
        rows.append(
            [
                *(Cell(text, bold=bold) for text in texts),
                *(fixed_cell(mass, DECIMALS, bold=bold) for mass in masses),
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
        Column(pgettext("form 2-TP", "Code"), "center"),
        Column(pgettext("form 2-TP", "Pollutants")),
        Column(pgettext("form 2-TP", "Emitted in the year")),
        Column(pgettext("form 2-TP", "Before rounding, for reference")),
    )
    rows: list[Row] = [
        (
            row.code,
            _name(row, result),
            fixed_cell(row.emitted_t, DECIMALS),
            t_yr_cell(row.unrounded_t),
        )
        for row in form.specific
    ]
    if rows:
        total = Cell(
            gettext("In all (rows 102 + 107 + 108 + 109)"), columns=2, bold=True, align="left"
        )
        rows.append((total, fixed_cell(form.specific_total_t, DECIMALS, bold=True), ""))
    vanishes = any(row.unrounded_t and not row.emitted_t for row in form.specific)
    note = gettext(
        "The form takes three decimals, so a mass below half a kilogram is entered as 0."
    )
    return Table(
        columns,
        rows,
        title=gettext("Section 2. Emissions of specific pollutants, t"),
        empty_text=gettext("No such emissions are entered."),
        notes=[note] if vanishes else [],
        sheet=pgettext("form 2-TP", "Section 2"),
    )


def _name(row: SpecificSubstance, result: SiteResult) -> str:
    substances = [result.reference.substances[code] for code in row.substance_codes]
    if row.code != OTHER_SUBSTANCES_CODE:
        return figures.substance_name(substances[0])
    names = ", ".join(f"{each.code} {figures.substance_name(each)}" for each in substances)
    return gettext("Other substances: %(names)s") % {"names": names}
