"""What differs between the inputs of two revisions of one year's report."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from django.db.models import Field, Model
from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext

from calculations.history import column_labels, flattened
from calculations.method import plant as data
from calculations.method.reference import Reference
from calculations.method.tanks import calculate_tank
from calculations.models import Coefficient, CycleMode, Substance
from calculations.models.editions import BOUND_NAMES

from .frozen import FrozenInputs
from .models.site_map import SHAPE_KINDS
from .records import MODEL_OF, own_fields
from .wording._months import period_cells
from .wording._tanks import product_name, quantities
from .wording.figures import MISSING, day, exact
from .wording.names import fuel_amount, measure_name

# By what a person knows a record of each kind.
_KNOWN_BY = ("number", "substance", "document", "title", "name", "year")
_SINGLE = (data.OrganisationData, data.SiteData, data.SitePlanData, data.MapData, data.TankData)
# They bear on the fee or on form 2-TP, not on the report.
_OF_THE_DISPERSION = ("climate", "receptors", "background")
_NOT_IN_THE_REPORT = (
    *_OF_THE_DISPERSION,
    "permits",
    "yearly",
    "only_category_iv",
    "small_business",
    "first_year",
    "advance_way",
    "protected_territory",
    "row_2tp",
    "listed_in_2tp",
    "freed_numbers",
    "accepted",
    "circumstance",
    "circumstance_date",
)
_COEFFICIENTS_NOT_IN_THE_REPORT = ("fee_", "form_2tp_", "correction_", "dispersion_", "co2_")
_NOT_IN_THE_YEARLY_FORMS = (
    *_OF_THE_DISPERSION,
    "reports",
    "attachments",
    "plan",
    "map",
    "freed_numbers",
)

# What a value is called, and the value.
_Cells = Iterator[tuple[str, str]]


@dataclass(frozen=True)
class Difference:
    place: str
    label: str
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.place}. {self.label}: {self.old} → {self.new}"


def input_differences(old: FrozenInputs, new: FrozenInputs, year: int) -> list[Difference]:
    return _differences(old, new, year, _NOT_IN_THE_REPORT, _reference_values)


def _yearly_differences(old: FrozenInputs, new: FrozenInputs, year: int) -> list[Difference]:
    def reference_values(inputs: FrozenInputs) -> dict[tuple[str, str], str]:
        reference, place = inputs.reference, gettext("Reference data")
        values = {str(each): reference.coefficients.get(each.key) for each in coefficients}
        for rate in (each for each in reference.fee_rates if each.year == year):
            values[f"{pgettext('fee', 'Rate, roubles/t')} {rate.code}"] = rate.rub_per_t
            values[f"{pgettext('fee', 'Index')} {rate.code}"] = rate.index
        return _reference_values(inputs) | {(place, k): exact(v) for k, v in values.items()}

    coefficients = list(Coefficient.objects.all())
    return _differences(old, new, year, _NOT_IN_THE_YEARLY_FORMS, reference_values)


def _differences(
    old: FrozenInputs,
    new: FrozenInputs,
    year: int,
    left_out: Container[str],
    reference_values: Callable[[FrozenInputs], dict[tuple[str, str], str]],
) -> list[Difference]:
    before, after = _values(old, year, left_out), _values(new, year, left_out)
    # Reference data that only one side uses has not changed; the plant has, and that is listed.
    old_reference, new_reference = reference_values(old), reference_values(new)
    for key in new_reference:
        if key in old_reference:
            before[key], after[key] = old_reference[key], new_reference[key]
    return [
        Difference(*key, before.get(key) or MISSING, after.get(key) or MISSING)
        for key in after | before
        if before.get(key, "") != after.get(key, "")
    ]


def _values(
    inputs: FrozenInputs, year: int, left_out: Container[str]
) -> dict[tuple[str, str], str]:
    values: dict[tuple[str, str], str] = {}

    def add(records: tuple[Any, ...], within: str) -> None:
        places = set()
        for position, record in enumerate(records, 1):
            if record is None or not _bears_on(record, year):
                continue
            title = _title(record, inputs.reference)
            place = f"{within}, {title}" if within else capfirst(title)
            if isinstance(record, data.TankData):  # to the user, a source and its tank are one
                place = within
            if place in places:
                place += f" ({position})"
            places.add(place)
            own = own_fields(type(record))
            cells = _fields(_without_later_end(record, year), own, left_out)
            values.update({(place, label): text for label, text in cells})
            for name, value in vars(record).items():
                if name == "overhauls":
                    days = (day(each) for each in sorted(value) if each.year <= year)
                    values[place, gettext("Major overhauls")] = ", ".join(days)
                elif name not in own and name != "id":
                    add(value if isinstance(value, tuple) else (value,), place)

    for name, value in vars(_without_later_stacks(inputs.plant.as_in(year), year)).items():
        if name not in left_out:
            add(value if isinstance(value, tuple) else (value,), "")
    return values


def _bears_on(record: data.Record, year: int) -> bool:
    if isinstance(record, data.EmissionTestData):
        return record.date.year <= year
    if isinstance(record, data.EngineData):
        return record.commissioned is None or record.commissioned.year <= year
    if isinstance(record, data.OtherSourceData | data.AbatementData | data.PermitData):
        return (record.from_year or year) <= year
    return (getattr(record, "year", None) or year) == year


def _without_later_end(record: data.Record, year: int) -> data.Record:
    if isinstance(record, data.EngineData) and record.retired and record.retired.year > year:
        return replace(record, retired=None)
    if isinstance(record, data.OtherSourceData | data.AbatementData):
        return replace(record, until_year=None) if (record.until_year or year) > year else record
    return record


def _without_later_stacks(plant: data.Plant, year: int) -> data.Plant:
    """Those that came with the engines of later years."""
    used = {engine.stack for engine in plant.engines if _bears_on(engine, year)}
    later = {engine.stack for engine in plant.engines} - used
    return replace(plant, stacks=tuple(s for s in plant.stacks if s.number not in later))


def _title(record: data.Record, reference: Reference) -> str:
    kind = str(MODEL_OF[type(record)]._meta.verbose_name)
    if isinstance(record, _SINGLE):
        return kind
    if isinstance(record, data.EngineData):
        return gettext("Engine %(number)s") % {"number": record.number}
    if isinstance(record, data.YearData):
        return gettext("fuel in %(year)s") % {"year": record.year}
    if isinstance(record, data.PermitData):
        return " ".join(
            filter(None, (kind, record.source, record.substance, f"({record.from_year})"))
        )
    if isinstance(record, data.MapShapeData):
        kind = str(dict(SHAPE_KINDS)[record.kind])
        return f"{kind} «{record.name}»" if record.name else kind
    if isinstance(record, data.AbatementData):
        return f"{kind} «{measure_name(record, reference)}»"
    return f"{kind} {next(name for key in _KNOWN_BY if (name := getattr(record, key, '')))}"


def _fields(
    record: Any, specs: Mapping[str, Field], left_out: Container[str] = _NOT_IN_THE_REPORT
) -> _Cells:
    for name, spec in specs.items():
        value = getattr(record, name)
        if name in left_out or name == "technology":  # the record's title names it
            continue
        if name == "periods":
            yield from period_cells(value)
            continue
        if hasattr(spec, "in_words"):
            value = spec.in_words(value)
        elif spec.choices:
            value = dict(spec.flatchoices).get(value, value)
        elif name == "fuel":
            value = fuel_amount(record)
        elif name == "file":
            value = f"SHA-256 {value[:12]}…"
        label = capfirst(str(spec.verbose_name))
        yield from flattened(label, None if value is False else value, column_labels(spec))


def _specs(record: Any, model: type[Model]) -> dict[str, Field]:
    stored = {field.name: field for field in model._meta.concrete_fields}
    return {field.name: stored[field.name] for field in fields(record)}


def _reference_values(inputs: FrozenInputs) -> dict[tuple[str, str], str]:
    place = gettext("Reference data")
    return {(place, label): text for label, text in _reference_cells(inputs)}


def _reference_cells(inputs: FrozenInputs) -> _Cells:
    plant, reference, edition = inputs.plant, inputs.reference, inputs.reference.edition
    yield gettext("Edition"), edition.name
    yield (
        gettext("The ministry's list of methods"),
        f"{edition.listed_title} {edition.list_entry}".strip(),
    )
    yield from flattened(gettext("Table"), edition.factors, {})
    yield from flattened(gettext("Foreign divisor"), edition.foreign_divisors, {})
    yield from flattened(gettext("Group"), {b.group: b for b in edition.group_bounds}, BOUND_NAMES)
    for coefficient in Coefficient.objects.filter(key__in=reference.coefficients):
        if not coefficient.key.startswith(_COEFFICIENTS_NOT_IN_THE_REPORT):
            yield from flattened(str(coefficient), reference.coefficients[coefficient.key], {})
    cycle = gettext("Cycle")
    parts = {
        f"{cycle} {code} / № {mode.mode}": (mode, _specs(mode, CycleMode))
        for code in sorted({test.cycle for e in plant.engines for test in e.tests if test.cycle})
        for mode in reference.cycles[code].modes
    }
    entered = {each.substance for source in plant.other_sources for each in source.emissions}
    for product in reference.tanks.products.values():
        entered |= product.shares_pct.keys()
        yield from flattened(product_name(product), product.shares_pct, {})
    for source in plant.other_sources:
        zone, tables = plant.site.climate_zone, reference.tanks
        # No tabulated value depends on the year.
        if source.tank and (tank := calculate_tank(source.tank, source.count, zone, tables, 0)):
            title = gettext("Source %(number)s") % {"number": source.number}
            for each in quantities(tank):
                if each.basis:
                    yield from flattened(f"{title} / {each.symbol}", each.value, {})
    named: dict[str, tuple[Any, dict[str, Field]]] = {
        gettext("Substance") + f" {code}": (each, _specs(each, Substance))
        for code, each in reference.substances.items()
        if each.pollutant or code in entered
    }
    for title, (record, specs) in (named | parts).items():
        yield from ((f"{title} / {label}", text) for label, text in _fields(record, specs))
