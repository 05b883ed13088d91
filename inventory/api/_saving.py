"""Saves any record but an engine or its fuel from JSON, under the shared rules.

The caller holds the site's lock, in a transaction, which a refusal undoes.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext

from calculations.method import plant
from calculations.models import Edition
from calculations.snapshot import load_reference

from ..exchange.site_file import _MOST_RECORDS, _edition_problems
from ..models import OtherSource, Permit, Site, Stack, Tank
from ..models.engines import MOST_ENGINES
from ..records import DATA_CLASS_OF, MODEL_OF, freeze
from ..rules import Problem
from ..rules._sources import number_clash, tank_problems, tank_source_problems
from ..rules._yearly import permit_source_problems
from ..rules.fields import too_many
from .errors import ApiError
from .writing import _by, _checked, _save


def _refuse(problems: list[Problem], path: str = "") -> None:
    if problems:
        raise ApiError(422, (problem.within(path) if path else problem for problem in problems))


def save_record(instance: Any, raw: dict[str, Any], user: User) -> None:
    is_source = isinstance(instance, OtherSource)
    children = {key: raw.pop(key) for key in ("emissions", "tank") if is_source and key in raw}
    record, problems = _checked(DATA_CLASS_OF[type(instance)], instance, raw)
    _refuse(problems or list(_problems_among_others(instance, record)))
    relations = {}
    if isinstance(instance, Site):
        relations["edition"] = Edition.objects.filter(name=record.edition).first()
    _save(instance, record, user, **relations)
    if "emissions" in children:
        keys = ("substance", "year")
        _replace(instance, "emissions", plant.SourceEmissionData, keys, children["emissions"], user)
    if "tank" in children:
        _save_tank(instance, children["tank"], user)
    if is_source:
        tank = Tank.objects.filter(source=instance).first()
        emissions = tuple(map(freeze, instance.emissions.all()[:1]))
        whole = replace(record, tank=tank and freeze(tank), emissions=emissions)
        _refuse(list(tank_source_problems(whole)))


def _problems_among_others(instance: Any, record: Any) -> Iterator[Problem]:
    if not instance.PARENT:
        return
    model = type(instance)
    others = model.objects.filter(**{instance.PARENT: instance.parent}).exclude(pk=instance.pk)
    for constraint in model._meta.constraints:
        own = {name: getattr(record, name) for name in constraint.fields[1:]}
        if others.filter(**own).exists():
            name, value = next(iter(own.items()))
            yield Problem(name, gettext("“%(value)s” is already entered here.") % {"value": value})
    key = {Stack: "stacks", Permit: "permits"}.get(model, "")
    most = _MOST_RECORDS.get(key, MOST_ENGINES)  # as a site file may hold
    if not instance.pk and others.count() >= most:
        yield too_many(most)
    if model in (Stack, OtherSource):
        rivals = "other_sources" if model is Stack else "stacks"
        numbers = getattr(instance.site, rivals).values_list("number", flat=True)
        if clash := number_clash(record.number, **{rivals: numbers}):
            yield Problem("number", clash)
    if model is Permit:
        sources = (instance.site.stacks, instance.site.other_sources)
        known = {number for each in sources for number in each.values_list("number", flat=True)}
        yield from permit_source_problems(record, known)
    if model is Site:
        for problem in _edition_problems(record):
            yield Problem(problem.field.removeprefix("site."), problem.message)


def _replace(
    parent: Any, path: str, data_class: type, keys: tuple[str, ...], raw: Any, user: User
) -> None:
    """A list of the parent's children. One with the same `keys` keeps its row and its history."""
    raw = [] if raw is None else raw
    if not isinstance(raw, list) or not all(isinstance(item, dict) for item in raw):
        _refuse([Problem(path, gettext("Expected a list of records."))])
    if len(raw) > (most := _MOST_RECORDS.get(path, MOST_ENGINES)):
        _refuse([too_many(most)], path)
    model: Any = MODEL_OF[data_class]
    of_parent, reference = {model.PARENT: parent}, load_reference()
    new: dict[tuple[Any, ...], Any] = {}
    problems: list[Problem] = []
    for index, item in enumerate(raw):
        own = {name: value for name, value in item.items() if name != "id"}
        record, found = _checked(data_class, model(), own, reference)
        key = tuple(getattr(record, name, None) for name in keys)
        if record and new.setdefault(key, record) is not record:
            message = gettext("“%(key)s” is given twice.") % {"key": ", ".join(map(str, key))}
            found = [Problem(keys[0], message)]
        problems += (problem.within(str(index)) for problem in found)
    _refuse(problems, path)
    rows = model.objects.filter(**of_parent)
    stored = {tuple(getattr(freeze(row), name) for name in keys): row for row in rows}
    for key in stored.keys() - new.keys():
        _by(user, stored[key]).delete()
    for key, record in new.items():
        _save(stored.get(key) or model(**of_parent), record, user)


def _save_tank(source: OtherSource, raw: Any, user: User) -> None:
    tank = Tank.objects.filter(source=source).first()
    if raw is None:
        if tank:
            _by(user, tank).delete()
        return
    if not isinstance(raw, dict):
        _refuse([Problem("tank", gettext("Expected a record in braces."))])
    tank = tank or Tank(source=source)
    own = {key: value for key, value in raw.items() if key not in ("id", "years")}
    record, problems = _checked(plant.TankData, tank, own)
    zone = source.site.climate_zone
    _refuse(problems or list(tank_problems(record, load_reference(), zone)), "tank")
    _save(tank, record, user)
    if "years" in raw:
        _replace(tank, "tank.years", plant.TankYearData, ("year",), raw["years"], user)
