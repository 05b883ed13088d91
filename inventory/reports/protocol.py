"""The protocol of one emission test. Reads nothing but its arguments."""

from collections.abc import Iterator

from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method import cycles
from calculations.method.plant import EmissionTestData, EngineData, Plant
from calculations.method.reference import Reference

from ..wording.emission_tests import missing_readings, mode_warnings, no_result_reason
from ..wording.emission_working import working_lines
from ..wording.figures import day, exact
from ..wording.names import engine_title, field_label
from . import protocol_tables as tables
from .document import Block, Document, Facts, Heading, Paragraph, Section, Signature
from .load_chart import chart_legend, load_chart

_CHARTS_IN_A_ROW = 2


def protocol_document(
    plant: Plant, engine: EngineData, test: EmissionTestData, reference: Reference
) -> Document:
    blocks = [
        Facts([*_subject(plant, engine), *tables.emission_test_facts(test, reference).items]),
        *_result(engine, test, reference),
        tables.modes_table(engine, test, reference),
        tables.readings_table(test),
        *tables.emission_tables(test),
        *_charts(test, reference),
        *_working(test, reference),
        Signature(gettext("Prepared by")),
    ]
    measured = test.kind == "measurement"
    return Document(
        gettext("Emission test protocol") if measured else gettext("Emissions by the maker's data"),
        [Section("", blocks)],
        footer=gettext("Engine %(number)s") % {"number": engine.number} + f", {day(test.date)}",
        author=plant.organisation.name if plant.organisation else "",
    )


def _subject(plant: Plant, engine: EngineData) -> Iterator[tuple[str, str]]:
    if plant.organisation:
        yield gettext("Organisation"), plant.organisation.name
    yield gettext("Site"), plant.site.name
    yield gettext("Engine tested"), engine_title(engine)
    for name in ("model", "stack", "rated_power_kw", "speed_rpm"):
        if value := getattr(engine, name):
            text = value if isinstance(value, str) else exact(value)
            yield capfirst(field_label(EngineData, name)), text


def _result(engine: EngineData, test: EmissionTestData, reference: Reference) -> Iterator[Block]:
    yield tables.weighted_table(engine, test, reference) or Paragraph(no_result_reason(test))
    if warnings := [*mode_warnings(engine, test, reference), *missing_readings(test)]:
        yield Heading(gettext("Warnings about the test"))
        yield from (Paragraph(warning, "plain") for warning in warnings)


def _charts(test: EmissionTestData, reference: Reference) -> Iterator[Block]:
    cycle, pollutants = reference.cycles.get(test.cycle), cycles.pollutants_read(test)
    yield Heading(gettext("Emissions against load"))
    for first in range(0, len(pollutants), _CHARTS_IN_A_ROW):
        yield load_chart(test, cycle, pollutants[first : first + _CHARTS_IN_A_ROW])
    yield Paragraph(chart_legend(test, cycle), "note")


def _working(test: EmissionTestData, reference: Reference) -> Iterator[Block]:
    if lines := list(working_lines(test, reference)):
        yield Heading(gettext("How the figures were calculated"))
        yield from (Paragraph(line, "plain") for line in lines)
