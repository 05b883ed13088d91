"""The end of section 5: how the engines' figures become those of the stacks and the site."""

from collections.abc import Iterator
from decimal import Decimal
from operator import attrgetter

from django.utils.translation import gettext, pgettext

from calculations.method import run_groups
from calculations.method.plant import StackData
from calculations.method.printing import significant
from calculations.method.results import SiteResult, StackResult
from calculations.method.terms import added

from ...wording.figures import equation, exact, g_s_formula, step_formula, t_yr_formula
from ..document import Block, Cell, Column, Heading, Paragraph, Row, Table, exact_cell, g_s_cell
from .cells import (
    CONCENTRATION_DECIMALS,
    NOT_APPLICABLE,
    VELOCITY_DECIMALS,
    annual,
    engine_numbers,
    group,
    known,
    rounded_cell,
    substance_label,
    unknown,
)
from .sheets import mass_columns
from .units import no_fuel


def blocks(result: SiteResult) -> Iterator[Block]:
    if not result.totals:
        return
    yield Heading(gettext("Gas flow, velocity and concentration"), listed=True)
    yield Paragraph(
        gettext(
            "A stack's flow Q in m³/s is the sum over its engines that run at once, and its "
            "temperature t in °C is their mean weighted by normal flow. With the diameter D in "
            "metres, the normal flow Qn, the velocity v, the concentration C and the density ρ of "
            "table 3.2 are:"
        )
    )
    density = exact(result.reference.coefficients["exhaust_density_kg_m3"])
    yield Paragraph(
        "Qn = Q · 273 / (273 + t);     v = Q / (π · D² / 4);\n"
        f"C = 1000 · M / Qn;     ρ = {density} / (1 + t / 273)",
        "formula",
    )
    if any(source.mouth_length_m for source in result.sources):
        yield Paragraph(
            gettext("For a rectangular outlet, v is Q over its length times its width.")
        )
    if result.stacks:
        yield Paragraph(
            gettext(
                "C is what a sample of the running exhaust would show: here M is not lowered for "
                "short runs, and Qn is that of the engines that give this M."
            )
        )
        yield _flows_table(result)
    if rows := list(_concentration_rows(result)):
        yield _concentrations_table(rows)
    yield Heading(gettext("Totals of the stacks and the site"), listed=True)
    yield Paragraph(
        gettext(
            "A stack with one engine has that engine's emissions. The site's annual emission is "
            "the sum of column 25 of table 3.2."
        )
    )
    groups = [each for each in run_groups.run_groups(result) if each.name]
    if groups:
        yield Paragraph(
            gettext(
                "In a run group (table 1.2) only the largest peak emissions are added up, as many "
                "as there are engines running at once. A stack's total applies this to its own "
                "engines and the site's total to all of them, so the site's g/s can be less than "
                "the sum over the stacks."
            )
        )
    if replaced := len(run_groups.line_ups(result, result.engines)) > 1:
        yield Paragraph(
            gettext(
                "Some engines were retired before others were commissioned. Only the peak "
                "emissions of engines in service at one time are added up, and the largest such "
                "sum is taken."
            )
        )
    elif not groups:
        yield Paragraph(
            gettext(
                "All the sources are taken to run at once, so the site's peak emission is the sum "
                "of column 23 of table 3.2 in regime 1."
            )
        )
    yield from (_stack_table(stack, result) for stack in result.stacks if len(stack.engines) > 1)
    if groups:
        yield _groups_table(groups, result)
    if groups or replaced:
        yield _site_table(result, name_engines=replaced)


def _operand_cell(value: Decimal) -> Cell:
    """With as many digits as a later formula needs of it."""
    return exact_cell(significant(value, 6))


def _mouth(stack: StackData) -> Cell:
    if stack.mouth_length_m:
        return Cell(f"{exact(stack.mouth_length_m)} × {exact(stack.mouth_width_m)}", align="right")
    return known(stack.diameter_m)


def _flows_table(result: SiteResult) -> Table:
    def row(stack: StackResult) -> Row:
        counted, gas = run_groups.flowing_together(result, stack.engines), stack.gas
        streams = [engine.exhaust.gas.flow_m3_s for engine in counted if engine.exhaust]
        values: list[Cell] = [unknown()] * 3
        if gas:
            values = list(map(_operand_cell, (gas.flow_m3_s, gas.temp_c, gas.normal_flow_m3_s)))
            if len(streams) > 1:
                values[0] = Cell(equation(added(streams)), align="right")
        velocity = rounded_cell(stack.velocity_m_s, VELOCITY_DECIMALS)
        return (
            stack.stack.number,
            engine_numbers(counted),
            *values,
            _mouth(stack.stack),
            velocity,
        )

    return Table(
        (
            Column(gettext("Stack No."), "center"),
            Column(gettext("Engines counted")),
            Column(gettext("Q, m³/s")),
            Column("t, °C"),
            Column(gettext("Qn, m³/s")),
            Column(gettext("D, m")),
            Column(gettext("v, m/s")),
        ),
        [row(stack) for stack in result.stacks],
        sheet=pgettext("report", "Flows"),
    )


def _concentration_rows(result: SiteResult) -> Iterator[Row]:
    """Only where C does not follow from the stack's own M and Qn."""
    for source in filter(attrgetter("engines"), result.sources):
        rows: list[Row] = []
        for code, mass in source.substances.items():
            mg_nm3 = source.mg_nm3[code]
            plain = source.gas.concentration_mg_m3(mass.g_s) if source.gas else None
            if mg_nm3 is None or (plain and significant(plain, 12) == significant(mg_nm3, 12)):
                continue
            counted, worked = run_groups.concentration(result, source.engines, code)
            if worked:
                label, cell = (
                    substance_label(result, code),
                    rounded_cell(mg_nm3, CONCENTRATION_DECIMALS),
                )
                rows.append(
                    (
                        label,
                        engine_numbers(counted),
                        step_formula(worked, CONCENTRATION_DECIMALS),
                        cell,
                    )
                )
        if rows:
            yield from group([source.number or unknown()], rows)


def _concentrations_table(rows: list[Row]) -> Table:
    return Table(
        (
            Column(gettext("Stack No."), "center"),
            Column(pgettext("report", "Pollutant")),
            Column(gettext("Engines counted")),
            Column(pgettext("report", "Working")),
            Column(gettext("Concentration, mg/m³")),
        ),
        rows,
        title=gettext("Concentrations that do not follow from a stack's own M and Qn"),
        dense=True,
        sheet=gettext("Concentrations"),
    )


def _stack_table(stack: StackResult, result: SiteResult) -> Table:
    rows: list[Row] = []
    for code, mass in stack.substances.items():
        counted, peak = run_groups.peak_sum(result, stack.engines, code)
        year = run_groups.annual_sum(stack.engines, code)
        rows.append(
            (
                *(substance_label(result, code), engine_numbers(counted)),
                *(g_s_formula(peak), g_s_cell(mass.g_s)),
                *(t_yr_formula(year) if year else unknown(), annual(mass.t_yr)),
            )
        )
    facts = {"number": stack.stack.number, "engines": engine_numbers(stack.engines)}
    unfuelled = [engine for engine in stack.engines if not engine.fuel]
    return Table(
        (
            Column(pgettext("report", "Pollutant")),
            Column(gettext("Engines counted in M")),
            *mass_columns(),
        ),
        rows,
        title=gettext("Stack %(number)s: the sum over engines %(engines)s") % facts,
        notes=[f"{no_fuel(unfuelled)}."] if unfuelled else [],
        dense=True,
        sheet=gettext("Sums by stack"),
    )


def _groups_table(groups: list[run_groups.RunGroup], result: SiteResult) -> Table:
    rows: list[Row] = []
    for each in groups:
        peaks: list[Row] = []
        for code in each.engines[0].substances:
            counted, peak = run_groups.peak_sum(result, each.engines, code)
            label, numbers = substance_label(result, code), engine_numbers(counted)
            peaks.append((label, numbers, g_s_formula(peak), g_s_cell(peak.value)))
        rows += group([each.name], peaks)
    return Table(
        (
            Column(gettext("Run group")),
            Column(pgettext("report", "Pollutant")),
            Column(gettext("Engines counted")),
            mass_columns()[0],
        ),
        rows,
        title=gettext("Peak emissions of the run groups"),
        dense=True,
        sheet=gettext("Sums by run group"),
    )


def _site_table(result: SiteResult, name_engines: bool) -> Table:
    def counted(code: str) -> str:
        engines = [each for each in result.engines if code in each.substances]
        return engine_numbers(run_groups.peak_sum(result, engines, code)[0] if engines else ())

    return Table(
        (
            Column(pgettext("report", "Pollutant")),
            *[Column(gettext("Engines counted"))] * name_engines,
            Column(gettext("Sum over the engines and other stationary sources in no run group")),
            Column(gettext("Sum over the run groups")),
            Column(gettext("Total")),
        ),
        [
            (
                substance_label(result, code),
                *([counted(code) or NOT_APPLICABLE] if name_engines else []),
                *map(g_s_cell, (*run_groups.site_peak_parts(result, code), mass.g_s)),
            )
            for code, mass in result.totals.items()
        ],
        title=gettext("Peak emission of the site, g/s"),
        sheet=gettext("Sums for the site"),
    )
