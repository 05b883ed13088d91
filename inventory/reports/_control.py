"""Tables 2.1 and 2.2 of the ПЭК report, and section IV of the ДВОС."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method._control import (
    DVOS_CATEGORY,
    PEK_CATEGORIES,
    Controlled,
    Declared,
    controlled,
    declared,
)
from calculations.method._declaration import SiteFee
from calculations.method.results import SiteResult

from ..wording import figures
from ._working import mass_lines, permit_lines, rate_lines, share_line, source_title, worked
from .content.cells import some_of
from .document import (
    Cell,
    Column,
    Document,
    Paragraph,
    Row,
    Span,
    Table,
    exact_cell,
    fixed_cell,
    g_s_cell,
    t_yr_cell,
)
from .yearly import _unfilled, _unfilled_organisation, missing_figures, yearly_document

_RATIO_DECIMALS = 2
_CLASSES = {1: "I", 2: "II", 3: "III", 4: "IV"}


def pek_title(year: int) -> str:
    return gettext("PEK report for %(year)s: tables 2.1 and 2.2") % {"year": year}


def dvos_title(year: int) -> str:
    return gettext("DVOS, section IV, by the data of %(year)s") % {"year": year}


def pek_document(result: SiteResult) -> Document:
    site = SiteFee(result)
    return yearly_document(
        result,
        pek_title(result.year),
        pek_lacking(site),
        [Paragraph(pek_duty(result), "plain"), *pek_tables(site, list(controlled(site)))],
        landscape=True,
        to_check=_to_check(result),
    )


def dvos_document(result: SiteResult) -> Document:
    site = SiteFee(result)
    return yearly_document(
        result,
        dvos_title(result.year),
        missing_figures(result),
        [Paragraph(dvos_duty(result), "plain"), dvos_table(site, list(declared(site)))],
        landscape=True,
        to_check=_to_check(result),
    )


def _to_check(result: SiteResult) -> list[str]:
    plant = result.plant
    return [*_unfilled_organisation(plant.organisation), *_unfilled(plant.site, "code", "category")]


def _no_category() -> str:
    return gettext("The site has no category, so it is unknown whether this is required.")


def pek_duty(result: SiteResult) -> str:
    category = result.plant.site.category
    if category in PEK_CATEGORIES:
        return gettext(
            "The report is due from sites of categories I to III (law 7-FZ, article 67), in "
            "the form of order 173."
        )
    return (
        gettext("A category IV site files no such report (law 7-FZ, article 67).")
        if category
        else _no_category()
    )


def dvos_duty(result: SiteResult) -> str:
    category = result.plant.site.category
    if category == DVOS_CATEGORY:
        return gettext(
            "A category II site files the declaration for seven years, in the form of order "
            "117, and amends it when its emissions change."
        )
    return (
        gettext("Only category II sites file this declaration (law 7-FZ, article 31.2).")
        if category
        else _no_category()
    )


def pek_lacking(site: SiteFee) -> list[str]:
    messages = missing_figures(site.result)
    if codes := sorted({row.code for row in controlled(site) if row.lacks_norm}):
        text = gettext("No norm in g/s is entered for: %(codes)s.")
        messages.append(text % {"codes": some_of(codes)})
    return messages


def _name(code: str, result: SiteResult) -> str:
    return f"{figures.substance_name(result.reference.substances[code], full=True)} ({code})"


def _norm_lines(row: Controlled | Declared, result: SiteResult) -> list[str]:
    lines = list(permit_lines(row.allowance))
    if row.allowance and row.allowance.permit and row.allowance.is_shared:
        own, whole = row.source.substances[row.code].g_s, result.totals[row.code].g_s
        lines.append(share_line(row.allowance.permit.g_s, own, whole))
    return lines


def pek_tables(site: SiteFee, shown: Sequence[Controlled], first: int = 1) -> list[Table]:
    """A page shows some of the rows, numbered from `first`, and the total of them all."""
    result, every = site.result, list(controlled(site))
    substance = Column(pgettext("yearly forms", "Pollutant"))
    position = Column("№", "center")
    named = (
        Column(pgettext("PEK", "Number"), "center"),
        Column(pgettext("PEK", "Name")),
    )
    codes = sorted({row.code for row in every})
    listed = Table(
        (position, substance),
        [(str(number), _name(code, result)) for number, code in enumerate(codes, 1)],
        title=gettext("Pollutants in the schedule for the control of stationary sources"),
        number="2.1",
        numbered_columns=True,
        notes=[gettext("All the substances that were emitted in the year are listed.")],
    )
    columns = (
        position,
        Span(pgettext("PEK", "Division (site, workshop or other)"), named),
        Span(pgettext("PEK", "Stationary source"), named),
        substance,
        Column(pgettext("PEK", "Norm or temporary amount, g/s")),
        Column(pgettext("PEK", "Actual emission, g/s")),
        Column(pgettext("PEK", "Excess, times (column 8 / column 7)")),
        Column(pgettext("PEK", "Date of sampling"), "center"),
        Column(pgettext("PEK", "Cases of excess")),
        Column(pgettext("PEK", "Note")),
    )
    rows: list[Row] = [[str(n), *_pek_row(row, result)] for n, row in enumerate(shown, first)]
    if rows:
        judged = [row for row in every if row.is_exceeded is not None]
        cases = [f"{source_title(row.source)}: {row.code}" for row in judged if row.is_exceeded]
        total = worked(exact_cell(len(cases) if judged else None, bold=True), *cases)
        label = Cell(pgettext("PEK", "Total"), columns=10, bold=True, align="left")
        rows.append([label, total, ""])
    title = gettext("Results of the control of stationary sources")
    return [listed, Table(columns, rows, title, "2.2", numbered_columns=True, dense=True)]


def _pek_row(row: Controlled, result: SiteResult) -> Row:
    records = [unit.record for unit in row.source.units]
    workshops = dict.fromkeys((each.workshop_number, each.workshop) for each in records)
    note = pgettext("PEK", "calculated")
    if row.sampled_on:
        note = pgettext("PEK", "by measurement")
        if row.sampled_on.year != result.year:
            note = pgettext("PEK", "from an earlier year's measurement")
    rate, norm = g_s_cell(row.g_s), g_s_cell(row.norm_g_s)
    quotient = f"{figures.operand(row.g_s)} / {figures.operand(row.norm_g_s or Decimal(0))}"
    cases = None if row.is_exceeded is None else int(row.is_exceeded)
    return [
        *(
            ", ".join(filter(None, texts)) or figures.MISSING
            for texts in zip(*workshops, strict=True)
        ),
        row.source.number or figures.MISSING,
        (row.source.name or gettext("Exhaust pipe"))
        if row.source.number
        else source_title(row.source),
        _name(row.code, result),
        worked(norm, *_norm_lines(row, result)),
        worked(rate, *rate_lines(row.source, row.code)),
        worked(fixed_cell(row.ratio, _RATIO_DECIMALS, bold=bool(cases)), quotient),
        figures.day(row.sampled_on),
        worked(exact_cell(cases), f"{rate.text} {'>' if cases else '≤'} {norm.text}"),
        note,
    ]


def dvos_table(site: SiteFee, shown: Sequence[Declared], first: int = 1) -> Table:
    result = site.result
    tonnes = (
        Column(pgettext("DVOS", "in all")),
        Column(pgettext("DVOS", "within the norms")),
        Column(pgettext("DVOS", "above the norms")),
    )
    columns = (
        Column(pgettext("yearly forms", "No."), "center"),
        Column(pgettext("yearly forms", "Pollutant")),
        Column(pgettext("DVOS", "Hazard class"), "center"),
        Column(pgettext("DVOS", "Source")),
        Span(
            pgettext("DVOS", "Mass of emissions"),
            (
                Column(pgettext("DVOS", "grams a second")),
                Span(pgettext("DVOS", "tonnes a year"), tonnes),
            ),
        ),
    )
    notes = [
        gettext(
            "The masses are the calculated norms and temporary amounts (order 117, annex 2, "
            "clause 23), or the emissions of %(year)s where those are larger."
        )
        % {"year": result.year}
    ]
    if any(row.allowance is None for row in shown):
        notes.append(
            gettext("Where no permitted amount is entered, the whole mass counts as permitted.")
        )
    return Table(
        columns,
        [[str(n), *_dvos_row(row, result)] for n, row in enumerate(shown, first)],
        title=gettext("Section IV. Mass of emissions to air"),
        numbered_columns=True,
        empty_text=gettext("No such emissions are entered."),
        notes=notes,
        sheet=pgettext("DVOS", "Section IV"),
    )


def _dvos_row(row: Declared, result: SiteResult) -> Row:
    def larger(own: Decimal | None, allowed: Decimal | None) -> str:
        if own is None or allowed is None:
            return ""
        return f"max({figures.operand(own)}; {figures.operand(allowed)})"

    source, code, allowance = row.source, row.code, row.allowance
    total, within = t_yr_cell(row.total_t), t_yr_cell(row.within_t)
    shared_t = (
        allowance.permit.t_yr if allowance and allowance.permit and allowance.is_shared else None
    )
    return [
        _name(code, result),
        _CLASSES.get(result.reference.substances[code].hazard_class or 0, figures.MISSING),
        source_title(source),
        worked(
            g_s_cell(row.g_s),
            larger(source.substances[code].g_s, row.norm_g_s),
            *rate_lines(source, code),
        ),
        worked(
            total,
            larger(row.mass_t, allowance.allowed_t if allowance else None),
            *mass_lines(source, code),
        ),
        worked(
            within,
            *permit_lines(allowance),
            share_line(shared_t, row.mass_t, result.totals[code].t_yr),
        ),
        # Annex 2, clause 7: a dash where there is none.
        worked(t_yr_cell(row.excess_t or None), f"{total.text} − {within.text}"),
    ]
