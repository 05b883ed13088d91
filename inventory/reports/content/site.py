"""Section 1: the organisation and the site."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from calculations.method.corrections import change_pct
from calculations.method.plant import OrganisationData
from calculations.method.results import EngineResult, SiteResult
from calculations.method.service import applies_in
from calculations.method.totals import known_sum

from ...wording._grounds import PreviousInventory
from ...wording._organisation import legal_form
from ...wording.figures import change, day, exact
from ...wording.names import engine_name, field_label
from ..document import (
    Block,
    Cell,
    Column,
    Facts,
    Heading,
    Paragraph,
    Row,
    Table,
    exact_cell,
    t_yr_cell,
)
from .cells import annual, known, required, some_of, substance_label, unknown
from .cleaning import devices_of
from .front import organisation_of
from .site_map import from_the_map

_ORGANISATION = (
    *("name", "short_name", "legal_form", "address", "location", "identity_document"),
    *("inn", "kpp", "ogrn", "okpo", "okved", "head_position", "head_name"),
)
_SITE = ("name", "code", "category", "address", "oktmo")
_OPTIONAL = ("short_name", "kpp", "okpo", "oktmo", "legal_form", "location", "identity_document")


def blocks(result: SiteResult, previous: PreviousInventory | None = None) -> Iterator[Block]:
    site, details = result.plant.site, result.plant.details_for(result.year)
    yield Heading(pgettext("report", "Registration details"))
    yield Facts([*_business(organisation_of(result)), *_facts(site, _SITE).values()])
    yield Heading(gettext("Activity and equipment"))
    yield _prose(required(site, "activity"))
    if details.output:
        yield _prose(f"{field_label(type(details), 'output')}: {details.output}")
    yield _engines_table(result)
    if (fuel_t := known_sum(e.fuel.total_t.value for e in result.engines if e.fuel)) is not None:
        text = gettext(
            "The engines burnt %(fuel)s t of fuel in %(year)s. Their annual emissions are for that "
            "work."
        )
        yield Paragraph(text % {"year": result.year, "fuel": exact(fuel_t)})
    if others := [*result.other_sources, *result.mobile_sources]:
        names = [f"{other.source.number} {other.source.name}" for other in others]
        yield Paragraph(
            gettext("Other sources on the site: %(sources)s.") % {"sources": some_of(names)}
        )
    yield Heading(gettext("Gas cleaning"))
    if cleaned := [each.engine.number for each in result.engines if devices_of(each, result)]:
        text = gettext("Gas cleaning is fitted to engine No. %(engines)s. Table 3.6 describes it.")
        yield Paragraph(text % {"engines": some_of(cleaned)})
    else:
        yield Paragraph(gettext("The diesel engines have no gas cleaning."))
    if built_in := [
        each.engine.number for each in result.engines if _has_built_in(each, result.year)
    ]:
        text = gettext(
            "The devices built into engine No. %(engines)s are part of the equipment, and are not "
            "gas cleaning units (order No. 871, clause 20)."
        )
        yield Paragraph(text % {"engines": some_of(built_in)})
    if details.air_measures:
        yield Heading(capfirst(field_label(type(details), "air_measures")))
        yield _prose(details.air_measures)
    yield Heading(gettext("The previous inventory and what has changed"))
    if previous:
        yield from _since(previous, result)
    if details.previous_inventory or not previous:
        unused = gettext("No data of a previous inventory were used for this report.")
        yield _prose(details.previous_inventory or unused)
    for name, title in (
        ("surroundings", gettext("The site's surroundings")),
        ("protection_zone", gettext("Sanitary protection zone")),
        ("responsible", gettext("Official responsible for the inventory")),
    ):
        yield Heading(title)
        yield _prose(required(site, name))
        yield from from_the_map(result, name)


def _prose(text: str) -> Paragraph:
    """A form invites a bare phrase, which the report needs as a sentence."""
    if text.partition(" ")[0].islower():
        text = capfirst(text)
    return Paragraph(f"{text}." if text[-1].isalnum() or text[-1] in "»)" else text)


def _has_built_in(each: EngineResult, year: int) -> bool:
    return any(measure.built_in and applies_in(measure, year) for measure in each.engine.abatement)


def _facts(record: object, names: tuple[str, ...]) -> dict[str, tuple[str, str]]:
    return {
        name: (capfirst(field_label(type(record), name)), required(record, name))
        for name in names
        if getattr(record, name) or name not in _OPTIONAL
    }


def _business(organisation: OrganisationData) -> list[tuple[str, str]]:
    """Clause 35 asks other things of a sole trader than of a company."""
    facts = _facts(replace(organisation, legal_form=legal_form(organisation)), _ORGANISATION)
    if not organisation.is_sole_trader:
        labels = (
            {}
            if organisation.location
            else {"address": gettext("Address and place of registration")}
        )
        left_out = {"identity_document"}
    else:
        labels = {
            "name": gettext("Sole trader"),
            "address": gettext("Place of residence"),
            "ogrn": gettext("OGRNIP"),
        }
        left_out = {"legal_form", "head_position", "head_name"}
    return [
        (labels.get(name, label), text)
        for name, (label, text) in facts.items()
        if name not in left_out
    ]


def _since(previous: PreviousInventory, result: SiteResult) -> Iterator[Block]:
    text = gettext(
        "The previous inventory is from the data of %(year)s: report No. %(number)s, revision "
        "%(revision)s of %(day)s."
    )
    if previous.changes:
        lead = gettext("These changes have come since:")
    else:
        lead = gettext("The sources and their equipment are unchanged.")
    yield Paragraph(f"{text % (vars(previous) | {'day': day(previous.issued_on)})} {lead}")
    yield from map(Paragraph, previous.changes)
    rows: list[Row] = []
    for code in sorted({*previous.t_yr, *result.totals}):
        before, now = previous.t_yr.get(code), result.totals.get(code)
        rows.append(
            (
                substance_label(result, code) if code in result.reference.substances else code,
                t_yr_cell(before),
                annual(now.t_yr) if now else t_yr_cell(None),
                Cell(change(change_pct(before, now.t_yr if now else None)), align="right"),
            )
        )
    yield Table(
        (
            Column(pgettext("report", "Pollutant")),
            Column(str(previous.year)),
            Column(str(result.year)),
            Column(gettext("Difference")),
        ),
        rows,
        title=gettext("Emissions of the site in the two inventories, t/yr"),
        sheet=gettext("Previous inventory"),
    )


def _engines_table(result: SiteResult) -> Table:
    return Table(
        (
            Column(gettext("Engine No."), "center"),
            Column(gettext("Name and model")),
            Column(gettext("Rated power, kW")),
            Column(gettext("Speed, rpm")),
            Column(gettext("Group"), "center"),
            Column(gettext("Fuel in the year, t")),
            Column(gettext("Stack No."), "center"),
        ),
        [_engine_row(each) for each in result.engines],
        title=gettext("Diesel engines"),
        empty_text=no_engines(result),
    )


def no_engines(result: SiteResult) -> str:
    return gettext("No diesel engine was in service in %(year)s") % {"year": result.year}


def _engine_row(result: EngineResult) -> Row:
    engine = result.engine
    fuel_t = result.fuel.total_t.value if result.fuel else None
    return (
        engine.number,
        ", ".join(filter(None, (engine.name, engine.model))) or engine_name(engine),
        exact_cell(engine.rated_power_kw),
        known(engine.speed_rpm),
        result.group.group,
        known(fuel_t),
        engine.stack or unknown(),
    )
