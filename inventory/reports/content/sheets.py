"""Section 5: the formulas, once, and a calculation sheet for each engine."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext, pgettext

from calculations.method.results import EngineResult, SiteResult

from ...wording import working
from ...wording.figures import exact, formula
from ...wording.names import engine_title
from ..document import Block, Column, Heading, Paragraph, Row, Span, Table, g_s_cell
from .cells import annual, required, substance_label, unknown
from .site import no_engines

_MOST_SHEETS_IN_CONTENTS = 15


def blocks(result: SiteResult) -> Iterator[Block]:
    if result.engines:
        yield Heading(gettext("Formulas for the diesel engines"), listed=True)
        yield from _formulas(result)
        listed = len(result.engines) <= _MOST_SHEETS_IN_CONTENTS
        if not listed:
            yield Heading(gettext("Calculation sheets of the engines"), listed=True)
        for engine in result.engines:
            yield Heading(engine_title(engine.engine), listed)
            yield from _sheet(engine, result)
    else:
        yield Paragraph(f"{no_engines(result)}.")
    if others := (*result.other_sources, *result.mobile_sources):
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


def _formulas(result: SiteResult) -> Iterator[Paragraph]:
    coefficients = {key: exact(value) for key, value in result.reference.coefficients.items()}
    engines = result.engines
    yield Paragraph(
        gettext(
            "From the average factors, the peak emission M in g/s and the annual emission W in "
            "t/yr are (clause 4.3):"
        )
    )
    yield Paragraph("M = e · P / 3600;     W = q · G / 1000", "formula")
    yield Paragraph(
        gettext(
            "Here e is in g/kWh, from table 1 of the standard or from table 2 after a major "
            "overhaul; q is in g/kg of fuel, from table 3 or 4; P is the operating power in kW, or "
            "the rated power where none is documented; G is the year's fuel in tonnes."
        )
    )
    if any(method.tested for engine in engines for method in engine.methods.values()):
        yield Paragraph(
            gettext(
                "From a test, with m the emission in g/h at a load, T the hours, w the weights of "
                "the cycle's modes and B their fuel flow in kg/h:"
            )
        )
        yield Paragraph(
            "M = max(m) / 3600;     W = Σ(m · T) / 1000000;\n"
            "W = Σ(w · m) / Σ(w · B) · G / 1000;     W = Σ(w · m) · T / 1000000",
            "formula",
        )
    further = [
        (
            any(e.engine.foreign_reduction for e in engines),
            gettext("the divisor for a foreign engine"),
        ),
        (any(e.credit.fuel_measures for e in engines), gettext("(1 − η) of a fuel measure")),
        (any(e.short_run for e in engines), gettext("the share for short runs")),
        (True, gettext("the share of 0301 or 0304 in NOx")),
        (any(e.credit.devices for e in engines), gettext("(1 − η) of the gas cleaning")),
    ]
    yield Paragraph(
        gettext(
            "On a sheet, these follow the formula where they apply: %(factors)s. Section 2 "
            "gives the rules."
        )
        % {"factors": "; ".join(text for used, text in further if used)}
    )
    if any(engine.exhaust and engine.exhaust.estimate for engine in engines):
        yield Paragraph(
            gettext(
                "An undocumented exhaust flow Q in m³/s is estimated from the specific fuel "
                "consumption b in g/kWh and the temperature t in °C:"
            )
        )
        temperature = "(t + 273)" if result.plant.site.flow_convention == "customary" else "t"
        mass, density = coefficients["exhaust_mass_factor"], coefficients["exhaust_density_kg_m3"]
        yield Paragraph(f"Q = {mass} · b · P / ({density} / (1 + {temperature} / 273))", "formula")


def _sheet(engine: EngineResult, result: SiteResult) -> Iterator[Block]:
    inputs = "; ".join(f"{label}: {value}" for label, value in working.engine_inputs(engine.engine))
    yield Paragraph("\n".join([f"{inputs}.", *working.engine_steps(engine, result)]), "plain")
    for name in engine.methods:
        if steps := working.pollutant_steps(engine, name):  # each load's rate on a line of its own
            yield Paragraph(re.sub(r"(?<=[:;]) (?=m\()", "\n", "\n".join(steps)), "note")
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
    yield Table((pollutant, factors, *mass_columns()), rows, dense=True, sheet=_sheet_name())
    if before_cleaning := list(_before_cleaning(engine, result)):
        title = gettext("Before cleaning, for table 3.1")
        yield Table(
            (pollutant, *mass_columns()), before_cleaning, title, dense=True, sheet=_sheet_name()
        )


def _before_cleaning(engine: EngineResult, result: SiteResult) -> Iterator[Row]:
    for code, formulas in engine.formulas.items():
        if engine.methods[result.reference.substances[code].pollutant].left_by_devices:
            mass, year = engine.substances[code], formulas.generated_t_yr
            yield (
                substance_label(result, code),
                *(formula(formulas.generated_g_s), g_s_cell(mass.generated_g_s)),
                *(formula(year) if year else unknown(), annual(mass.generated_t_yr)),
            )


def mass_columns() -> tuple[Span, Span]:
    working_column = Column(pgettext("report", "Working"))
    return (
        Span(gettext("Peak emission M"), (working_column, Column(gettext("g/s")))),
        Span(gettext("Annual emission W"), (working_column, Column(gettext("t/yr")))),
    )


def _sheet_name() -> str:
    return pgettext("report", "Calculations")
