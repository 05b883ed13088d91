"""All of a site's stacks, or all of its engines, edited in one grid."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.conflicts import ConflictGuard
from calculations.method.groups import GroupChoice, choose_group
from calculations.method.plant import EngineData, Plant, StackData, number_order
from calculations.snapshot import load_reference

from ..exchange.editing import edited
from ..exchange.sheets.applying import update_all
from ..exchange.sheets.source_numbers import free_source_numbers, numbers_in
from ..exchange.storing import create_all, unsaved
from ..models import Site, Stack
from ..records import own_fields
from ..rules._sources import number_clash
from ..snapshot import load_plant
from ..wording._site_map import coordinate_columns


class _SiteGrid(ConflictGuard, forms.Form):
    """A row for each record, under the shared rules. A cell is named `<id>.<field>`."""

    data_class: type
    columns: Sequence[str]

    def __init__(self, site: Site, data: Any = None):
        super().__init__(data)
        self.site, self.plant = site, load_plant(site)
        self.reference = load_reference(self.plant.site.edition)
        self.records = self.records_of(self.plant)
        headings = self._headings()
        self.headings = list(headings.values())
        self._order = list(headings)
        for record in self.records:
            for column, heading in headings.items():
                name = f"{record.id}.{column}"
                self.fields[name] = self.cell_field(column, f"{record.number}, {heading}")
                self.initial[name] = getattr(record, column)
        self.guard_conflicts()
        self.changed: list[Any] = []

    def records_of(self, plant: Plant) -> Sequence[Any]:
        raise NotImplementedError

    def _headings(self) -> dict[str, str]:
        fields = own_fields(self.data_class)
        return {column: capfirst(str(fields[column].verbose_name)) for column in self.columns}

    def cell_field(self, column: str, label: str) -> Any:
        return own_fields(self.data_class)[column].formfield(label=label, required=False)

    def cells(self, record: Any) -> list[forms.BoundField]:
        return [self[f"{record.id}.{column}"] for column in self._order]

    def typed_values(self) -> dict[int, dict[str, Any]]:
        """The changed cells of each record. One added since the page was opened has none."""
        return {
            record.id: {
                column: self.cleaned_data[name]
                for column in self.columns
                if (name := f"{record.id}.{column}") in self.data
                and self.cleaned_data.get(name, self.initial[name]) != self.initial[name]
            }
            for record in self.records
        }

    def clean(self) -> None:
        typed = self.typed_values()
        for record in self.records:
            if values := typed[record.id]:
                new, problems = edited(self.data_class, record, values, self.reference)
                for problem in problems:
                    name = f"{record.id}.{problem.field}"
                    self.add_error(name if name in self.fields else None, problem.message)
                self.changed.append(new)

    def save(self, user: User) -> int:
        """Call within a transaction. Returns how many records changed."""
        update_all(list(self.instances(user)), user, via="")
        return len(self.changed)

    def instances(self, user: User) -> Iterable[Any]:
        return (unsaved(new, pk=new.id, site=self.site) for new in self.changed)


class StackGridForm(_SiteGrid):
    data_class = StackData
    columns = ("height_m", "diameter_m", "x_m", "y_m", "name")

    def records_of(self, plant: Plant) -> Sequence[StackData]:
        return sorted(plant.stacks, key=lambda stack: number_order(stack.number))

    def _headings(self) -> dict[str, str]:
        height, diameter, _east, _north, name = super()._headings().items()
        x_is_north = bool(self.plant.map and self.plant.map.x_is_north)
        return dict([height, diameter, *coordinate_columns(x_is_north).items(), name])

    def rows(self) -> list[tuple[StackData, str, list[forms.BoundField]]]:
        served: dict[str, list[str]] = {stack.number: [] for stack in self.records}
        for engine in self.plant.engines:
            served.get(engine.stack, []).append(engine.number)
        return [(each, ", ".join(served[each.number]), self.cells(each)) for each in self.records]


class EngineGridForm(_SiteGrid):
    """The fields that findings ask for."""

    data_class = EngineData
    _OF_THE_MODEL = (
        "speed_rpm",
        "cylinders",
        "specific_fuel_g_kwh",
        "group",
        "group_reason",
        "foreign_basis",
    )
    columns = ("stack", *_OF_THE_MODEL)

    repeat_for_model = forms.BooleanField(
        label=_("Repeat what I enter in the empty cells of engines of the same model and power"),
        required=False,
    )
    own_stacks = forms.BooleanField(
        label=_("Give each engine that has no stack a new one of its own"), required=False
    )

    def records_of(self, plant: Plant) -> Sequence[EngineData]:
        return sorted(plant.engines, key=lambda engine: number_order(engine.number))

    def cell_field(self, column: str, label: str) -> Any:
        if column == "stack":
            return Stack._meta.get_field("number").formfield(label=label, required=False)
        field = super().cell_field(column, label)
        if column == "group":
            field.choices = [("", "—"), *field.choices[1:]]
        return field

    @property
    def lacks_stacks(self) -> bool:
        return not all(engine.stack for engine in self.records)

    def rows(self) -> list[tuple[EngineData, GroupChoice, list[forms.BoundField]]]:
        edition = self.reference.edition
        return [
            (
                e,
                choose_group(edition, e.rated_power_kw, e.speed_rpm, e.cylinders, e.group),
                self.cells(e),
            )
            for e in self.records
        ]

    def typed_values(self) -> dict[int, dict[str, Any]]:
        typed = super().typed_values()
        self._check_stacks(typed)
        if self.cleaned_data["own_stacks"]:
            self._add_own_stacks(typed)
        if self.cleaned_data["repeat_for_model"]:
            self._repeat_for_models(typed)
        return typed

    def _check_stacks(self, typed: Mapping[int, dict[str, Any]]) -> None:
        others = {source.number for source in self.plant.other_sources}
        for pk, values in typed.items():
            if values.get("stack"):
                stack, problems = edited(
                    StackData, None, {"number": values["stack"]}, self.reference
                )
                messages = [problem.message for problem in problems]
                if stack and (clash := number_clash(stack.number, other_sources=others)):
                    messages.append(clash)
                if stack and not messages:
                    values["stack"] = stack.number
                else:
                    del values["stack"]
                    self.add_error(f"{pk}.stack", messages[0])

    def _add_own_stacks(self, typed: Mapping[int, dict[str, Any]]) -> None:
        entered = {values.get("stack", "") for values in typed.values()}
        free = free_source_numbers(numbers_in(self.plant) | entered)
        for engine in self.records:
            if not typed[engine.id].get("stack", engine.stack):
                typed[engine.id]["stack"] = next(free, "")

    def _repeat_for_models(self, typed: Mapping[int, dict[str, Any]]) -> None:
        models = defaultdict(list)
        for engine in self.records:
            # Copies of an engine with no model on record are known by what they share.
            model = engine.model.casefold() or (engine.speed_rpm, engine.cylinders)
            models[model, engine.rated_power_kw].append(engine)
        for engines, column in product(models.values(), self._OF_THE_MODEL):
            entered = [engine for engine in engines if typed[engine.id].get(column)]
            empty = [e for e in engines if not (getattr(e, column) or column in typed[e.id])]
            values = {typed[engine.id][column] for engine in entered}
            if empty and len(values) > 1:
                message = gettext("This model is given different values, so none can be repeated.")
                self.add_error(f"{entered[-1].id}.{column}", message)
            elif values:
                for engine in empty:
                    typed[engine.id][column] = next(iter(values))

    def instances(self, user: User) -> Iterable[Any]:
        known = {"", *(stack.number for stack in self.plant.stacks)}
        added = sorted({engine.stack for engine in self.changed} - known)
        create_all([Stack(site=self.site, number=number) for number in added], user, via="")
        stacks = dict(self.site.stacks.values_list("number", "pk"))
        groups = {group.name: group.id for group in self.plant.run_groups}
        return (
            unsaved(
                new,
                pk=new.id,
                site=self.site,
                stack_id=stacks.get(new.stack),
                run_group_id=groups.get(new.run_group),
            )
            for new in self.changed
        )
