"""Lays a sheet's months over a year's record. March replaces March and touches nothing else."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext

from calculations.method import plant
from calculations.method.plant import YearData
from calculations.method.service import tonnes

from ...wording._months import months_text
from ._periods import WHOLE_YEAR, Months, holds, overlap
from ._sums import rounding_of
from .columns import COLUMNS
from .gathering import UNREADABLE, Draft, Given
from .grid import as_decimal
from .hints import value_text
from .remarks import Remarks, SheetError
from .values import no_unit

_KEEP, _REPLACE, _BEFORE = "keep", "replace", "before"


class UnsettledError(Exception):
    """The year cannot be planned. What is wrong, or in doubt, is in the remarks already."""


@dataclass(frozen=True)
class _Amount:
    number: Decimal
    unit: str
    density_kg_l: Decimal | None  # of litres only

    @property
    def measure(self) -> tuple[str, Decimal | None]:
        return self.unit, self.density_kg_l

    def to(self, measure: tuple[str, Decimal | None]) -> Decimal:
        if measure == self.measure:
            return self.number
        record = YearData(
            year=0, fuel=self.number, fuel_unit=self.unit, density_kg_l=self.density_kg_l
        )
        one_t = tonnes(Decimal(1), replace(record, fuel_unit=measure[0], density_kg_l=measure[1]))
        return as_decimal(tonnes(self.number, record).value / one_t.value)


def _months_in(spans: Iterable[Months]) -> set[int]:
    return {month for first, last in spans for month in range(first, last + 1)}


def _are_equal(total: Decimal, terms: Decimal) -> bool:
    return float(abs(total - terms)) <= rounding_of(float(total))


def has_months(old: YearData | None, draft: Draft) -> bool:
    return bool(draft.parts or (old and old.periods and "fuel" in draft.given))


class YearByMonths:
    def __init__(
        self, old: YearData | None, draft: Draft, density_kg_l: Decimal | None, remarks: Remarks
    ):
        """`density_kg_l` is for litres that have none in the sheet or on the site."""
        self.old, self.draft, self.density_kg_l, self.remarks = old, draft, density_kg_l, remarks
        self.entries = {months: list(rows.values()) for months, rows in draft.parts.items()}
        self.entries.setdefault(WHOLE_YEAR, []).append(draft)

    def _refuse(self, error: SheetError) -> UnsettledError:
        self.remarks.error(error)
        return UnsettledError()

    def _first(self, months: Months, name: str) -> Given:
        return next(entry.given[name] for entry in self.entries[months] if name in entry.given)

    def _amount(self, entry: Draft, name: str) -> _Amount:
        given, values = entry.given[name], self.draft.values | entry.values
        unit = given.value.unit or values.get("fuel_unit")
        if unit is None:
            raise self._refuse(given.place.error(no_unit(COLUMNS[name])))
        if values.get("fuel_unit", unit) is not unit:
            raise self._refuse(
                given.error(gettext("The year's fuel is given in two different units."))
            )
        if given.value.number < 0:
            raise self._refuse(given.error(gettext("An amount cannot be negative.")))
        density = None
        if unit.fuel_unit == "l":
            density = values.get("density_kg_l") or (self.old and self.old.density_kg_l)
            if not density:
                self.remarks.questions.add("density_kg_l")
                density = self.density_kg_l
            field: Any = COLUMNS["density_kg_l"].field
            if not density or not field.lowest <= density <= field.highest:
                message = gettext("Fuel in litres needs a density, such as 0.84 kg/l.")
                raise self._refuse(given.error(message))
        return _Amount(unit.convert(given.value.number), unit.fuel_unit, density or None)

    def _stored(self, number: Decimal) -> _Amount:
        assert self.old
        unit = self.old.fuel_unit
        return _Amount(number, unit, self.old.density_kg_l if unit == "l" else None)

    def _common_measure(self, amounts: Iterable[_Amount]) -> tuple[str, Decimal | None]:
        """A record has one unit and one density. Months that differ in them meet in mass."""
        measures = {amount.measure for amount in amounts}
        if len(measures) == 1:
            return measures.pop()
        if any(unit == "l" for unit, _ in measures):
            message = gettext("Months with different units or densities are stored by mass.")
            self.remarks.notice(message, self.draft.row)
        return ("kg" if self.old and self.old.fuel_unit == "kg" else "t"), None

    def values(self) -> dict[str, Any] | None:
        """The record's fields. None if the site's record is to stay as it is."""
        drafts = [entry for entries in self.entries.values() for entry in entries]
        if any(value is UNREADABLE for entry in drafts for value in entry.values.values()):
            raise UnsettledError
        fuel = {
            months: of_rows
            for months, entries in self.entries.items()
            if (of_rows := [self._amount(e, "fuel") for e in entries if "fuel" in e.given])
        }
        new = self._without_totals(fuel)
        if (kept := self._kept(new)) is None:
            return None
        amounts = dict(sorted((kept | new).items()))
        before = []
        if "fuel_before_overhaul" in self.draft.given:
            before = [self._amount(self.draft, "fuel_before_overhaul")]
        elif self.old and self.old.fuel_before_overhaul is not None:
            before = [self._stored(self.old.fuel_before_overhaul)]
        hours, year_hours = self._hours(amounts)
        measure = self._common_measure(a for each in amounts.values() for a in each)
        if before and measure[0] == "l" and before[0].measure != measure:
            measure = self._common_measure([before[0], _Amount(Decimal(0), *measure)])
        periods = [
            plant.Period(
                from_month=months[0],
                to_month=months[1],
                fuel=sum((amount.to(measure) for amount in each), Decimal(0)),
                hours=hours.get(months),
            )
            for months, each in amounts.items()
        ]
        values = self.draft.values | {
            "fuel": sum(period.fuel for period in periods),
            "fuel_unit": measure[0],
            "fuel_before_overhaul": before[0].to(measure) if before else None,
            "hours": year_hours,
        }
        if measure[1]:
            values["density_kg_l"] = measure[1]
        stored = self.old.periods if self.old else ()
        if list(amounts) == [WHOLE_YEAR] and [(p.from_month, p.to_month) for p in stored] != [
            WHOLE_YEAR
        ]:
            periods = []
        return values | (
            {} if tuple(periods) == stored else {"periods": list(map(asdict, periods))}
        )

    def _sum_like(self, amounts: Iterable[_Amount], like: _Amount) -> Decimal:
        return sum((amount.to(like.measure) for amount in amounts), Decimal(0))

    def _without_totals(self, fuel: dict[Months, list[_Amount]]) -> dict[Months, list[_Amount]]:
        """A quarter or a year beside its own months only checks them."""
        kept: dict[Months, list[_Amount]] = {}
        for months in sorted(fuel, key=lambda each: each[1] - each[0]):
            inner = [each for each in kept if overlap(months, each)]
            given, like = self._first(months, "fuel"), fuel[months][0]
            if not all(holds(months, each) for each in inner):
                message = gettext("This period overlaps another of the same engine.")
                raise self._refuse(given.error(message))
            terms = self._sum_like((amount for each in inner for amount in kept[each]), like)
            if inner and _are_equal(self._sum_like(fuel[months], like), terms):
                continue
            if inner:
                message = gettext("This total is not the sum of its months, which is %(sum)s.")
                error = given.error(message % {"sum": value_text(COLUMNS["fuel"].field, terms)})
                options = {"months": gettext("Take the months"), "total": gettext("Take the total")}
                answer = self.remarks.ask("total", "total", error, options, lasting=())
                if not answer:
                    raise UnsettledError
                if answer == "months":
                    continue
            kept = {each: kept[each] for each in kept if each not in inner} | {months: fuel[months]}
        return kept

    def _kept(self, new: dict[Months, list[_Amount]]) -> dict[Months, list[_Amount]] | None:
        """What stays of the site's fuel. Where the sheet's would split or hide some, it asks."""
        if not self.old:
            return {}
        stored = {(p.from_month, p.to_month): [self._stored(p.fuel)] for p in self.old.periods}
        stored = stored or {WHOLE_YEAR: [self._stored(self.old.fuel)]}
        met = [each for each in stored if any(overlap(each, months) for months in new)]
        kept = {each: stored[each] for each in stored if each not in met}
        like = self._stored(self.old.fuel)
        is_same_sum = _are_equal(
            self._sum_like((a for each in new.values() for a in each), like), like.number
        )
        options = {
            _REPLACE: gettext("Replace it with the file's"),
            _KEEP: gettext("Keep it, and import nothing for that engine's year"),
        }
        if list(new) == [WHOLE_YEAR] and self.old.periods:
            if is_same_sum:
                new.clear()
                return stored
            name = "stored-months"
            message = gettext(
                "The site has this year's fuel by month, and the file has one amount."
            )
        elif not self.old.periods and new and list(new) != [WHOLE_YEAR]:
            if is_same_sum and len(_months_in(new)) == 12:
                return {}
            name = "stored-year"
            message = gettext(
                "The site has this year's fuel as one amount, and the file has months."
            )
            options[_BEFORE] = gettext("Keep it as the fuel of the months before the file's")
        elif not _months_in(met) <= _months_in(new):
            name = "stored-period"
            message = gettext(
                "The site has one amount for a period that the file covers only in part."
            )
        else:
            return kept
        error = self._first(min(new), "fuel").error(message)
        answer = self.remarks.ask(name, name, error, options, lasting=())
        if not answer:
            raise UnsettledError
        if answer == _BEFORE:
            if min(new)[0] == 1:
                raise self._refuse(
                    replace(error, message=gettext("No month comes before January."))
                )
            return {(1, min(new)[0] - 1): stored[WHOLE_YEAR]}
        return kept if answer == _REPLACE else None

    def _hours(self, periods: Iterable[Months]) -> tuple[dict[Months, Decimal], Decimal | None]:
        """Each period's, and the year's."""
        given = {
            months: sum((e.given["hours"].value for e in entries if "hours" in e.given), Decimal(0))
            for months, entries in self.entries.items()
            if any("hours" in entry.given for entry in entries)
        }
        old_periods = self.old.periods if self.old else ()
        stored = {(p.from_month, p.to_month): p.hours for p in old_periods if p.hours is not None}
        periods, hours = list(periods), {}
        for months in periods:
            inner = [each for each in given if holds(months, each)]
            if months in given:
                hours[months] = given[months]
            elif sum(last - first + 1 for first, last in inner) == len(_months_in([months])):
                hours[months] = sum((given[each] for each in inner), Decimal(0))
            elif inner:
                message = gettext("The hours cover only a part of the period that the fuel is for.")
                raise self._refuse(self._first(inner[0], "hours").error(message))
            elif months in stored:
                hours[months] = stored[months]
        for months, amount in given.items():
            if (amount or not periods) and not any(overlap(months, each) for each in periods):
                message = gettext("There are hours for %(months)s, but no fuel.")
                raise self._refuse(
                    self._first(months, "hours").error(message % {"months": months_text(months)})
                )
        total = sum(hours.values(), Decimal(0))
        if len(hours) == len(periods):
            return hours, total if _are_equal(given.get(WHOLE_YEAR, total), total) else given[
                WHOLE_YEAR
            ]
        was_entered = self.old and len(stored) < max(len(old_periods), 1)
        return hours, given.get(WHOLE_YEAR, self.old.hours if self.old and was_entered else None)
