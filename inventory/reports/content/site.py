"""Section 1: the organisation and the site."""

from collections.abc import Iterator

from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from calculations.method.results import EngineResult, SiteResult

from ...wording.names import engine_name, field_label
from ..document import Block, Column, Facts, Heading, Paragraph, Row, Table, exact_cell
from .cells import known, required, some_of, unknown
from .cleaning import devices_of
from .front import organisation_of
from .site_map import from_the_map

_ORGANISATION = (
    *("name", "short_name", "address", "inn", "kpp", "ogrn", "okpo", "okved"),
    *("head_position", "head_name"),
)
_SITE = ("name", "code", "category", "address", "oktmo")
_OPTIONAL = ("short_name", "kpp", "okpo", "oktmo")


def blocks(result: SiteResult) -> Iterator[Block]:
    site = result.plant.site
    yield Heading(pgettext("report", "Requisites"))
    yield Facts([*_facts(organisation_of(result), _ORGANISATION), *_facts(site, _SITE)])
    yield Heading(gettext("Activity and equipment"))
    yield Paragraph(required(site, "activity"))
    yield _engines_table(result)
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
    yield Heading(gettext("The previous inventory and what has changed"))
    previous = next(
        (r.previous_inventory for r in result.plant.reports if r.year == result.year), ""
    )
    yield Paragraph(previous or gettext("No information on a previous inventory is given."))
    for name, title in (
        ("surroundings", gettext("The site's surroundings")),
        ("protection_zone", gettext("Sanitary protection zone")),
        ("responsible", gettext("Official responsible for the inventory")),
    ):
        yield Heading(title)
        yield Paragraph(required(site, name))
        yield from from_the_map(result, name)


def _facts(record: object, names: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    for name in names:
        if getattr(record, name) or name not in _OPTIONAL:
            yield capfirst(field_label(type(record), name)), required(record, name)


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
