"""A year's fuel or hours for a whole site, by month or by quarter."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.conflicts import ConflictGuard
from calculations.form_fields import NumberField
from calculations.method.plant import Period, YearData
from calculations.method.reference import Reference
from calculations.method.service import in_service
from calculations.snapshot import load_reference

from ..exchange.editing import edited
from ..exchange.sheets._periods import WHOLE_YEAR, Months, overlap
from ..exchange.sheets.applying import update_all
from ..exchange.storing import create_all, unsaved
from ..models import Engine, FuelRecord, Site
from ..models.engines import FUEL_UNITS
from ..records import freeze, own_fields
from ..wording._months import months_text
from ._engine_rows import engines_of

SPANS = {
    "month": [(month, month) for month in range(1, 13)],
    "quarter": [(month, month + 2) for month in range(1, 13, 3)],
}
_OF_THE_YEAR = ("fuel_unit", "density_kg_l")


def _span(period: Period) -> Months:
    return period.from_month, period.to_month


@dataclass
class MonthRow:
    engine: Engine
    record: FuelRecord | None
    stored: YearData | None
    # What the record holds that no cell can show: a quarter among months, or one amount.
    others: dict[Months, Period]
    cells: list[forms.BoundField]

    @property
    def other_amounts(self) -> list[tuple[str, Decimal]]:
        parts = self.others.items() if self.stored and self.stored.periods else ()
        return [(months_text(months), period.fuel) for months, period in parts]


class MonthGridForm(ConflictGuard, forms.Form):
    replace_others = forms.BooleanField(
        label=_("Drop a longer period, or the year's one amount, where I fill in a part of it"),
        required=False,
    )

    def __init__(
        self, site: Site | Sequence[Site], year: int, by: str, amount: str, data: Any = None
    ):
        """`amount` is "fuel" or "hours"."""
        super().__init__(data)
        self.year, self.spans, self.amount = year, SPANS[by], amount
        self.of_year = _OF_THE_YEAR if amount == "fuel" else ()
        self.headings = [capfirst(months_text(span)) for span in self.spans]
        self.headings += (capfirst(str(own_fields(YearData)[n].verbose_name)) for n in self.of_year)
        # Twelve whole names do not fit across a laptop's screen.
        self.short_headings = [
            h[:3] if by == "month" and n < 12 else h for n, h in enumerate(self.headings)
        ]
        sites = [site] if isinstance(site, Site) else site
        records = FuelRecord.objects.filter(engine__site__in=sites, year__in=(year - 1, year))
        stored = {(record.engine_id, record.year): record for record in records}
        posted = {name.partition(".")[0] for name, value in self.data.items() if value}
        self.rows = [
            self._add_row(engine, stored.get((engine.pk, year)), stored.get((engine.pk, year - 1)))
            for engine in engines_of(sites)
            if (engine.pk, year) in stored
            or str(engine.pk) in posted  # retired by someone else while the page was open
            or in_service(engine.commissioned, engine.retired, year)
        ]
        self.has_others = any(row.others for row in self.rows)
        self.guard_conflicts()
        self._changed: list[tuple[MonthRow, YearData | None]] = []

    def _name(self, engine: Engine, span: Months) -> str:
        return f"{engine.pk}.{self.amount}.{span[0]}-{span[1]}"

    def _add_row(
        self, engine: Engine, record: FuelRecord | None, before: FuelRecord | None
    ) -> MonthRow:
        stored: YearData | None = freeze(record) if record else None
        periods = {_span(period): period for period in (stored.periods if stored else ())}
        if stored and not periods:
            periods[WHOLE_YEAR] = Period(from_month=1, to_month=12, fuel=stored.fuel)
        initial = {
            self._name(engine, s): getattr(periods.get(s), self.amount, None) for s in self.spans
        }
        if self.of_year:
            initial[f"{engine.pk}.fuel_unit"] = getattr(record or before, "fuel_unit", "t")
            initial[f"{engine.pk}.density_kg_l"] = getattr(record, "density_kg_l", None)
        for name, heading in zip(initial, self.headings, strict=True):
            label = f"{engine}, {heading}"
            self.fields[name] = (
                forms.ChoiceField(label=label, choices=FUEL_UNITS, required=False)
                if name.endswith("unit")
                else NumberField(label=label, required=False)
            )
        self.initial.update(initial)
        others = {span: period for span, period in periods.items() if span not in self.spans}
        return MonthRow(engine, record, stored, others, [self[name] for name in initial])

    def unit_field_of(self, name: str) -> str | None:
        engine, _, column = name.partition(".")
        return f"{engine}.fuel_unit" if column.startswith("fuel") else None

    def clean(self) -> None:
        reference = load_reference()
        for row in self.rows:
            names = [cell.name for cell in row.cells]
            if names[0] not in self.data or self.errors.keys() & names:
                continue
            if any(self.cleaned_data[name] != self.initial[name] for name in names):
                self._clean_row(row, reference)

    def _clean_row(self, row: MonthRow, reference: Reference) -> None:
        typed = {span: self.cleaned_data[self._name(row.engine, span)] for span in self.spans}
        raw = {name: self.cleaned_data[f"{row.engine.pk}.{name}"] for name in self.of_year}
        periods = self._with_fuel(row, typed) if self.of_year else self._with_hours(row, typed)
        if periods is None:
            return
        if not periods:
            self._clear(row)
            return
        periods.sort(key=_span)
        if row.stored is None or row.stored.periods or _span(periods[0]) != WHOLE_YEAR:
            raw["periods"] = list(map(asdict, periods))
        if all(period.hours is not None for period in periods):
            raw["hours"] = None  # their sum
        record, problems = edited(YearData, row.stored, raw | {"year": self.year}, reference)
        for problem in problems:
            position = problem.field.split(".")[1:2]
            name = f"{row.engine.pk}.{problem.field}"
            name = self._name(row.engine, _span(periods[int(position[0])])) if position else name
            self.add_error(name if name in self.fields else row.cells[0].name, problem.message)
        if record and record != row.stored:
            self._changed.append((row, record))

    def _with_fuel(self, row: MonthRow, typed: dict[Months, Decimal | None]) -> list[Period] | None:
        """None after an error."""
        hours = {_span(p): p.hours for p in (row.stored.periods if row.stored else ())}
        periods = [
            Period(from_month=span[0], to_month=span[1], fuel=fuel, hours=hours.get(span))
            for span, fuel in typed.items()
            if fuel is not None
        ]
        filled = {month for p in periods for month in range(p.from_month, p.to_month + 1)}
        kept = []
        for span, other in row.others.items():
            met = [period for period in periods if overlap(span, _span(period))]
            is_covered = filled >= set(range(span[0], span[1] + 1))
            if not met:
                kept.append(other)
            elif not (is_covered or self.cleaned_data["replace_others"]):
                message = gettext(
                    "%(months)s is stored as one amount. Fill in all of it, or tick the box below."
                )
                name = self._name(row.engine, _span(met[0]))
                self.add_error(name, message % {"months": capfirst(months_text(span))})
                return None
        unit = f"{row.engine.pk}.fuel_unit"
        if kept and self.cleaned_data[unit] != self.initial[unit]:
            self.add_error(
                unit, gettext("The year has amounts in the old unit that this grid cannot show.")
            )
            return None
        return periods + kept

    def _with_hours(
        self, row: MonthRow, typed: dict[Months, Decimal | None]
    ) -> list[Period] | None:
        periods = {_span(period): period for period in (row.stored.periods if row.stored else ())}
        lacking = [
            span for span, hours in typed.items() if hours is not None and span not in periods
        ]
        for span in lacking:
            self.add_error(self._name(row.engine, span), gettext("Enter this period's fuel first."))
        with_hours = [replace(p, hours=typed.get(span, p.hours)) for span, p in periods.items()]
        return None if lacking else with_hours

    def _clear(self, row: MonthRow) -> None:
        if not (stored := row.stored):
            return
        more = (stored.fuel_before_overhaul, stored.hours_per_day, stored.cleaning_coverage_pct)
        if stored.load_hours or stored.regimes or any(value is not None for value in more):
            message = gettext(
                "This year holds more than the grid shows. Delete it on the engine's page."
            )
            self.add_error(row.cells[0].name, message)
        else:
            self._changed.append((row, None))

    def save(self, user: User) -> int:
        """Call within a transaction. Returns how many engines' records changed."""
        added, updated = [], []
        for row, record in self._changed:
            if record and row.record:
                updated.append(unsaved(record, engine=row.engine, pk=row.record.pk))
            elif record:
                added.append(unsaved(record, engine=row.engine))
            elif row.record:
                row.record.delete()
        create_all(added, user, via="")
        update_all(updated, user, via="")
        return len(self._changed)
