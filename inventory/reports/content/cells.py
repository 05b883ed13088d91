"""Cells and phrases that several parts of the report share."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method.plant import EmissionTestData
from calculations.method.results import EngineResult, SiteResult, Source

from ...wording.figures import MISSING, substance_name
from ...wording.findings import finding_place
from ...wording.names import field_label
from ..document import Cell, Column, Row, Span, exact_cell, figure_cell, t_yr_cell

NOT_APPLICABLE = Cell(MISSING, align="center")
REGIME = "1"  # the main one, which has a source's peak
VELOCITY_DECIMALS = 2
FLOW_DECIMALS = 4
TEMP_DECIMALS = 1
DENSITY_DECIMALS = 3
CONCENTRATION_DECIMALS = 3
_MOST_NUMBERS_LISTED = 40


def unknown() -> Cell:
    """For what should be known and is not. A dash is for what does not apply."""
    return Cell(pgettext("report", "n/d"), align="center")


def known(value: Decimal | int | None) -> Cell:
    return unknown() if value is None else exact_cell(value)


def optional(value: Decimal | int | None) -> Cell:
    return NOT_APPLICABLE if value is None else exact_cell(value)


def rounded_cell(value: Decimal | None, decimals: int) -> Cell:
    return unknown() if value is None else figure_cell(value, decimals)


def _gas_cell(source: Source, value: Decimal | None, decimals: int) -> Cell:
    """A figure of the gas at the outlet, which only an organised source must have."""
    if value is None and source.kind != "organised":
        return NOT_APPLICABLE
    return rounded_cell(value, decimals)


def _coordinates(source: Source, result: SiteResult) -> tuple[Decimal | None, ...]:
    """X1, Y1, X2 and Y2, by the axes of the site's map."""
    step = -1 if result.plant.map and result.plant.map.x_is_north else 1
    return *(source.x_m, source.y_m)[::step], *(source.x2_m, source.y2_m)[::step]


def annual(t_yr: Decimal | None, *, bold: bool = False) -> Cell:
    return unknown() if t_yr is None else t_yr_cell(t_yr, bold=bold)


def required(record: object, name: str) -> str:
    """A field's text, or a gap that names the field."""
    gap = gettext("[not given: %(field)s]")
    return getattr(record, name) or gap % {"field": field_label(type(record), name)}


def group(
    before: Sequence[Cell | str], rows: Sequence[Row], after: Sequence[Cell | str] = ()
) -> Iterator[Row]:
    """Rows between cells that span them all."""

    def spanning(cells: Sequence[Cell | str]) -> list[Cell]:
        return [
            replace(cell, rows=len(rows)) if isinstance(cell, Cell) else Cell(cell, rows=len(rows))
            for cell in cells
        ]

    yield (*spanning(before), *rows[0], *spanning(after))
    yield from rows[1:]


def no_figures(result: SiteResult, columns: int) -> list[Row]:
    text = gettext("No emissions are entered for %(year)s") % {"year": result.year}
    return [[Cell(text, columns=columns, align="center")]]


def substance_names(result: SiteResult) -> dict[str, tuple[Cell, Cell]]:
    """The cells of each substance's code and name."""
    return {
        code: (Cell(code), Cell(substance_name(substance)))
        for code, substance in result.reference.substances.items()
    }


def substance_label(result: SiteResult, code: str) -> str:
    return f"{code} {substance_name(result.reference.substances[code])}"


def substance_columns() -> tuple[Column, Column]:
    return Column(pgettext("report", "Code"), "center"), Column(pgettext("report", "Name"))


def substance_span() -> Span:
    return Span(pgettext("report", "Pollutant"), substance_columns())


def workshop_columns() -> tuple[Column, Column, Column]:
    return (
        Column(gettext("Workshop No."), "center"),
        Column(gettext("Workshop name")),
        Column(gettext("Section No."), "center"),
    )


def engine_numbers(engines: Iterable[EngineResult]) -> str:
    return ", ".join(result.engine.number for result in engines)


def tests_used(result: EngineResult) -> list[EmissionTestData]:
    used = [method.tested.test for method in result.methods.values() if method.tested]
    return [test for test in result.engine.tests if any(test is other for other in used)]


def sheets_worksheet() -> str:
    return pgettext("report", "Calculations")


def some_of(names: Sequence[str]) -> str:
    text, more = ", ".join(names[:_MOST_NUMBERS_LISTED]), len(names) - _MOST_NUMBERS_LISTED
    return (
        gettext("%(listed)s and %(more)s more") % {"listed": text, "more": more}
        if more > 0
        else text
    )


def incomplete_notes(result: SiteResult) -> list[str]:
    if result.complete:
        return []
    lacking = list(dict.fromkeys(map(finding_place, result.gaps)))
    text = gettext("The totals are incomplete. The year's emissions are unknown for: %(sources)s.")
    return [text % {"sources": some_of(lacking)}]


def total_label(complete: bool) -> str:
    return gettext("Total") if complete else gettext("Total (data are incomplete)")
