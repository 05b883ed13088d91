"""What a sheet would add to a site and change in it, under the rules that the forms obey."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.utils.translation import gettext

from calculations.method.groups import fits_power
from calculations.method.plant import EngineData, Plant, RunGroupData, StackData, YearData
from calculations.method.reference import Reference

from ...records import own_fields
from ...rules import Problem
from ...rules._sources import number_clash
from ..editing import edited
from ._months import UnsettledError, YearByMonths, has_months
from .choices import Choices
from .columns import COLUMN_OF
from .fuel import fuel_values
from .gathering import UNREADABLE, Draft, EngineDraft, Fleet, gather
from .grid import Sheet, as_decimal, shown
from .layout import Layout, lay_out
from .remarks import Remarks, SheetError
from .values import LATIN_B, plain_text


@dataclass(frozen=True)
class Change:
    """One record that the sheet speaks of. `old` is None if it is new."""

    old: Any
    new: Any
    row: int
    engine_number: str = ""  # for a fuel record

    @cached_property
    def changed_fields(self) -> list[str]:
        if self.old is None or self.old is self.new:
            return []
        names = [*own_fields(type(self.new)), *(["overhauls"] * isinstance(self.new, EngineData))]
        return [name for name in names if getattr(self.old, name) != getattr(self.new, name)]


@dataclass
class Plan:
    """With errors in `remarks`, only `layout` can be trusted."""

    layout: Layout
    remarks: Remarks
    plant: Plant  # as it would be
    changes: list[Change] = field(default_factory=list)


def plan_import(sheets: list[Sheet], plant: Plant, reference: Reference, choices: Choices) -> Plan:
    """Stores nothing. Raises `RefusedError` only where no choice could help."""
    remarks = Remarks()
    plan = Plan(lay_out(sheets, choices, remarks), remarks, plant)
    if plan.layout.is_readable and "sheet" not in remarks.questions:
        _Planner(plan, reference, choices).add(gather(plan.layout, plant, choices, remarks))
    return plan


def _same(old: Any, new: Any) -> bool:
    """As far as a spreadsheet can tell: it keeps 15 digits, and spaces of any kind look alike."""
    if isinstance(old, Decimal):
        return bool(old == new or as_decimal(old) == new or as_decimal(float(old)) == new)
    return bool((plain_text(old) if isinstance(old, str) else old) == new)


class _Planner:
    def __init__(self, plan: Plan, reference: Reference, choices: Choices):
        self.plan, self.reference, self.choices = plan, reference, choices
        self.remarks = plan.remarks
        self.lacks_power_column = not (plan.plant.engines or plan.layout.find("rated_power_kw"))
        self.has_unit_column = plan.layout.find("fuel_unit") is not None

    def add(self, fleet: Fleet) -> None:
        plant = self.plan.plant
        stacks = {stack.number: stack for stack in plant.stacks}
        for number, draft in fleet.stacks.items():
            stacks[number] = self._plain(StackData, stacks.get(number), draft)
        groups = {group.name: group for group in plant.run_groups}
        for name, draft in fleet.run_groups.items():
            groups[name] = self._plain(RunGroupData, groups.get(name), draft)
        engines: dict[str, EngineData | None] = {engine.number: engine for engine in plant.engines}
        for number, draft in fleet.engines.items():
            engines[number] = self._engine(number, engines.get(number), draft)
        self.plan.plant = replace(
            plant,
            stacks=tuple(filter(None, stacks.values())),
            run_groups=tuple(filter(None, groups.values())),
            engines=tuple(filter(None, engines.values())),
        )
        self._check_source_numbers(fleet)
        if plant.map and plant.map.x_is_north:
            self._warn_of_axes()

    def _warn_of_axes(self) -> None:
        message = gettext(
            "In a spreadsheet X points east and Y north, unlike on this site's pages. "
            "A cadastral extract's Y belongs in column X, and its X in column Y."
        )
        for change in self.plan.changes:
            if isinstance(change.new, StackData) and any(
                getattr(change.new, name) != getattr(change.old, name, None)
                for name in ("x_m", "y_m")
            ):
                self.remarks.notice(message, change.row)

    def _check_source_numbers(self, fleet: Fleet) -> None:
        """The one rule between records that gathering by number does not keep by itself."""
        others = {source.number for source in self.plan.plant.other_sources}
        for number, draft in fleet.stacks.items():
            if clash := number_clash(number, other_sources=others):
                self._error(StackData, draft, "number", clash)

    def _error(self, data_class: type, draft: Draft, name: str, message: str) -> None:
        if given := draft.given.get(name):
            self.remarks.error(given.error(message))
            return
        column = COLUMN_OF.get((data_class, name))
        if place := self.plan.layout.find(column.key) if column else None:
            year = next((given.place.year for given in draft.given.values()), None)
            same_year = (
                p for p in self.plan.layout.columns if (p.key, p.year) == (place.key, year)
            )
            self.remarks.error(next(same_year, place).error(message, draft.row))
        else:
            heading = column.heading if column else ""
            self.remarks.error(SheetError(message, draft.row, heading=heading))

    def _period_error(self, draft: Draft, periods: list[dict[str, Any]], problem: Problem) -> None:
        _, position, name = problem.field.split(".")
        period = periods[int(position)]
        entries = draft.parts.get((period["from_month"], period["to_month"]), {})
        self._error(YearData, next(iter(entries.values()), draft), name, problem.message)

    def _record(self, data_class: type, old: Any, draft: Draft, values: dict[str, Any]) -> Any:
        """`old` with the values laid over it, or None if anything is wrong."""
        unreadable = {name for name, value in values.items() if value is UNREADABLE}
        changed = {
            name: value
            for name, value in values.items()
            if name not in unreadable and not (old and _same(getattr(old, name), value))
        }
        new = old
        if changed or old is None:
            new, problems = edited(data_class, old, changed, self.reference)
            for problem in problems:
                message = problem.message
                if problem.field == "rated_power_kw" and self.lacks_power_column:
                    message = gettext("No column was understood as the rated power.")
                elif problem.field == "rated_power_kw" and problem.field not in values:
                    message = gettext("Engine “%(number)s” is new, so its rated power is required.")
                    message %= {"number": shown(values["number"])}
                if problem.field.startswith("periods.") and problem.field.count(".") == 2:
                    self._period_error(draft, values["periods"], problem)
                elif problem.field not in unreadable:
                    self._error(data_class, draft, problem.field, message)
        return None if unreadable else new

    def _note(self, old: Any, new: Any, draft: Draft, engine_number: str = "") -> Any:
        if new:
            self.plan.changes.append(Change(old, new, draft.row, engine_number))
        return new

    def _plain(self, data_class: type, old: Any, draft: Draft) -> Any:
        return self._note(old, self._record(data_class, old, draft, draft.values), draft)

    def _engine(self, number: str, old: EngineData | None, draft: EngineDraft) -> EngineData | None:
        values = draft.values
        if values.get("group") == LATIN_B:
            power = values.get("rated_power_kw", old and old.rated_power_kw)
            values["group"] = self._group_for_latin_b(power, draft)
        engine: EngineData | None = self._record(EngineData, old, draft, values)
        stored_days = set(old.overhauls if old else ())
        if draft.overhauls and stored_days - draft.overhauls:
            message = gettext("Overhauls that the site has and the sheet lacks are kept.")
            self.remarks.notice(message, draft.row)
        if engine and draft.overhauls - stored_days:
            engine = replace(engine, overhauls=tuple(sorted(stored_days | draft.overhauls)))
        self._note(old, engine, draft)
        years = {record.year: record for record in (old.years if old else ())}
        for year, of_year in draft.years.items():
            stored = years.get(year)
            years[year] = self._note(stored, self._year(year, stored, of_year), of_year, number)
        return engine and replace(engine, years=tuple(filter(None, years.values())))

    def _year(self, year: int, old: YearData | None, draft: Draft) -> Any:
        if has_months(old, draft):
            try:
                by_months = YearByMonths(
                    old, draft, self.choices.density_kg_l, self.remarks
                ).values()
            except UnsettledError:
                return None
            return (
                self._record(YearData, old, draft, by_months | {"year": year}) if by_months else old
            )
        fuel = fuel_values(old, draft, self.has_unit_column, self.remarks)
        values = draft.values | fuel | {"year": year}
        has_density = "density_kg_l" in values or (old and old.density_kg_l)
        if values["fuel_unit"] == "l" and not has_density:
            self.remarks.questions.add("density_kg_l")
            values["density_kg_l"] = self.choices.density_kg_l
        return self._record(YearData, old, draft, values)

    def _group_for_latin_b(self, power_kw: Any, draft: Draft) -> Any:
        """It is the second letter as Б is, and looks like В."""
        if not isinstance(power_kw, Decimal):
            return UNREADABLE if power_kw is UNREADABLE else ""  # the power's error says enough
        allowed = [
            bounds.group
            for bounds in self.reference.edition.group_bounds
            if bounds.group in "БВ" and fits_power(bounds, power_kw)
        ]
        if len(allowed) == 1:
            message = gettext("Latin B is taken as group %(group)s, which the power allows.")
            self.remarks.notice(message % {"group": allowed[0]}, draft.given["group"].row)
            return allowed[0]
        self.remarks.questions.add("latin_b")
        if not self.choices.latin_b:
            message = gettext("Latin B may mean group Б or В, and the power does not tell which.")
            self._error(EngineData, draft, "group", message)
        return self.choices.latin_b or UNREADABLE
