"""On an engine's sheet: what each test read, and how that became g/h at every load."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from calculations.method import cycles
from calculations.method.plant import EmissionTestData, ModeData
from calculations.method.results import EngineResult, SiteResult
from calculations.method.tested import TestedEmission

from ...wording import working
from ...wording.emission_tests import mode_label
from ...wording.figures import intermediate, step_formula
from ..document import Cell, Column, Row, Table, exact_cell
from ..protocol_tables import reading_cell, reading_column
from .cells import group, optional, sheets_worksheet, tests_used

_FLOWS = ("fuel_kg_h", "air_kg_h", "exhaust_nm3_h", "o2_pct")


def tables(engine: EngineResult, result: SiteResult) -> Iterator[Table]:
    for test in tests_used(engine):
        uses = {
            pollutant: method.tested
            for pollutant, method in engine.methods.items()
            if method.tested and method.tested.test is test
        }
        yield _readings_table(engine, test, list(uses), result)
        yield _rates_table(engine, uses)


def _readings_table(
    engine: EngineResult, test: EmissionTestData, pollutants: list[str], result: SiteResult
) -> Table:
    flows = [name for name in _FLOWS if any(getattr(m, name) is not None for m in test.modes)]
    cycle = result.reference.cycles.get(test.cycle)
    weights = cycle.weights if cycle and cycles.is_weighted(test, cycle) else {}

    def row(number: int, mode: ModeData) -> Row:
        return (
            str(number),
            exact_cell(mode.power_kw),
            *([exact_cell(weights[number])] if weights else []),
            *(optional(getattr(mode, name)) for name in flows),
            *(reading_cell(test, mode, pollutant) for pollutant in pollutants),
        )

    about = [f"{capfirst(working.emission_test_title(test))}."]
    if test.cycle:
        about.append(gettext("Test cycle %(cycle)s.") % {"cycle": test.cycle})
    return Table(
        (
            Column(mode_label("mode"), "center"),
            Column(mode_label("power_kw")),
            *([Column(gettext("Weight w"))] if weights else []),
            *(Column(mode_label(name)) for name in flows),
            *(reading_column(test, pollutant) for pollutant in pollutants),
        ),
        [row(number, mode) for number, mode in cycles.numbered(test)],
        gettext("Engine %(number)s: the test's readings") % {"number": engine.engine.number},
        notes=[" ".join([*about, working.why_chosen(test)])],
        dense=True,
        sheet=sheets_worksheet(),
    )


def _rate_cell(g_h: Decimal) -> Cell:
    return Cell(intermediate(g_h), g_h)


def _rates_table(engine: EngineResult, uses: dict[str, TestedEmission]) -> Table:
    rows: list[Row] = []
    alike: dict[str, list[str]] = {}
    for pollutant, tested in uses.items():
        rates = [
            (
                exact_cell(point.power_kw),
                basis,
                step_formula(point.g_h),
                _rate_cell(point.g_h.value),
            )
            for basis, points in (
                (pgettext("report", "test"), tested.curve.points),
                (gettext("test at another speed"), tested.off_curve),
                (pgettext("report", "load curve"), working.untested_loads(tested)),
            )
            for point in points
        ]
        rows += group([pollutant], rates)
        alike.setdefault(" ".join(working.rate_steps(engine, pollutant)), []).append(pollutant)
    return Table(
        (
            Column(pgettext("report", "Symbol"), "center"),
            Column(mode_label("power_kw")),
            Column(pgettext("report", "Basis")),
            Column(pgettext("report", "Working")),
            Column(gettext("m, g/h")),
        ),
        rows,
        gettext("Engine %(number)s: emission at each load") % {"number": engine.engine.number},
        notes=[f"{', '.join(pollutants)}: {steps}" for steps, pollutants in alike.items()],
        dense=True,
        sheet=sheets_worksheet(),
    )
