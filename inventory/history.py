"""Reads the recorded changes of a record and of what belongs to it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from calculations.history import Change, changes_between
from calculations.method.plant import Period
from calculations.models import Edition, TankProduct, Technology

from . import models
from .models.base import PlantRecord
from .wording._months import period_cells
from .wording.emission_tests import UNIT_NAMES

# The change reason that a write stores when it does not come from a form.
CHANNELS = {
    "sheet": _("spreadsheet import"),
    "site-file": _("site file"),
    "api": "API",
    "copy": _("copy of a site"),
    "demo": _("demo data"),
}
_ACTIONS = {"+": _("added"), "~": _("changed"), "-": _("deleted")}
# Foreign keys whose ids mean nothing to a reader, and the field that names their target.
_NAMED: dict[str, tuple[Any, str]] = {
    "stack": (models.Stack, "number"),
    "run_group": (models.RunGroup, "name"),
    "edition": (Edition, "name"),
    "engine": (models.Engine, "number"),
    "source": (models.OtherSource, "number"),
}
# Those that are named in the reader's language.
_TRANSLATED: dict[str, Any] = {"technology": Technology, "product": TankProduct}
_SPELLERS = {
    "periods": lambda rows: period_cells(Period(**row) for row in rows),
    "units": lambda units: ((key, str(UNIT_NAMES.get(unit, unit))) for key, unit in units.items()),
}


@dataclass(frozen=True)
class Entry:
    when: datetime.datetime
    who: str
    channel: str
    action: str
    subject: str
    changes: list[Change]


def history_of(record: PlantRecord, start: int, count: int) -> list[Entry]:
    """Newest first. An organisation's history goes down to its sites, not into them."""
    own = type(record).history.filter(id=record.pk)
    tables = [own, *_below(type(record), [record.pk], deep=record.PARENT != "")]
    newest = (
        row for table in tables for row in table.select_related("history_user")[: start + count]
    )
    rows = sorted(newest, key=lambda row: (row.history_date, row.history_id), reverse=True)
    rows = rows[start : start + count]
    earlier = _earlier_states(rows)
    names = _names([*rows, *earlier.values()])
    entries = []
    for row in rows:
        if row.history_type == "-":
            changes = changes_between(row, None, names, _SPELLERS)
        else:
            replaced = earlier.get((type(row), row.history_id))
            changes = changes_between(replaced, row, names, _SPELLERS)
        entries.append(
            Entry(
                when=row.history_date,
                who=row.history_user.get_username() if row.history_user else "—",
                channel=str(CHANNELS.get(row.history_change_reason, "")),
                action=str(_ACTIONS[row.history_type]),
                subject=_subject(row, names),
                changes=changes,
            )
        )
    return entries


def _below(model: type[PlantRecord], ids: Any, *, deep: bool) -> Iterator[QuerySet]:
    for relation in model._meta.related_objects:
        child: Any = relation.related_model
        if issubclass(child, PlantRecord) and relation.field.name == child.PARENT:
            rows = child.history.filter(**{f"{child.PARENT}_id__in": ids})
            yield rows
            if deep:
                yield from _below(child, rows.values("id"), deep=True)


def _earlier_states(rows: list[Any]) -> dict[tuple[type, int], Any]:
    """For each change, the state that it replaced."""
    edits = [row for row in rows if row.history_type == "~"]
    earlier = {}
    for table in {type(row) for row in edits}:
        wanted = {row.history_id: row.id for row in edits if type(row) is table}
        last: dict[int, Any] = {}
        for state in table.objects.filter(id__in=set(wanted.values())).order_by("history_id"):
            if state.history_id in wanted and state.id in last:
                earlier[table, state.history_id] = last[state.id]
            last[state.id] = state
    return earlier


def _names(rows: list[Any]) -> dict[tuple[str, Any], str]:
    """From history, so that a stack since deleted still has its number."""
    names: dict[tuple[str, Any], str] = {}
    for field, (model, label) in _NAMED.items():
        if ids := {getattr(row, f"{field}_id", None) for row in rows} - {None}:
            states = model.history.filter(id__in=ids).order_by("history_id")
            names |= {(field, pk): name for pk, name in states.values_list("id", label)}
    for field, model in _TRANSLATED.items():
        if ids := {getattr(row, f"{field}_id", None) for row in rows} - {None}:
            names |= {(field, each.pk): str(each) for each in model.objects.filter(pk__in=ids)}
    if members := {row.user_id for row in rows if row.instance_type is models.Membership}:
        users = User.objects.filter(pk__in=members).values_list("pk", "username")
        names |= {("user", pk): name for pk, name in users}
    return names


def _subject(row: Any, names: dict[tuple[str, Any], str]) -> str:
    model = row.instance_type
    kind = capfirst(str(model._meta.verbose_name))
    if model is models.Membership:
        return f"{kind} {names.get(('user', row.user_id), '')}"
    if model in (models.SitePlan, models.SiteMap, models.Climate, models.Tank):
        return kind
    values = {field.attname: getattr(row, field.attname) for field in model._meta.concrete_fields}
    if model is models.Abatement:
        name = row.name or names.get(("technology", row.technology_id), row.technology_id)
    else:
        name = model(**values)
    parent = names.get((model.PARENT, values.get(f"{model.PARENT}_id")))
    return f"{kind} {name} (№ {parent})" if parent else f"{kind} {name}"
