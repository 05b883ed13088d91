"""The emission fee estimate. Reads nothing but its arguments."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method.fees import KOPECK_DECIMALS, Fee, FeeLine, estimate_fee, project_fee
from calculations.method.results import SiteResult
from calculations.models import Mark

from ..wording import figures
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
    fixed_cell,
    t_yr_cell,
)
from .yearly import missing_figures, yearly_document

_CHART_WIDTH_MM, _BAR_PITCH_MM, _BAR_HEIGHT_MM = 120, 7, 4.5
_BARS_LEFT_MM, _LONGEST_BAR_MM = 12, 80
_BAR_COLOUR = "#0f5c4d"


def fee_document(result: SiteResult) -> Document:
    fee, projection = estimate_fee(result), project_fee(result)
    blocks: list[Block] = [
        fee_table(fee, result),
        working_table(fee, result),
        projection_table(projection, result),
    ]
    if chart := projection_chart(projection):
        blocks.append(chart)
    title = gettext("Estimate of the emission fee for %(year)s") % {"year": result.year}
    return yearly_document(result, title, [*missing_figures(result), *gaps(fee)], blocks)


def roubles(value: Decimal | None, *, bold: bool = False) -> Cell:
    return fixed_cell(value, KOPECK_DECIMALS, bold=bold)


def gaps(fee: Fee) -> list[str]:
    """What keeps a known mass from being priced."""
    messages = {
        "no-rate": gettext("Not counted, as they have no rate for %(year)s: %(codes)s."),
        "no-category": gettext(
            "Not counted, as the excess over the permitted amount cannot be priced without the "
            "site's category: %(codes)s."
        ),
    }
    return [
        message % {"year": fee.year, "codes": ", ".join(codes)}
        for lacking, message in messages.items()
        if (codes := [line.code for line in fee.lines if line.lacking == lacking])
    ]


def _rules(fee: Fee, result: SiteResult) -> Iterator[str]:
    """The rules that were applied to this site."""
    yield gettext(
        "The fee is tonnes × rate × index, from unrounded masses of stationary sources, with each "
        "substance rounded to kopecks. This is an estimate, not a declaration."
    )
    category = result.plant.site.category
    if fee.category_multiplier is not None:
        yield gettext(
            "At a category IV site the fee is multiplied by %(factor)s (unverified practice)."
        ) % {"factor": figures.exact(fee.category_multiplier)}
    elif fee.excess_multiplier is None:
        yield gettext(
            "The site has no category. It is charged as one of categories I to III; category IV "
            "would change the fee."
        )
    else:
        yield gettext(
            "At a category %(category)s site, mass above the permitted amount is charged "
            "× %(factor)s (unverified practice)."
        ) % {"category": category, "factor": figures.exact(fee.excess_multiplier)}
    if fee.category_multiplier is None and any(line.permit is None for line in fee.lines):
        yield gettext("Where no permitted amount is entered, the whole mass counts as permitted.")
    if fee.territory_multiplier is not None:
        yield gettext(
            "In a specially protected territory the fee is multiplied by %(factor)s "
            "(unverified practice)."
        ) % {"factor": figures.exact(fee.territory_multiplier)}


def _substance(code: str, result: SiteResult) -> str:
    return f"{code} {figures.substance_name(result.reference.substances[code])}"


def _substance_column() -> Column:
    return Column(pgettext("fee", "Pollutant"))


def _amount(line: FeeLine) -> Cell:
    words = {
        "no-rate": pgettext("fee", "no rate"),
        "no-category": pgettext("fee", "no category"),
    }
    return Cell(words[line.lacking], align="right") if line.lacking in words else roubles(line.rub)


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
            _substance(line.code, result),
            t_yr_cell(line.mass_t),
            exact_cell(line.permit.t_yr if line.permit else None),
            t_yr_cell(line.excess_t),
            exact_cell(line.rate.rub_per_t if line.rate else None),
            exact_cell(line.rate.index if line.rate else None),
            _amount(line),
        )
        for line in fee.lines
    ]
    if rows:
        rows.append((_total_label([fee], len(rows[0]) - 1), roubles(fee.total_rub, bold=True)))
    return Table(
        columns,
        rows,
        title=gettext("Fee by substance"),
        empty_text=gettext("No such emissions are entered."),
        notes=list(_rules(fee, result)),
        sheet=gettext("Fee"),
    )


def _origin(line: FeeLine) -> str:
    assert line.rate is not None
    return f"{line.rate.source or gettext('not given')} ({Mark(line.rate.mark).label})"


def working_table(fee: Fee, result: SiteResult) -> Table:
    rows: list[Row] = [
        (
            _substance(line.code, result),
            f"{figures.formula(line.formula)} = {roubles(line.rub).text}"
            if line.formula
            else figures.MISSING,
            _origin(line),
        )
        for line in fee.lines
        if line.rate
    ]
    return Table(
        (
            _substance_column(),
            Column(pgettext("fee", "Calculation, roubles")),
            Column(pgettext("fee", "Source of the rate")),
        ),
        rows,
        title=gettext("Calculation and sources of the rates"),
        empty_text=gettext("No rate applies."),
        sheet=pgettext("fee", "Calculation"),
    )


def projection_table(projection: Sequence[Fee], result: SiteResult) -> Table:
    rows: list[Row] = [
        (_substance(lines[0].code, result), *map(_amount, lines))
        for lines in zip(*(fee.lines for fee in projection), strict=True)
    ]
    if rows:
        totals = (roubles(fee.total_rub, bold=True) for fee in projection)
        rows.append((_total_label(projection), *totals))
    years_by_origin: dict[str, dict[str, None]] = defaultdict(dict)
    for fee in projection:
        for line in fee.lines:
            if line.rate:
                years_by_origin[_origin(line)][str(fee.year)] = None
    return Table(
        (_substance_column(), *(Column(str(fee.year)) for fee in projection)),
        rows,
        title=gettext("The emissions of %(year)s at the published rates, roubles")
        % {"year": result.year},
        empty_text=gettext("No rate applies."),
        notes=[
            gettext("Rates for %(years)s: %(source)s.")
            % {"years": ", ".join(years), "source": origin}
            for origin, years in years_by_origin.items()
        ],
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
