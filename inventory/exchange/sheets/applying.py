"""Stores a plan, with history. The caller holds the site's lock, in a transaction."""

from collections.abc import Callable, Sequence
from typing import Any

from django.contrib.auth.models import User

from calculations.method.plant import EngineData, RunGroupData, StackData, YearData

from ... import models
from ...records import own_fields
from ..storing import unsaved
from ._history import record_history
from .planning import Change, Plan

VIA = "sheet"
_BATCH = 500


def apply_plan(plan: Plan, site: models.Site, user: User) -> None:
    assert not plan.remarks.error_count, "a plan with errors cannot be stored"

    def store(data_class: type, relations: Callable[[Change], dict[str, Any]]) -> list[Change]:
        changes = [change for change in plan.changes if isinstance(change.new, data_class)]
        _create_all([unsaved(c.new, **relations(c)) for c in changes if c.old is None], user)
        edited = [c for c in changes if own_fields(data_class).keys() & c.changed_fields]
        update_all([unsaved(c.new, pk=c.old.id, **relations(c)) for c in edited], user, VIA)
        return changes

    store(StackData, lambda change: {"site_id": site.pk})
    store(RunGroupData, lambda change: {"site_id": site.pk})
    stacks = dict(site.stacks.values_list("number", "pk"))
    groups = dict(site.run_groups.values_list("name", "pk"))
    of_engines = store(
        EngineData,
        lambda change: {
            "site_id": site.pk,
            "stack_id": stacks.get(change.new.stack),
            "run_group_id": groups.get(change.new.run_group),
        },
    )
    engines = dict(site.engines.values_list("number", "pk"))
    store(YearData, lambda change: {"engine_id": engines[change.engine_number]})
    overhauls = [
        models.Overhaul(engine_id=engines[change.new.number], date=day)
        for change in of_engines
        for day in change.new.overhauls
        if change.old is None or day not in change.old.overhauls
    ]
    _create_all(overhauls, user)


def _create_all(instances: Sequence[Any], user: User) -> None:
    if instances:
        type(instances[0]).objects.bulk_create(instances, batch_size=_BATCH)
        record_history(instances, "+", user, VIA)


def update_all(instances: Sequence[Any], user: User, via: str) -> None:
    """An upsert by id: `bulk_update` builds a CASE for every value, and is many times slower."""
    if not instances:
        return
    model = type(instances[0])
    model.objects.bulk_create(
        instances,
        batch_size=_BATCH,
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=[f.name for f in model._meta.concrete_fields if not f.primary_key],
    )
    record_history(instances, "~", user, via)
