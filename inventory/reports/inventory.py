"""The inventory report of one site and year, in the active language."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from django.utils.translation import gettext, pgettext

from calculations.method.results import SiteResult
from calculations.numbers import in_russian

from ..wording._grounds import PreviousInventory
from .content import (
    front,
    measurements,
    methods,
    regimes,
    sheets,
    site,
    sources,
    sums,
    totals,
    units,
)
from .content.cleaning import table_3_6
from .content.front import IssueStamp
from .content.site_map import map_blocks
from .document import Attachment, Contents, Document, Section

__all__ = ["IssueStamp", "inventory_report"]


def inventory_report(
    result: SiteResult,
    files: Mapping[str, bytes],
    issue: IssueStamp | None = None,
    previous: PreviousInventory | None = None,
) -> Document:
    """A draft unless `issue` is given. `files` has the attachments and the plan, by SHA-256."""
    plant = result.plant
    marks = [] if issue else [pgettext("report", "DRAFT")]
    if not in_russian():
        marks.append(gettext("Translation, not for filing"))
    footer = gettext("Emission inventory for %(year)s") % {"year": result.year}
    return Document(
        title=gettext(
            "Report on the inventory of stationary sources and of emissions of pollutants into "
            "the air"
        ),
        sections=tuple(_sections(result, files, issue, previous)),
        title_page=front.title_page(result, issue),
        mark=" · ".join(marks),
        footer=". ".join([footer, *([issue.line] if issue else []), plant.site.name]),
        author=plant.organisation.name if plant.organisation else "",
        attachments=tuple(
            Attachment(attachment.title, files[attachment.file])
            for attachment in plant.attachments
            if attachment.year in (None, result.year)
        ),
    )


def _sections(
    result: SiteResult,
    files: Mapping[str, bytes],
    issue: IssueStamp | None,
    previous: PreviousInventory | None,
) -> Iterator[Section]:
    yield front.developer_section(result)
    yield Section(pgettext("report", "Contents"), [Contents()], new_page=True)
    yield front.introduction(result, issue)
    correction = issue if issue and issue.is_correction else None
    if correction:
        if previous and correction.revision == 1:  # it corrects an earlier year's report
            correction = replace(correction, changes=(*previous.changes, _masses_renewed(previous)))
        yield front.correction_section(correction, front.organisation_of(result))
    yield Section(
        gettext("1. The organisation, the site, its separate territories and its activity"),
        list(site.blocks(result, previous)),
        new_page=not correction,  # which is often only a few lines
    )
    yield Section(gettext("2. The work done for the inventory"), list(methods.blocks(result)))
    yield Section(gettext("3. Map of the site"), list(map_blocks(result, files)))
    yield Section(
        gettext("4. The sources, the gas cleaning and the site's total emissions"),
        [
            units.table_3_1(result),
            sources.table_3_2(result),
            *sources._tilted_outlets(result),
            table_3_6(result),
            totals.table_3_7(result),
            *totals._by_season(result),
            totals.table_3_8(result),
        ],
        landscape=True,
    )
    yield Section(
        gettext("5. Emissions found by calculation (balance methods)"),
        [*sheets.blocks(result), *sums.blocks(result)],
    )
    yield measurements.section(result)
    yield Section(
        gettext("7. Variation of the emissions over time"),
        [regimes.table_1_1(result), regimes.table_1_2(result), *regimes._working(result)],
    )
    if issue is None and result.findings:
        yield front.findings_section(result)


def _masses_renewed(previous: PreviousInventory) -> str:
    text = gettext(
        "The annual emissions replace those of report No. %(number)s, from the data of %(year)s. "
        "Section 1 compares them."
    )
    return text % vars(previous)
