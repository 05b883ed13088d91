"""What all the yearly forms say about the site and its year."""

from collections.abc import Sequence

from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from calculations.method import plant
from calculations.method.findings import Finding
from calculations.method.results import SiteResult
from calculations.numbers import in_russian

from ..wording._alike import findings_in_words
from ..wording.figures import MISSING
from ..wording.names import field_label
from .content.cells import some_of
from .document import Block, Document, Facts, Paragraph, Section

_SAID_ABOVE = ("missing-fuel", "missing-source-figures", "group-uncertain", "no-sources")
_MOST_FINDINGS_LISTED = 40
_OF_ORGANISATION = ("address", "okpo", "ogrn", "inn", "okved")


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
    texts = findings_in_words(findings)
    listed = texts[:_MOST_FINDINGS_LISTED]
    if (more := len(texts) - len(listed)) > 0:
        listed.append(gettext("… and %(more)s more.") % {"more": more})
    return listed


def yearly_document(
    result: SiteResult,
    title: str,
    warnings: Sequence[str],
    blocks: Sequence[Block],
    *,
    landscape: bool = False,
    to_check: Sequence[str] = (),
    more_facts: Sequence[tuple[str, str]] = (),
) -> Document:
    """With any `warnings` it is marked as a draft."""
    site = result.plant.site
    facts = [(gettext("Site"), site.name), *_requisites(site, "code", "category", "oktmo")]
    facts.append((capfirst(field_label(plant.SiteData, "edition")), result.reference.edition.name))
    facts += more_facts
    doubts = [*to_check, *_doubts(result)]
    return _document(result.plant.organisation, title, facts, warnings, doubts, blocks, landscape)


def _doubts(result: SiteResult) -> list[str]:
    return _in_words([f for f in result.annual_findings if f.level == "warning"])


def _document(
    organisation: plant.OrganisationData | None,
    title: str,
    facts: Sequence[tuple[str, str]],
    warnings: Sequence[str],
    doubts: Sequence[str],
    blocks: Sequence[Block],
    landscape: bool,
) -> Document:
    own = [(gettext("Organisation"), _full_name(organisation) if organisation else MISSING)]
    if organisation:
        own += _requisites(organisation, *_OF_ORGANISATION)
    opening: list[Block] = [Paragraph(text, "strong") for text in warnings]
    if doubts:
        opening.append(Paragraph(gettext("Check before filing:"), "strong"))
        opening += (Paragraph(text, "plain") for text in doubts)
    if not in_russian():
        opening.insert(0, Paragraph(gettext("This translation is not for filing."), "note"))
    return Document(
        title,
        [
            Section("", [Facts([*own, *facts])], landscape),
            Section("", [*opening, *blocks], landscape),
        ],
        mark=pgettext("mark on an unfinished worksheet", "DRAFT") if warnings else "",
        footer=title,
        author=organisation.name if organisation else "",
    )


def _full_name(organisation: plant.OrganisationData) -> str:
    """As clause 11 of order 661 has it."""
    name, short = organisation.name, organisation.short_name
    return f"{name} ({short})" if short not in ("", name) else name


def _unfilled(record: plant.Record | None, *names: str) -> list[str]:
    """Requisites that a form asks for. The portal has them, so their lack makes no draft."""
    data_class = type(record) if record else plant.OrganisationData
    empty = [str(field_label(data_class, name)) for name in names if not getattr(record, name, "")]
    return [gettext("Not entered: %(fields)s.") % {"fields": ", ".join(empty)}] if empty else []


def _unfilled_organisation(organisation: plant.OrganisationData | None) -> list[str]:
    return _unfilled(organisation, *_OF_ORGANISATION)


def _requisites(record: plant.Record, *names: str) -> list[tuple[str, str]]:
    return [
        (str(capfirst(field_label(type(record), name))), getattr(record, name) or MISSING)
        for name in names
    ]
