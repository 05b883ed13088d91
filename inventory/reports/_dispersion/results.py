"""Tables of what the dispersion gives."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, Context, Decimal

from django.utils.translation import gettext, pgettext

from calculations import dispersion
from calculations.method.printing import significant
from calculations.method.results import Source

from ...wording import _dispersion as words
from ...wording._alike import numbers_text
from ...wording.figures import MISSING
from ..content.cells import NOT_APPLICABLE, group, substance_label, unknown
from ..document import Cell, Column, Row, Span, Table, exact_cell, figure_cell, fixed_cell, g_s_cell

_KINDS = ("boundary", "zone", "housing", "special")
_ROUNDED_DOWN = Context(prec=4, rounding=ROUND_DOWN)
_NOTABLE_SHARE = 0.1  # below it, table 5 names one source only


def share_cell(value: float, *, bold: bool = False) -> Cell:
    return figure_cell(words.decimal(value), words.share_decimals(value), bold=bold)


def _figure(value: float | None, decimals: int) -> Cell:
    return NOT_APPLICABLE if value is None else figure_cell(words.decimal(value), decimals)


def _fixed(value: float, decimals: int) -> Cell:
    return fixed_cell(words.decimal(value), decimals)


def _subject() -> Column:
    return Column(gettext("Substance or summation group"))


def verdict_table(assessment: dispersion.Assessment) -> Table:
    case = assessment.case
    return Table(
        (
            _subject(),
            Column(gettext("Worst point")),
            Span(
                gettext("Share of the limit"),
                (
                    Column(gettext("Without background")),
                    Column(gettext("With background")),
                    Column(pgettext("dispersion", "Allowed")),
                ),
            ),
            Column(gettext("Wind")),
            Column(gettext("Leading sources")),
            Column(pgettext("dispersion", "Verdict")),
        ),
        [
            (
                words.check_name(each.check, case),
                words.point_name(each.receptor, case),
                share_cell(each.own),
                share_cell(each.total, bold=not each.passes),
                exact_cell(words.decimal(each.allowed)) if each.allowed else NOT_APPLICABLE,
                words.wind_text(each.wind),
                words.leading_text(each),
                Cell(words.outcome(each), bold=not each.passes),
            )
            for each in assessment.verdicts
        ],
        title=gettext("The verdict by substance and summation group"),
        sheet=pgettext("dispersion", "Verdict"),
    )


def largest_table(case: dispersion.Case, advice: dispersion.Advice) -> Table:
    rows: list[Row] = []
    for code, total in case.result.totals.items():
        if cut_pct := advice.cuts_pct.get(case.pollutant(code)):
            alike = defaultdict(list)
            for source in case.sources:
                if mass := source.substances.get(code):
                    alike[mass.g_s, mass.t_yr].append(source.number)
            amounts = {_each_of(numbers): masses for masses, numbers in alike.items()}
            amounts[gettext("Site")] = total.g_s, total.t_yr
            own: list[Row] = [
                (name, *_now_and_cut(g_s, cut_pct), *_now_and_cut(t_yr, cut_pct))
                for name, (g_s, t_yr) in amounts.items()
            ]
            rows += group([substance_label(case.result, code)], own)
    pair = Column(gettext("Emission now")), Column(gettext("After the cut"))
    return Table(
        (
            Column(pgettext("report", "Pollutant")),
            Column(gettext("Source"), "center"),
            Span(gettext("g/s"), pair),
            Span(gettext("t/yr"), pair),
        ),
        rows,
        title=gettext("Emissions that pass, with every source cut alike"),
        sheet=pgettext("dispersion", "Verdict"),
    )


def _each_of(numbers: Sequence[str]) -> str:
    text = gettext("each of %(numbers)s") % {"numbers": numbers_text(numbers)}
    return text if numbers[1:] else numbers[0]


def _now_and_cut(now: Decimal | None, cut_pct: Decimal) -> Row:
    """Rounded up, the second would no longer pass."""
    if now is None:
        return unknown(), unknown()
    most = _ROUNDED_DOWN.plus(now * (100 - cut_pct) / 100)
    return exact_cell(significant(now, _ROUNDED_DOWN.prec)), exact_cell(most)


def limits_table(assessment: dispersion.Assessment) -> Table:
    case, rows = assessment.case, []
    reaches = dispersion.influence_m(case)
    for index, check in enumerate(case.checks):
        given = assessment.given_background(check)
        rows.append(
            (
                words.check_name(check, case),
                f"K = {words.number(check.divisor)}"
                if check.is_group
                else exact_cell(check.limits_mg_m3[check.code]),
                share_cell(given) if given else NOT_APPLICABLE,
                gettext("yes") if assessment.backgrounds[index] else gettext("no"),
                _fixed(round(reaches[index], -1), 0) if reaches[index] else NOT_APPLICABLE,
            )
        )
    note = gettext(
        "The zone of influence is where the site's own share exceeds %(edge)s. Background counts "
        "only for a substance whose share exceeds %(threshold)s beyond the boundary, and for a "
        "group only if that holds for all its members (order No. 581, clause 35)."
    ) % {
        "edge": words.number(case.coefficient("influence_share")),
        "threshold": words.number(case.coefficient("background_threshold")),
    }
    return Table(
        (
            _subject(),
            Column(gettext("Limit, mg/m³"), "right"),
            Column(gettext("Background, share of the limit")),
            Column(gettext("Background counts"), "center"),
            Column(gettext("Reach of the zone of influence, m")),
        ),
        rows,
        title=gettext("Limits, background and zones of influence"),
        notes=[note],
        sheet=pgettext("dispersion", "Limits"),
    )


def plumes_table(case: dispersion.Case, sources: Sequence[Source]) -> Table:
    of_season = Column(gettext("Cm, mg/m³")), Column(gettext("Xm, m")), Column(gettext("Um, m/s"))
    rows: list[Row] = []
    alike = defaultdict(list)
    for source in sources:
        rates = tuple((code, mass.g_s) for code, mass in source.substances.items())
        alike[rates, tuple(case.plumes(source).values())].append(source)
    for (_, plumes), (source, *others) in alike.items():
        own: list[Row] = []
        for code, mass in source.substances.items():
            f, cells = case.settling(code), [g_s_cell(mass.g_s)]
            for plume in plumes:
                cm = _figure(plume.cm_mg_m3(float(mass.g_s), f), 5)
                cells += (cm, _fixed(plume.xm_m(f), 1), _fixed(plume.um_m_s, 2))
            own.append([substance_label(case.result, code), exact_cell(words.decimal(f)), *cells])
        rows += group([_each_of([each.number for each in (source, *others)])], own)
    return Table(
        (
            Column(gettext("Source"), "center"),
            Column(pgettext("report", "Pollutant")),
            Column("F"),
            Column(gettext("g/s")),
            *(Span(str(season).capitalize(), of_season) for season in words.SEASONS.values()),
        ),
        rows,
        title=gettext(
            "Each source by itself: the highest concentration, its distance and its wind"
        ),
        sheet="Cm, Xm, Um",
    )


def worst_by_kind(assessment: dispersion.Assessment) -> list[list[dispersion.Reading]]:
    """For each check: on the boundary, the zone's edge, housing and special zones."""
    return [
        [reading for kind in _KINDS if (reading := assessment.worst_reading(check, [kind]))]
        for check in range(len(assessment.checks))
    ]


def table_5(
    case: dispersion.Case, worst: Sequence[Sequence[dispersion.Reading]], *, annual: bool
) -> Table:
    """Clause 29 wants one for one-time concentrations and another for long-term ones."""
    stage = gettext("1. At the time of the calculation")
    rows: list[Row] = [[Cell(stage, columns=9, align="center")]]
    for check, readings in zip(case.checks, worst, strict=True):
        if check.annual == annual and readings:
            own = [row for reading in readings for row in _table_5_rows(reading)]
            rows += group([words.check_name(check, case, period=False)], own)
    title = gettext("Stationary sources with the greatest effect on the air")
    period = gettext("yearly mean concentrations") if annual else gettext("one-time concentrations")
    return Table(
        (
            Column(gettext("Pollutant, code and name")),
            Column(gettext("Number of the calculation (control) point"), "center"),
            Column(gettext("Background concentration, share of the limit")),
            Span(
                gettext("Highest ground-level concentration, share of the limit"),
                (
                    Column(gettext("on the site's boundary")),
                    Column(gettext("on the sanitary zone's edge (with / without background)")),
                    Column(gettext("in housing or a special zone (with / without background)")),
                ),
            ),
            Span(
                gettext(
                    "Sources with the greatest effect (the largest part of that concentration)"
                ),
                (Column(gettext("No. on the map"), "center"), Column(gettext("Its part, %"))),
            ),
            Column(gettext("Where the source belongs (workshop, section, unit)")),
        ),
        rows,
        title=f"{title}: {period}",
        number="5.2" if annual else "5.1",
        numbered_columns=True,
        dense=True,
        notes=[gettext("The site's future development is not calculated.")],
    )


def _table_5_rows(reading: dispersion.Reading) -> Iterator[Row]:
    cells = [NOT_APPLICABLE] * 3
    column = min(_KINDS.index(reading.receptor.kind), 2)
    both = f"{words.share(reading.total)} / {words.share(reading.own)}"
    cells[column] = Cell(both, align="right") if column else share_cell(reading.own)
    cells[column] = replace(cells[column], bold=not reading.passes)
    most = words.LEADING_SOURCES if reading.own >= _NOTABLE_SHARE else 1
    leading: list[Row] = [
        (source.number, _fixed(percent, 1), _workshops(source))
        for source, percent in reading.sources[:most]
        if percent >= 0.05
    ]
    background = share_cell(reading.background) if reading.background else NOT_APPLICABLE
    return group([reading.receptor.number, background, *cells], leading or [[NOT_APPLICABLE] * 3])


def _workshops(source: Source) -> str:
    names = (f"{u.record.workshop_number} {u.record.workshop}".strip() for u in source.units)
    return "; ".join(dict.fromkeys(filter(None, names))) or MISSING


def points_table(case: dispersion.Case, cited: set[dispersion.Receptor]) -> Table:
    note = gettext(
        "Points whose numbers start with M are made from the map. Of the %(count)s points "
        "calculated, these are the entered ones and the worst."
    )
    shown = [each for each in case.receptors if each.entered or each in cited]
    return Table(
        (
            Column(pgettext("dispersion", "Number"), "center"),
            *(Column(title, "right") for title in (gettext("X, m"), gettext("Y, m"))),
            Column(gettext("Where it lies")),
        ),
        [(r.number, *words.coordinates(r.place, case), words.point_kind(r)) for r in shown],
        title=gettext("Calculation points"),
        notes=[note % {"count": len(case.receptors)}] if len(shown) < len(case.receptors) else [],
        sheet=pgettext("dispersion", "Points"),
    )


def working_table(reading: dispersion.Reading, steps: Sequence[dispersion.Step]) -> Table:
    source, share = Column(gettext("Source"), "center"), Column(gettext("Share of the limit"))
    if reading.check.annual:
        titles = [gettext("Mean g/s"), gettext("Highest share, c"), gettext("max(1; P/12.5)")]
        rows = [[_figure(s.g_s, 7), _figure(s.peak, 4), _figure(s.rose, 3)] for s in steps]
    else:
        titles = [
            *(gettext("g/s"), gettext("Cm / limit"), gettext("Xm, m"), gettext("Um, m/s")),
            *(gettext("x, m"), gettext("y, m"), "r", "p", "s1", "s2"),
        ]
        rows = [_step_cells(step) for step in steps]
    return Table(
        (source, *map(Column, titles), share),
        [
            *(
                [Cell(step.source.number), *cells, _figure(step.share, 4)]
                for step, cells in zip(steps, rows, strict=True)
            ),
            (Cell(gettext("Total"), columns=len(titles) + 1, bold=True), _figure(reading.own, 4)),
        ],
    )


def _step_cells(step: dispersion.Step) -> list[Cell]:
    assert step.plume
    cells = [_figure(step.g_s, 7), _figure(step.peak, 4)]
    cells += _fixed(step.plume.xm_m(step.settling), 1), _fixed(step.plume.um_m_s, 2)
    if (each := step.factors) is None:
        return [*cells, Cell(gettext("the mean over its shape"), columns=6, align="center")]
    place = _fixed(each.x_m, 1), _fixed(each.y_m, 1)
    return [*cells, *place, *(_figure(value, 4) for value in (each.r, each.p, each.s1, each.s2))]
