"""A site's emission fee. Reads nothing but its arguments."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method._charges import Tariff
from calculations.method._declaration import SiteFee
from calculations.method.fees import Fee, FeeLine, estimate_fee, project_fee
from calculations.method.reference import FeeRateData
from calculations.method.results import SiteResult

from ..wording import figures
from ._declaration import unentered_advances, unpriced
from ._fee_section import charge_formulas, section_1
from ._fee_summary import advances_table, summary_tables
from ._working import roubles, source_title, substance_title, summed, worked
from .document import (
    Block,
    Cell,
    Column,
    Document,
    Drawing,
    Label,
    Line,
    Row,
    Shape,
    Span,
    Table,
    exact_cell,
    t_yr_cell,
)
from .yearly import missing_figures, yearly_document

__all__ = [
    "fee_document",
    "fee_table",
    "gaps",
    "projection_chart",
    "projection_table",
    "roubles",
    "working_table",
]

_CHART_WIDTH_MM, _BAR_PITCH_MM, _BAR_HEIGHT_MM = 120, 7, 4.5
_BARS_LEFT_MM, _LONGEST_BAR_MM = 12, 80
_BAR_COLOUR = "#0f5c4d"


def fee_document(result: SiteResult, previous_rub: Decimal | None = None) -> Document:
    """`previous_rub` is what was due for the year before, for the advances."""
    site, fee, projection = SiteFee(result, previous_rub), estimate_fee(result), project_fee(result)
    blocks: list[Block] = [
        section_1(site),
        *summary_tables([site]),
        advances_table([site]),
        fee_table(fee, result),
        working_table(fee, result),
        projection_table(projection, result),
    ]
    if chart := projection_chart(projection):
        blocks.append(chart)
    title = gettext("The site's emission fee for %(year)s") % {"year": result.year}
    warnings = [*missing_figures(result), *gaps(fee)]
    return yearly_document(
        result, title, warnings, blocks, landscape=True, to_check=unentered_advances(site)
    )


def gaps(fee: Fee) -> list[str]:
    """What keeps a known mass from being priced."""
    return unpriced(fee.rows, fee.year)


def _substance_column() -> Column:
    return Column(pgettext("fee", "Pollutant"))


def _amount(line: FeeLine) -> Cell:
    words = {
        "no-rate": pgettext("fee", "no rate"),
        "no-category": pgettext("fee", "no category"),
    }
    if line.lacking in words:
        return Cell(words[line.lacking], align="right")
    amount = roubles(line.rub)
    rule = gettext("Each source's amounts are rounded to kopecks before they are added up.")
    return (
        worked(amount, f"{figures.formula(line.formula)} ≈ {amount.text}", rule)
        if line.formula
        else amount
    )


def _total(fee: Fee) -> Cell:
    parts = ((line.code, roubles(line.rub).text) for line in fee.lines)
    return summed(roubles(fee.total_rub, bold=True), parts)


def _by_source(fee: Fee, line: FeeLine) -> tuple[Cell, Cell, Cell]:
    """The mass emitted, that permitted and the excess."""
    rows = [(source_title(row.source), row) for row in fee.rows if row.code == line.code]
    permitted = ((name, figures.t_yr(r.allowance.norm_t)) for name, r in rows if r.allowance)
    over = (
        (name, figures.t_yr(row.tonnes.temporary + row.tonnes.excess))
        for name, row in rows
        if row.tonnes
    )
    return (
        summed(t_yr_cell(line.mass_t), ((name, figures.t_yr(row.mass_t)) for name, row in rows)),
        summed(exact_cell(line.permit.t_yr if line.permit else None), permitted),
        summed(t_yr_cell(line.excess_t), over),
    )


def _total_label(fees: Sequence[Fee], columns: int = 1) -> Cell:
    whole = all(fee.complete for fee in fees)
    text = gettext("Total") if whole else pgettext("fee", "Total of what is known")
    return Cell(text, columns=columns, bold=True)


def fee_table(fee: Fee, result: SiteResult) -> Table:
    masses = (
        Column(pgettext("fee", "emitted")),
        Column(pgettext("fee", "permitted")),
        Column(pgettext("fee", "excess")),
    )
    columns = (
        _substance_column(),
        Span(pgettext("fee", "Mass, t"), masses),
        Column(pgettext("fee", "Rate, roubles/t")),
        Column(pgettext("fee", "Index")),
        Column(pgettext("fee", "Fee, roubles")),
    )
    rows: list[Row] = [
        (
            substance_title(line.code, result),
            *_by_source(fee, line),
            worked(exact_cell(line.rate.rub_per_t if line.rate else None), _origin(line.rate)),
            worked(exact_cell(line.rate.index if line.rate else None), _origin(line.rate)),
            _amount(line),
        )
        for line in fee.lines
    ]
    if rows:
        rows.append((_total_label([fee], len(rows[0]) - 1), _total(fee)))
    return Table(
        columns,
        rows,
        title=gettext("Fee by substance"),
        empty_text=gettext("No such emissions are entered."),
        sheet=gettext("Fee"),
    )


def _origin(rate: FeeRateData | None) -> str:
    return (rate and rate.source) or gettext("not given")


def working_table(fee: Fee, result: SiteResult) -> Table:
    tariff = Tariff(result, fee.year)
    rows: list[Row] = [
        (
            source_title(row.source),
            substance_title(row.code, result),
            "\n".join(filter(None, charge_formulas(row, tariff))) or figures.MISSING,
        )
        for row in fee.rows
        if row.code in tariff.rates
    ]
    return Table(
        (
            Column(pgettext("yearly forms", "Source")),
            _substance_column(),
            Column(pgettext("fee", "Calculation, roubles")),
        ),
        rows,
        title=gettext("Calculation and sources of the rates"),
        empty_text=gettext("No rate applies."),
        notes=_origins([fee]),
        sheet=pgettext("fee", "Calculation"),
    )


def _origins(fees: Sequence[Fee]) -> list[str]:
    years_by_origin: dict[str, dict[str, None]] = defaultdict(dict)
    for fee in fees:
        for line in fee.lines:
            if line.rate:
                years_by_origin[_origin(line.rate)][str(fee.year)] = None
    return [
        gettext("Rates for %(years)s: %(source)s.") % {"years": ", ".join(years), "source": origin}
        for origin, years in years_by_origin.items()
    ]


def projection_table(projection: Sequence[Fee], result: SiteResult) -> Table:
    rows: list[Row] = [
        (substance_title(lines[0].code, result), *map(_amount, lines))
        for lines in zip(*(fee.lines for fee in projection), strict=True)
    ]
    if rows:
        rows.append((_total_label(projection), *map(_total, projection)))
    return Table(
        (_substance_column(), *(Column(str(fee.year)) for fee in projection)),
        rows,
        title=gettext("The emissions of %(year)s at the published rates, roubles")
        % {"year": result.year},
        empty_text=gettext("No rate applies."),
        notes=_origins(projection),
        sheet=pgettext("fee", "Projection"),
    )


def projection_chart(projection: Sequence[Fee]) -> Drawing | None:
    """A bar for each year. None where there is nothing to compare."""
    highest = max((fee.total_rub or Decimal(0) for fee in projection), default=Decimal(0))
    if len(projection) < 2 or not highest:
        return None
    shapes: list[Shape] = []
    for index, fee in enumerate(projection):
        top = index * _BAR_PITCH_MM + 1
        bottom = top + _BAR_HEIGHT_MM
        right = _BARS_LEFT_MM + _LONGEST_BAR_MM * float((fee.total_rub or 0) / highest)
        corners = [(_BARS_LEFT_MM, top), (right, top), (right, bottom), (_BARS_LEFT_MM, bottom)]
        at_least = "≥ " if fee.total_rub is not None and not fee.complete else ""
        shapes += [
            Label((0, bottom - 1), str(fee.year)),
            Line(corners, colour=_BAR_COLOUR, fill=_BAR_COLOUR),
            Label((right + 2, bottom - 1), at_least + roubles(fee.total_rub).text),
        ]
    height_mm = len(projection) * _BAR_PITCH_MM
    return Drawing(_CHART_WIDTH_MM, height_mm, shapes, gettext("The fee by year, roubles"))
