"""What the 2-ТП worksheet and the fee estimate both say about the site and its year."""

from collections.abc import Sequence

from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from calculations.method import plant
from calculations.method.findings import Finding
from calculations.method.results import SiteResult
from calculations.numbers import in_russian

from ..wording.figures import MISSING
from ..wording.findings import finding_message, finding_place
from ..wording.names import field_label
from .content.cells import some_of
from .document import Block, Document, Facts, Paragraph, Section

_SAID_ABOVE = ("missing-fuel", "missing-source-figures", "group-uncertain", "no-sources")
_MOST_FINDINGS_LISTED = 40


def missing_figures(result: SiteResult) -> list[str]:
    """Why the year's masses are not all there; empty when they are."""
    if not result.stationary_sources and result.complete:
        message = gettext("The site had no stationary source in service in %(year)s.")
        return [message % {"year": result.year}]
    lacking = {
        gettext("Not counted, as they have no fuel for %(year)s: engines %(numbers)s."): [
            each.engine.number for each in result.engines if not each.fuel
        ],
        gettext("Not counted, as they have no emissions for %(year)s: sources %(numbers)s."): [
            source.number
            for source, unit in result.units
            if not (unit.engine or unit.has_annual_mass)
        ],
    }
    messages = [
        message % {"year": result.year, "numbers": some_of(numbers)}
        for message, numbers in lacking.items()
        if numbers
    ]
    if assumed := [each.engine.number for each in result.engines if each.group.uncertain]:
        message = gettext("The figures may change, as the group is assumed: engines %(numbers)s.")
        messages.append(message % {"numbers": some_of(assumed)})
    others = (f for f in result.annual_findings if f.level == "error" and f.code not in _SAID_ABOVE)
    return messages + _in_words(list(others))


def _in_words(findings: Sequence[Finding]) -> list[str]:
    listed = [f"{finding_place(f)}. {finding_message(f)}" for f in findings[:_MOST_FINDINGS_LISTED]]
    if (more := len(findings) - len(listed)) > 0:
        listed.append(gettext("… and %(more)s more.") % {"more": more})
    return listed


def yearly_document(
    result: SiteResult, title: str, warnings: Sequence[str], blocks: Sequence[Block]
) -> Document:
    """With any `warnings` it is marked as a draft."""
    organisation, site = result.plant.organisation, result.plant.site
    facts = [(gettext("Organisation"), organisation.name if organisation else MISSING)]
    if organisation:
        facts += _requisites(organisation, "inn", "okpo", "okved")
    facts += [(gettext("Site"), site.name), *_requisites(site, "code", "category", "oktmo")]
    facts.append((capfirst(field_label(plant.SiteData, "edition")), result.reference.edition.name))
    opening: list[Block] = [Paragraph(text, "strong") for text in warnings]
    if doubts := _in_words([f for f in result.annual_findings if f.level == "warning"]):
        opening.append(Paragraph(gettext("Check before filing:"), "strong"))
        opening += (Paragraph(text, "plain") for text in doubts)
    if not in_russian():
        opening.insert(0, Paragraph(gettext("This translation is not for filing."), "note"))
    return Document(
        title,
        [Section("", [Facts(facts)]), Section("", [*opening, *blocks])],
        mark=pgettext("mark on an unfinished worksheet", "DRAFT") if warnings else "",
        footer=title,
        author=organisation.name if organisation else "",
    )


def _requisites(record: plant.Record, *names: str) -> list[tuple[str, str]]:
    return [
        (str(capfirst(field_label(type(record), name))), getattr(record, name) or MISSING)
        for name in names
    ]
