"""What differs between the inputs of two revisions of one year's report."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.history import value_text
from calculations.method import plant as data

from ..records import MODEL_OF, own_fields
from ..wording.figures import MISSING, day, substance_name
from .frozen import FrozenInputs

# By what a person knows a record of each kind.
_KNOWN_BY = ("number", "substance", "document", "title", "name", "technology", "year")
_SINGLE = (data.OrganisationData, data.SiteData, data.SitePlanData)

# Where a value is, what it is called, and the value.
_Cells = Iterator[tuple[tuple[str, str], str]]


@dataclass(frozen=True)
class Difference:
    place: str
    label: str
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.place}. {self.label}: {self.old} → {self.new}"


def input_differences(old: FrozenInputs, new: FrozenInputs, year: int) -> list[Difference]:
    before, after = dict(_cells(old, year)), dict(_cells(new, year))
    return [
        Difference(*key, before.get(key) or MISSING, after.get(key) or MISSING)
        for key in after | before
        if before.get(key, "") != after.get(key, "")
    ]


def _cells(inputs: FrozenInputs, year: int) -> _Cells:
    for field in fields(inputs.plant):
        if field.name != "permits":  # they bear on the fee, not on the report
            value = getattr(inputs.plant, field.name)
            yield from _records(value if isinstance(value, tuple) else (value,), "", year)
    reference, place = inputs.reference, gettext("Reference data")
    edition = reference.edition
    yield (place, gettext("Edition")), edition.name
    yield from _nested(place, gettext("Table"), edition.factors)
    yield from _nested(place, gettext("Foreign divisor"), edition.foreign_divisors)
    yield from _nested(place, gettext("Group"), {row.group: row for row in edition.group_bounds})
    yield from _nested(place, gettext("Coefficient"), reference.coefficients)
    used = {test.cycle for engine in inputs.plant.engines for test in engine.tests if test.cycle}
    yield from _nested(
        place, gettext("Cycle"), {c: reference.cycles[c].modes for c in sorted(used)}
    )
    for substance in reference.substances.values():
        if substance.pollutant:
            yield from _nested(place, substance_name(substance), substance)


def _records(records: tuple[Any, ...], within: str, year: int) -> _Cells:
    places = set()
    for position, record in enumerate(records, 1):
        if record is None or (getattr(record, "year", None) or year) != year:
            continue
        place = f"{within}, {_title(record)}" if within else capfirst(_title(record))
        if place in places:
            place += f" ({position})"
        places.add(place)
        own = own_fields(type(record))
        for field in fields(record):
            value = getattr(record, field.name)
            if field.name in own:
                spec = own[field.name]
                shown = dict(spec.flatchoices).get(value, value) if spec.choices else value
                yield from _nested(place, capfirst(str(spec.verbose_name)), shown)
            elif field.name == "overhauls":
                yield (place, gettext("Major overhauls")), ", ".join(map(day, sorted(value)))
            elif field.name != "id":
                yield from _records(value, place, year)


def _title(record: data.Record) -> str:
    kind = str(MODEL_OF[type(record)]._meta.verbose_name)
    if isinstance(record, _SINGLE):
        return kind
    return f"{kind} {next(name for key in _KNOWN_BY if (name := getattr(record, key, '')))}"


def _nested(place: str, label: str, value: Any) -> _Cells:
    if isinstance(value, tuple):
        value = dict(enumerate(value, 1))
    elif is_dataclass(value):
        value = vars(value)
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _nested(place, f"{label} / {key}", item)
    else:
        yield (place, label), "" if value is False else value_text(value)
