"""Keeps an edit from rewriting earlier years unasked, whichever form, grid or import makes it."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from simple_history.utils import bulk_update_with_history

from calculations.fields import LineField, ProseField
from calculations.method._dated import changed_from, changed_keys
from calculations.method.fees import estimate_fee
from calculations.method.plant import EngineData, Plant, RunGroupData, SiteData, StackData
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from . import models
from .exchange._figure_changes import figure_changes
from .exchange.results_json import results_document
from .records import MODEL_OF, own_fields
from .snapshot import load_plants
from .wording._changed_figures import ChangedFigure

# For so long after its data were last entered, a year that has ended is still being worked on.
_STILL_IN_HAND = datetime.timedelta(days=30)


@dataclass(frozen=True)
class Answer:
    """With neither set, the user has not been asked."""

    all_years: bool = False
    from_year: int | None = None


@dataclass(frozen=True)
class ChangedYear:
    site_name: str
    year: int
    figures: Sequence[ChangedFigure]


class PastWouldChangeError(Exception):
    """Nothing was saved. Ask whether the edit corrects a mistake or is a change from some year."""

    def __init__(self, years: Sequence[ChangedYear], working_year: int):
        super().__init__()
        self.years, self.working_year = years, working_year


@contextmanager
def keeping_the_past(
    site_ids: Sequence[int], answer: Answer, user: User, *, year: int | None, via: str = ""
) -> Iterator[None]:
    """Wraps the writes of one edit, under the sites' locks. `year` is the one on the page."""
    if answer.all_years:
        yield
        return
    before = load_plants(site_ids)
    with transaction.atomic():
        yield
        edits = [_Edit(before[pk], after) for pk, after in load_plants(site_ids).items()]
        if answer.from_year:
            _date([pair for edit in edits for pair in edit.pairs], answer.from_year, user, via)
            return
        edits = [edit for edit in edits if edit.may_change_figures]
        working = [_working_year(edit.before, year) for edit in edits]
        years = [each for e, w in zip(edits, working, strict=True) for each in e.changed_years(w)]
        if years:
            raise PastWouldChangeError(years, max(working))


class _Edit:
    """The records of one site whose datable values have changed."""

    def __init__(self, before: Plant, after: Plant):
        self.before, self.after = before, after
        new = {(type(record), record.id): record for record in after.dated_records()}
        old = (self._with_new_links(record) for record in before.dated_records())
        both = ((each, new.get((type(each), each.id))) for each in old)
        self.pairs = [(old, new) for old, new in both if new and changed_keys(old, new)]

    def _with_new_links(self, record: Any) -> Any:
        """An engine whose stack or group was merely renamed has not changed."""
        if not isinstance(record, EngineData):
            return record
        stack, group = (names.get(getattr(record, key), "") for key, names in self._names.items())
        unchanged = (stack, group) == (record.stack, record.run_group)
        return record if unchanged else replace(record, stack=stack, run_group=group)

    @cached_property
    def _names(self) -> dict[str, dict[str, str]]:
        stacks = {stack.id: stack.number for stack in self.after.stacks}
        groups = {group.id: group.name for group in self.after.run_groups}
        return {
            "stack": {old.number: stacks.get(old.id, "") for old in self.before.stacks},
            "run_group": {old.name: groups.get(old.id, "") for old in self.before.run_groups},
        }

    @property
    def may_change_figures(self) -> bool:
        fields = (
            own_fields(type(new))[key] for old, new in self.pairs for key in changed_keys(old, new)
        )
        return any(each.choices or not isinstance(each, LineField | ProseField) for each in fields)

    def changed_years(self, working_year: int) -> Iterator[ChangedYear]:
        reference = cache(load_reference)
        whole = any(isinstance(new, SiteData) for _, new in self.pairs)
        edited = self.after if whole else self._concerned()
        kept = edited.with_dated_records(self._as_before)

        def figures(plant: Plant, year: int) -> dict[str, Any]:
            result = calculate(plant, reference(plant.as_in(year).site.edition), year)
            rub = estimate_fee(result).total_rub if whole else None
            fee = {} if rub is None else {"fee": {"fee_rub": float(rub)}}
            return results_document(result) | fee

        for year in sorted(self.before.years_with_data(), reverse=True):
            if year < working_year:
                old, new = figures(kept, year), figures(edited, year)
                if changes := figure_changes(old, new, reference(""), whole_site=whole):
                    yield ChangedYear(self.after.site.name, year, changes)

    def _as_before(self, record: Any) -> Any:
        old = self._old_records.get((type(record), record.id))
        return (
            replace(record, **{k: getattr(old, k) for k in changed_keys(old, record)})
            if old
            else record
        )

    @cached_property
    def _old_records(self) -> dict[tuple[type, int], Any]:
        return {(type(old), old.id): old for old, _ in self.pairs}

    def _concerned(self) -> Plant:
        """Without the engines that share nothing with the edit, to keep a large site quick."""
        stacks, groups = set(), set()
        for record in (each for pair in self.pairs for each in pair):
            if isinstance(record, EngineData):
                stacks |= _links(record, "stack")
                groups |= _links(record, "run_group")
            elif isinstance(record, StackData):
                stacks.add(record.number)
            elif isinstance(record, RunGroupData):
                groups.add(record.name)
        engines = self.after.engines
        stacks.update(*(_links(e, "stack") for e in engines if _links(e, "run_group") & groups))
        concerned = (
            each
            for each in engines
            if (EngineData, each.id) in self._old_records
            or _links(each, "stack") & stacks
            or _links(each, "run_group") & groups
        )
        return replace(self.after, engines=tuple(concerned))


def _links(engine: EngineData, key: str) -> set[str]:
    """The stacks or run groups that the engine has had."""
    return {name for each in (vars(engine), *engine.earlier) if (name := each.get(key))}


def _working_year(plant: Plant, chosen: int | None) -> int:
    latest = max(plant.years_with_data(), default=0)
    recent = {"year": latest, "history_date__gte": timezone.now() - _STILL_IN_HAND}
    in_hand = any(
        model.history.filter(**{path: plant.site.id}, **recent).exists()
        for model, path in (
            (models.FuelRecord, "engine__site"),
            (models.SourceEmission, "source__site"),
            (models.TankYear, "tank__source__site"),
        )
    )
    return max(chosen or 0, latest, 0 if in_hand else timezone.localdate().year)


def _date(pairs: Sequence[tuple[Any, Any]], year: int, user: User, via: str) -> None:
    entries: dict[type, dict[int, Any]] = defaultdict(dict)
    for old, new in pairs:
        entries[type(new)][new.id] = list(changed_from(old, new, year).earlier)
    for data_class, by_id in entries.items():
        model: Any = MODEL_OF[data_class]
        records = list(model.objects.in_bulk(by_id).values())
        for record in records:
            record.earlier = by_id[record.pk]
        bulk_update_with_history(
            records,
            model,
            ["earlier"],
            batch_size=200,
            default_user=user,
            default_change_reason=via,
        )
