"""Which year and months a figure is for: by its heading, its row, a subheading or the title."""

import datetime
import re

from django.utils.translation import gettext

from ...wording._months import months_text
from ._lines import Line, period_in_cell
from ._periods import WHOLE_YEAR, Months, NamedPeriod, turn_of_year
from .choices import Choices
from .dates import _SERIAL, _matches
from .grid import Cell, cell_text
from .layout import Layout, SheetColumn
from .remarks import CellError, SheetError
from .values import CellReader

_AMOUNTS = ("fuel", "hours")
_NAMES_A_PART = re.compile(
    r"\b(?:недел[яиь]|полугодие|декада|периода?|week|period)\b", re.IGNORECASE
)
_OFFERED = (
    WHOLE_YEAR,
    *((month, month) for month in range(1, 13)),
    *((1, 3), (4, 6), (7, 9), (10, 12), (1, 6), (7, 12), (1, 9)),
)


def _is_day(cell: Cell) -> bool:
    text = cell_text(cell)
    return (
        isinstance(cell, datetime.date) or len(_matches(text)) == 1 or bool(_SERIAL.fullmatch(text))
    )


class Timing:
    def __init__(self, layout: Layout, lines: list[Line], choices: Choices, cells: CellReader):
        self.layout, self.choices, self.cells, self.remarks = layout, choices, cells, cells.remarks
        self.periodic = [p for p in layout.columns if p.key in ("month", "quarter", "date")]
        self.years_across = {place.year for place, _ in layout.used if place.year}
        self.fuel_months = {place.months for place, _ in layout.used if place.key == "fuel"}
        self.has_years_down = layout.has_years_down
        self.has_subheadings = any(line.period.months and not line.has_note for line in lines)
        self.last_period: dict[str, NamedPeriod] = {}  # by engine
        self.read: dict[tuple[int, Cell], tuple[NamedPeriod, bool]] = {}
        self.periods: dict[tuple[int, NamedPeriod], NamedPeriod] = {}
        self._check_dates(lines)

    def _check_dates(self, lines: list[Line]) -> None:
        """One date to an engine may as well be the day of a meter reading or of a purchase."""
        place = self.layout.find("date")
        if not place or len({line.number for line in lines}) < len(lines):
            return
        if not any(_is_day(line.cells[place.index]) for line in lines if place.index in line.cells):
            return
        answer = "other"
        if any(other.key in _AMOUNTS for other in self.layout.columns):
            message = gettext("Is each row's fuel that of the month in which this date falls?")
            options = {
                "log": gettext("Yes, this is a log"),
                "other": gettext("No, the date is about something else"),
            }
            error = place.error(message, self.layout.header.rows[0])
            answer = self.remarks.ask("dates", "dates", error, options)
        if answer == "other":
            self.periodic.remove(place)

    def _in_cell(self, place: SheetColumn, cell: Cell, row: int) -> tuple[NamedPeriod, bool]:
        """The period, and whether it is that of one day."""
        if (place.index, cell) not in self.read:
            if is_day := _is_day(cell):
                period = period_in_cell(self.cells.dates.read(cell, row)[0], place.key)
            else:
                period = period_in_cell(cell, place.key)
            self.read[place.index, cell] = period, is_day
        return self.read[place.index, cell]

    def is_of_one_day(self, line: Line) -> bool:
        cells = ((p.index, line.cells[p.index]) for p in self.periodic if p.index in line.cells)
        return any(self.read[key][1] for key in cells)

    def of_row(self, line: Line, year: int | None) -> NamedPeriod | None:
        """None, with an error, if it cannot be told."""
        period = line.period.within(NamedPeriod(year))
        for place in self.periodic:
            try:
                if place.index in line.cells:
                    own = self._in_cell(place, line.cells[place.index], line.row)[0]
                    period = period.within(own)
            except CellError as error:
                self.remarks.error(place.error(error.message, line.row))
                return None
        if period.unclear:
            message = gettext("The row's year, month, date and subheading do not name one period.")
            self.remarks.error(SheetError(message, line.row))
            return None
        last, self.last_period[line.number] = self.last_period.get(line.number), period
        if last and last.months and period.months and not period.year:
            is_new_year = (last.months[1], period.months[0]) == (12, 1)
            if is_new_year and WHOLE_YEAR not in (last.months, period.months):
                self.remarks.error(SheetError(turn_of_year(), line.row))
        return period

    def of_value(self, place: SheetColumn, of_row: NamedPeriod, row: int) -> NamedPeriod | None:
        if period := self.periods.get((place.index, of_row)):
            return period
        own, months = place.period, None
        if own.year and of_row.year not in (None, own.year):
            if not any(p.key == "fuel" and not p.year for p in self.layout.columns):
                message = gettext("The heading is for %(heading)s, but the row is for %(row)s.")
                self.remarks.error(
                    place.error(message % {"heading": own.year, "row": of_row.year}, row)
                )
                return None
            of_row = NamedPeriod()  # last year's figure, set beside the row's own
        period = own.within(of_row)
        if period.unclear:
            message = gettext("The heading is for %(heading)s, but the row is for %(row)s.")
            facts = {"heading": own.months, "row": of_row.months}
            named = {name: months_text(each or WHOLE_YEAR) for name, each in facts.items()}
            self.remarks.error(place.error(message % named, row))
            return None
        year = period.year or self._unnamed_year(place, row)
        months = period.months or self._unnamed_months(place, period.year, row)
        if not (year and months):
            return None
        return self.periods.setdefault((place.index, of_row), NamedPeriod(year, months))

    def _unnamed_year(self, place: SheetColumn, row: int) -> int | None:
        if self.has_years_down:
            place = self.layout.find("year") or place
            self.remarks.error(place.error(gettext("The row's year is missing."), row))
            return None
        if len(self.years_across) == 1 and (place.key != "fuel" or place.months):
            return next(iter(self.years_across))
        if not self.years_across:
            self.remarks.questions.add("year")
            fallback = None if self.layout.title.has_several_years else self.choices.fallback_year
            if year := self.choices.year or self.layout.title_year or fallback:
                message = gettext("The table has no years, so its figures are taken as %(year)s's.")
                if year == self.layout.title_year:
                    message = gettext("The figures are taken as %(year)s's, as the sheet says.")
                self.remarks.notice(message % {"year": year})
                return year
        message = gettext("The year is not named. Add it to the heading, or add a column of years.")
        self.remarks.error(place.error(message))
        return None

    def _unnamed_months(self, place: SheetColumn, year: int | None, row: int) -> Months | None:
        if place.key not in _AMOUNTS:
            return WHOLE_YEAR
        if self.periodic or (self.has_subheadings and not self.layout.title.period.months):
            named = self.periodic[0] if self.periodic else place
            self.remarks.error(named.error(gettext("The row's month or date is missing."), row))
            return None
        if self.fuel_months - {None}:
            only = next(iter(self.fuel_months)) if len(self.fuel_months) == 1 else None
            return only or WHOLE_YEAR
        meaning = self.layout.header.meanings.get(place.index)
        vague = [place] if meaning and meaning.of_some_part else []
        vague += (p for p in self.layout.columns if not p.key and _NAMES_A_PART.search(p.heading))
        return self._months_by_title(year, vague[0].heading if vague else "")

    def _months_by_title(self, year: int | None, vague_heading: str) -> Months | None:
        title = self.layout.title
        named = None if title.period.unclear else title.period.months
        offered = {f"{first}-{last}": (first, last) for first, last in _OFFERED}
        options = {key: months_text(months) for key, months in offered.items()}
        options["1-12"] = gettext("The whole year")
        facts = {"title": title.quote or vague_heading}
        is_of_other_year = year and title.period.year not in (None, year)
        if named and named != WHOLE_YEAR:
            message = gettext(
                "“%(title)s” names a part of the year. Which period are the figures for?"
            )
            own = gettext("The one that the title names, now %(months)s") % {
                "months": months_text(named)
            }
            offered, options = offered | {"title": named}, {"title": own} | options
            error = SheetError(message % facts)
            answer = self.remarks.ask("period", "period", error, options, lasting=["title"])
        elif vague_heading or (title.period.unclear and not is_of_other_year):
            message = gettext(
                "“%(title)s” may mean a part of the year. Which period are the figures for?"
            )
            error, subject = SheetError(message % facts), f"period {facts['title']}"
            answer = self.remarks.ask("period", subject, error, options, lasting=["1-12"])
        elif self.has_years_down or self.years_across:
            return WHOLE_YEAR
        else:
            error = SheetError(gettext("Period of the figures"))
            answer = self.remarks.ask(
                "period", "any period", error, options, lasting=(), default="1-12"
            )
        return offered.get(answer)
