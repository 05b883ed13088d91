"""The dispersion as a document, and its table of sources by itself."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext, pgettext

from calculations import dispersion

from ... import __version__
from ...wording import _dispersion as words
from ...wording._advice import engines_counted, options
from ...wording._alike import findings_in_words
from ...wording._site_map import axes
from ...wording.figures import MISSING
from ..document import Block, Document, Facts, Heading, Paragraph, Section
from . import inputs, results
from .maps import map_blocks

_MOST_FINDINGS = 40


def dispersion_report(
    case: dispersion.Case, grid: dispersion.Grid, shares: Any, files: Mapping[str, bytes]
) -> Document:
    """`shares` are those of `grid_shares`."""
    assessment = dispersion.assess(case)
    worst = results.worst_by_kind(assessment)
    periods = sorted({check.annual for check in case.checks})
    cited = {reading.receptor for readings in worst for reading in readings}
    sections = [
        # One section, so that a workbook has the site and the caveat beside the verdict.
        Section("", [_facts(case), Paragraph(words.caveat(), "strong"), *_conclusion(assessment)]),
        Section(
            gettext("Conditions of the calculation"),
            [
                *_method(case),
                inputs.table_1(case),
                results.limits_table(assessment),
                results.points_table(case, cited),
            ],
        ),
        Section(gettext("Sources of emissions"), [inputs.table_2(case)], landscape=True),
        Section(
            gettext("Ground-level concentrations"),
            [
                results.plumes_table(case, case.sources),
                *(results.table_5(case, worst, annual=annual) for annual in periods),
            ],
            landscape=True,
        ),
        Section(gettext("Maps with isolines"), list(map_blocks(assessment, grid, shares, files))),
    ]
    title = gettext("Preliminary calculation of dispersion for %(year)s") % {
        "year": case.result.year
    }
    mark = pgettext("mark on every page", "PRELIMINARY CALCULATION")
    return Document(title, sections, mark=mark, footer=title, author=_author(case))


def sources_sheet(case: dispersion.Case) -> Document:
    """For whoever enters the site into an approved program."""
    title = gettext("Sources for the calculation of dispersion, %(year)s") % {
        "year": case.result.year
    }
    site = case.result.plant
    opening = [
        Paragraph(text, "plain")
        for text in (
            f"{site.site.name}. {_axes(case)}",
            *findings_in_words(case.doubts)[:_MOST_FINDINGS],
        )
    ]
    section = Section("", [*opening, inputs.table_2(case)], landscape=True)
    return Document(title, [section], footer=title, author=_author(case))


def _author(case: dispersion.Case) -> str:
    organisation = case.result.plant.organisation
    return organisation.name if organisation else ""


def _axes(case: dispersion.Case) -> str:
    return gettext("Coordinates are in metres, with %(axes)s.") % {
        "axes": axes(case.result.plant.map)
    }


def _facts(case: dispersion.Case) -> Facts:
    return Facts(
        [
            (gettext("Organisation"), _author(case) or MISSING),
            (gettext("Site"), case.result.plant.site.name),
            (pgettext("dispersion", "Program"), f"Diesel Inventory {__version__}"),
        ]
    )


def _conclusion(assessment: dispersion.Assessment) -> Iterator[Block]:
    case = assessment.case
    yield Heading(gettext("Conclusion"))
    yield Paragraph(words.headline(assessment), "strong")
    if counted := engines_counted(case):
        yield Paragraph(counted, "plain")
    yield results.verdict_table(assessment)
    if assessment.failing:
        advice = dispersion.advise(assessment)
        yield Heading(gettext("What would pass"))
        yield Paragraph(gettext("Any one of these is enough for every substance."), "plain")
        yield from (Paragraph(f"— {text}", "plain") for text, _ in options(advice, case))
        yield results.largest_table(case, advice)
    notices = [f"{words.place_of(each)}. {words.message_of(each)}" for each in assessment.findings]
    if findings := notices + findings_in_words(case.doubts):
        yield Heading(pgettext("dispersion", "Findings"))
        yield from (Paragraph(text, "plain") for text in findings[:_MOST_FINDINGS])
        if (more := len(findings) - _MOST_FINDINGS) > 0:
            yield Paragraph(gettext("… and %(more)s more.") % {"more": more}, "plain")


def _method(case: dispersion.Case) -> Iterator[Block]:
    yield Paragraph(
        gettext(
            "At each point all the sources are added under one wind, and the worst wind is sought "
            "among every degree, 41 speeds from 0.5 m/s to u*, and summer and winter air. Of a run "
            "group, the engines that give most under that wind are counted. Engines that were "
            "never in service together are not added."
        )
        + f" {_axes(case)}"
    )
    if any(check.annual for check in case.checks):
        yield Paragraph(words.annual_rule(case))
    yield Paragraph(gettext("Tables are numbered as in annex 1 to order No. 581."))
