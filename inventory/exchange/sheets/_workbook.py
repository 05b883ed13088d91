"""Plans the import of a whole file: one sheet or several, into one site or an organisation's."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext

from calculations.method.plant import EngineData, Plant, RunGroupData, SiteData, YearData
from calculations.method.reference import Reference

from . import _sites as sites
from ._answers import OF_WHOLE_FILE, with_recalled
from ._by_content import mostly_among
from ._lines import Line
from ._mapping import SKIP
from ._periods import WHOLE_YEAR, Months, overlap
from ._title import read_title
from .choices import Choices
from .gathering import Fleet, _gather_lines
from .grid import Cell, Sheet, cell_text, shown
from .header import Header
from .layout import Layout, _headed, _header_of, _lay_out_sheet, _note_choice
from .planning import Change, Plan, _Planner
from .remarks import Remarks, SheetError
from .rows import _engine_lines
from .values import CellReader

ALL_SHEETS = "*"  # which no sheet's name can hold
_READ = "read"


@dataclass
class Table:
    """One sheet as it was read."""

    prefix: str  # of its answers' names, where the file has several tables
    layout: Layout
    remarks: Remarks
    choices: Choices
    lines: list[Line] = field(default_factory=list)  # those that are imported


@dataclass
class Destination:
    """A site, and what all tables would do to it. One to be created has no id."""

    before: Plant
    plan: Plan
    changes: dict[tuple[Any, ...], Change] = field(default_factory=dict)
    given_by: dict[tuple[str, str], str] = field(default_factory=dict)  # engine, field: sheet
    fuel_by: dict[tuple[str, int], list[tuple[Months, str]]] = field(default_factory=dict)


@dataclass
class WorkbookPlan:
    remarks: Remarks = field(default_factory=Remarks)  # on the file as a whole
    tables: list[Table] = field(default_factory=list)
    destinations: list[Destination] = field(default_factory=list)
    remembered: dict[str, dict[str, str]] = field(default_factory=dict)  # of this file's layouts
    reads_several: bool = False

    @property
    def must_choose_sheet(self) -> bool:
        return "sheet" in self.remarks.questions

    @property
    def all_remarks(self) -> list[tuple[str, str, Remarks]]:
        """Each with the prefix of its answers and, among several, the name of its sheet."""
        of_tables = [
            (t.prefix, t.prefix and shown(t.layout.sheet.name), t.remarks) for t in self.tables
        ]
        return [("", "", self.remarks), *of_tables]

    @property
    def error_count(self) -> int:
        return sum(remarks.error_count for _, _, remarks in self.all_remarks)


def plan_workbook(
    sheets: list[Sheet],
    plants: Sequence[Plant],
    reference_of: Callable[[str], Reference],
    choices: Choices,
    by_site: bool = False,
) -> WorkbookPlan:
    """Stores nothing. Without `by_site`, all goes to the one plant."""
    planner = _WorkbookPlanner(sheets, plants, reference_of, choices, by_site)
    for prefix, sheet, header in planner.tables_to_read():
        planner.add_table(prefix, sheet, header)
    return planner.plan


def _identity(change: Change) -> tuple[Any, ...]:
    record = change.new
    if isinstance(record, YearData):
        return YearData, change.engine_number, record.year
    return type(record), record.name if isinstance(record, RunGroupData) else record.number


def _cells_of(sheet: Sheet, header: Header, key: str) -> list[Cell]:
    indexes = [index for index, meaning in header.meanings.items() if meaning.key == key]
    body = (row for number, row in sheet.rows.items() if number > header.end)
    return [row[index] for row in body for index in indexes if index in row]


class _WorkbookPlanner:
    def __init__(
        self,
        sheets: list[Sheet],
        plants: Sequence[Plant],
        reference_of: Callable[[str], Reference],
        choices: Choices,
        by_site: bool,
    ):
        self.sheets, self.plants, self.reference_of = sheets, plants, reference_of
        self.choices, self.by_site = choices, by_site
        self.plan = WorkbookPlan()
        self.plan.remarks.answers = choices.answers
        self.prefixes = {id(sheet): f"s{n}-" for n, sheet in enumerate(sheets, start=1)}

    @property
    def sites(self) -> list[SiteData]:
        """With those that earlier sheets of the file would create."""
        new = (each.before.site for each in self.plan.destinations if not each.before.site.id)
        return [*(plant.site for plant in self.plants), *(new if self.by_site else ())]

    def _known_engines(self) -> dict[str, list[EngineData]]:
        known = defaultdict(list)
        for plant in (*self.plants, *(each.plan.plant for each in self.plan.destinations)):
            for engine in plant.engines:
                known[engine.number].append(engine)
        return dict(known)

    def _recalled(self, signature: str) -> dict[str, str]:
        return self.plan.remembered.setdefault(
            signature, dict(self.choices.remembered.get(signature, {}))
        )

    def _choices_for(self, prefix: str) -> Choices:
        """What was settled on an earlier sheet of the file holds for the next of its layout."""
        answers = dict(self.choices.answers)
        answers |= {n.removeprefix(prefix): a for n, a in answers.items() if n.startswith(prefix)}
        return replace(
            self.choices,
            answers=answers,
            columns=self.choices.sheet_columns.get(prefix, {}) if prefix else self.choices.columns,
            remembered={**self.choices.remembered, **self.plan.remembered},
            site_names=[site.name for site in self.sites if self.by_site],
            engine_numbers=self._known_engines().keys(),
        )

    def tables_to_read(self) -> list[tuple[str, Sheet, Header]]:
        chosen = self.choices.sheet
        headed, count = _headed(self.sheets, replace(self.choices, sheet=""))
        rivals = headed[: max(count, 1)]
        subject = "sheet among " + ", ".join(sorted(sheet.name for sheet, _ in rivals))
        if count > 1:
            recalled = self._recalled(rivals[0][1].signature)
            chosen = chosen or recalled.get(subject, "")
            recalled |= {subject: chosen} if chosen else {}
        if not chosen and len(self.sheets) > 1 and (self.by_site or self._are_periods(rivals)):
            chosen = ALL_SHEETS
        if chosen == ALL_SHEETS and len(self.sheets) > 1:
            self.plan.reads_several = True
            return self._all_tables(headed, len(rivals))
        if chosen not in ("", ALL_SHEETS):
            rivals, _ = _headed(self.sheets, replace(self.choices, sheet=chosen))
        _note_choice(self.sheets, [sheet for sheet, _ in rivals], self.plan.remarks)
        return [] if self.plan.must_choose_sheet else [("", *rivals[0])]

    def _are_periods(self, headed: list[tuple[Sheet, Header]]) -> bool:
        """A sheet for each month, or for each year."""
        periods = [read_title(sheet, header, "").period for sheet, header in headed]
        return len(set(periods)) == len(periods) > 1 and all(p and not p.unclear for p in periods)

    def _all_tables(
        self, headed: list[tuple[Sheet, Header]], rivals: int
    ) -> list[tuple[str, Sheet, Header]]:
        remarks, tables = self.plan.remarks, []
        options = {_READ: gettext("Read it"), SKIP: gettext("Leave it out")}
        likely = {id(sheet) for sheet, _ in headed[:rivals]}
        listed = (cell for pair in headed[:rivals] for cell in _cells_of(*pair, "number"))
        numbers = {*self._known_engines(), *map(cell_text, listed)}
        likely |= {
            id(s)
            for s, h in headed
            if "fuel" in h.keys and mostly_among(_cells_of(s, h, "name"), numbers)
        }
        for sheet, header in sorted(headed, key=lambda pair: int(self.prefixes[id(pair[0])][1:-1])):
            prefix, subject = self.prefixes[id(sheet)], f"sheet {sheet.name}"
            is_likely = id(sheet) in likely or (
                self.by_site and sites.matching_site(sheet.name, self.sites)
            )
            remarks.remembered = self.choices.remembered.get(header.signature, {})
            place = SheetError(gettext("Sheet “%(name)s”") % {"name": shown(sheet.name)})
            usual = _READ if is_likely else SKIP
            answer = remarks.ask(f"{prefix}sheet", subject, place, options, default=usual)
            if answer != usual or subject in remarks.remembered:
                self._recalled(header.signature)[subject] = answer
            if answer == _READ:
                tables.append((prefix, sheet, header))
            else:
                remarks.notice(
                    gettext("The sheet “%(name)s” is left out.") % {"name": shown(sheet.name)}
                )
        if not tables:
            remarks.error(SheetError(gettext("Every sheet is left out.")))
        # A list of engines must be read before the logs that speak of them.
        return sorted(tables, key=lambda table: "rated_power_kw" not in table[2].keys)

    def add_table(self, prefix: str, sheet: Sheet, header: Header) -> None:
        choices, remarks = self._choices_for(prefix), Remarks()
        layout = _lay_out_sheet(
            sheet, _header_of(sheet, choices) if prefix else header, choices, remarks
        )
        choices = with_recalled(choices, remarks.remembered)
        table = Table(prefix, layout, remarks, choices)
        self.plan.tables.append(table)
        if layout.is_readable:
            self._add_rows(table)
        asked = (name for name in OF_WHOLE_FILE if name in remarks.questions - {"year"})
        remarks.settled |= {name: str(getattr(choices, name) or "") for name in asked}
        answers = self._recalled(layout.header.signature) | remarks.settled
        # A layout that needed no answer is kept out, so that only real ones fill the memory.
        self.plan.remembered[layout.header.signature] = {s: a for s, a in answers.items() if a}

    def _add_rows(self, table: Table) -> None:
        layout, remarks = table.layout, table.remarks
        lines = _engine_lines(layout, self._known_engines(), remarks)
        cells = CellReader(layout, [line.cells for line in lines], table.choices, remarks)
        if self.by_site:
            groups = sites.by_site(lines, layout, self.sites, table.choices.file_name, remarks)
        else:
            groups = [(self.sites[0], sites.of_one_site(lines, layout, self.sites[0], remarks))]
        for site, own in groups:
            destination = self._destination(site, table)
            plan = Plan(layout, remarks, destination.plan.plant)
            fleet = _gather_lines(own, layout, plan.plant, table.choices, cells)
            _Planner(plan, self.reference_of(site.edition), table.choices).add(fleet)
            table.lines += own
            if table.prefix:
                _check_against_other_sheets(destination, fleet, plan)
            for change in plan.changes:
                first = destination.changes.get(key := _identity(change))
                destination.changes[key] = replace(change, old=first.old) if first else change
            destination.plan = replace(plan, changes=list(destination.changes.values()))

    def _destination(self, site: SiteData, table: Table) -> Destination:
        for each in self.plan.destinations:
            if (each.before.site.id, each.before.site.name) == (site.id, site.name):
                return each
        plant = next((plant for plant in self.plants if plant.site is site), Plant(site=site))
        self.plan.destinations.append(Destination(plant, Plan(table.layout, table.remarks, plant)))
        return self.plan.destinations[-1]


def _check_against_other_sheets(destination: Destination, fleet: Fleet, plan: Plan) -> None:
    """The later sheet must not quietly overwrite the earlier one."""
    sheet = shown(plan.layout.sheet.name)
    changed = {
        c.new.number: c.changed_fields for c in plan.changes if isinstance(c.new, EngineData)
    }
    for number, engine in fleet.engines.items():
        for name, given in engine.given.items():
            other = destination.given_by.setdefault((number, name), sheet)
            if other != sheet and name in changed.get(number, ()):
                message = gettext("The sheet “%(name)s” gives this engine another value.")
                plan.remarks.error(given.error(message % {"name": other}))
        for year, draft in engine.years.items():
            earlier = destination.fuel_by.setdefault((number, year), [])
            entries = [(m, e) for m, rows in draft.parts.items() for e in rows.values()]
            own = [(m, e) for m, e in entries if "fuel" in e.given]
            own = own or [(WHOLE_YEAR, draft)] * ("fuel" in draft.given)
            for months, entry in own:
                if other := next((name for m, name in earlier if overlap(m, months)), ""):
                    message = gettext(
                        "The sheet “%(name)s” has this engine's fuel for the same period."
                    )
                    plan.remarks.error(entry.given["fuel"].error(message % {"name": other}))
            earlier += ((months, sheet) for months, _ in own)
