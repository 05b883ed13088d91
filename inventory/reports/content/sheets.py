"""Section 5: the formulas, once, and a calculation sheet for each engine."""

from collections.abc import Iterator
from itertools import zip_longest

from django.utils.translation import gettext, pgettext

from calculations.method.results import EngineResult, SiteResult

from ...wording import working
from ...wording.figures import g_s_formula, t_yr_formula
from ...wording.names import engine_title
from ..document import Block, Column, Heading, Paragraph, Row, Span, Table, g_s_cell
from . import _tank_sheets, formulas, sheet_tests
from .cells import annual, required, sheets_worksheet, substance_label, unknown
from .site import no_engines

_MOST_SHEETS_IN_CONTENTS = 15


def blocks(result: SiteResult) -> Iterator[Block]:
    if result.engines:
        yield Heading(gettext("Formulas for the diesel engines"), listed=True)
        yield from formulas.paragraphs(result)
        listed = len(result.engines) <= _MOST_SHEETS_IN_CONTENTS
        if not listed:
            yield Heading(gettext("Calculation sheets of the engines"), listed=True)
        for engine in result.engines:
            yield Heading(engine_title(engine.engine), listed)
            yield from _sheet(engine, result)
    else:
        yield Paragraph(f"{no_engines(result)}.")
    yield from _tank_sheets.blocks(result)
    if others := [o for o in (*result.other_sources, *result.mobile_sources) if not o.source.tank]:
        yield Heading(gettext("Sources calculated separately"), listed=True)
        yield Table(
            (
                Column(gettext("Stack No."), "center"),
                Column(gettext("Name of source")),
                Column(gettext("Reference to the method of calculation")),
            ),
            [(o.source.number, o.source.name, required(o.source, "method")) for o in others],
            sheet=gettext("Other sources"),
        )


def _inputs_table(engine: EngineResult) -> Table:
    """Labels with their values, two to a row."""
    items = working.engine_inputs(engine.engine)
    half = (len(items) + 1) // 2
    pairs = zip_longest(items[:half], items[half:], fillvalue=("", ""))
    rows = [(*left, *right) for left, right in pairs] if len(items) > 1 else items
    return Table([Column("")] * len(rows[0]), rows, dense=True, sheet=sheets_worksheet())


def _sheet(engine: EngineResult, result: SiteResult) -> Iterator[Block]:
    yield _inputs_table(engine)
    yield Paragraph("\n".join(working.engine_steps(engine, result)), "plain")
    from_tests = list(sheet_tests.tables(engine, result))
    yield from from_tests
    number = {"number": engine.engine.number}
    pollutant, factors = (
        Column(pgettext("report", "Pollutant")),
        Column(pgettext("report", "Factors")),
    )
    rows: list[Row] = []
    for code, mass in engine.substances.items():
        lines = working.substance_working(engine, code, result)
        peak = lines.peak_formula, g_s_cell(mass.g_s)
        year = lines.annual_formula or unknown(), annual(mass.t_yr)
        rows.append((substance_label(result, code), lines.factors, *peak, *year))
    title = gettext("Engine %(number)s: emissions into the air") % number if from_tests else ""
    yield Table(
        (pollutant, factors, *mass_columns()), rows, title, dense=True, sheet=sheets_worksheet()
    )
    if before_cleaning := list(_before_cleaning(engine, result)):
        title = gettext("Engine %(number)s: before cleaning, for table 3.1") % number
        yield Table(
            (pollutant, *mass_columns()),
            before_cleaning,
            title,
            dense=True,
            sheet=sheets_worksheet(),
        )


def _before_cleaning(engine: EngineResult, result: SiteResult) -> Iterator[Row]:
    for code, worked in engine.formulas.items():
        if engine.methods[result.reference.substances[code].pollutant].left_by_devices:
            mass, year = engine.substances[code], worked.generated_t_yr
            yield (
                substance_label(result, code),
                *(g_s_formula(worked.generated_g_s), g_s_cell(mass.generated_g_s)),
                *(t_yr_formula(year) if year else unknown(), annual(mass.generated_t_yr)),
            )


def mass_columns() -> tuple[Span, Span]:
    working_column = Column(pgettext("report", "Working"))
    return (
        Span(gettext("Peak emission M"), (working_column, Column(gettext("g/s")))),
        Span(gettext("Annual emission W"), (working_column, Column(gettext("t/yr")))),
    )
