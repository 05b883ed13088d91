"""Dates in cells. 01/02/2024 is read by the file's other dates, or not at all."""

import datetime
import re
import unicodedata
from collections.abc import Iterable

from django.utils.translation import gettext

from .choices import Choices
from .grid import Cell, cell_text, shown
from .remarks import CellError, Remarks

_MONTH_NAMES = (
    "января январь january|февраля февраль february|марта march|апреля апрель april|мая май may"
    "|июня июнь june|июля июль july|августа august|сентября сентябрь september"
    "|октября октябрь october|ноября ноябрь november|декабря декабрь december"
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES.split("|"), start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_FORMS = (
    r"(?P<year>[0-9]{4})[-./](?P<month>[0-9]{1,2})[-./](?P<day>[0-9]{1,2})",
    r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
    r"(?P<day>[0-9]{1,2})\. ?(?P<month>[0-9]{1,2})\. ?" + _YEAR,
    r"(?P<first>[0-9]{1,2})[-/](?P<second>[0-9]{1,2})[-/]" + _YEAR,
    r"[«\"]?(?P<day>[0-9]{1,2})[»\"]?[-. ]*(?P<name>[^\W\d]{3,9})[-., ]+" + _YEAR,
    r"(?P<name>[^\W\d]{3,9})\.? (?P<day>[0-9]{1,2}),? (?P<year>[0-9]{4})",
)
_AFTER = r"(?: ?(?:года|г)\.?)?(?:[ t][0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.0+)?)?(?: ?[ap]m|z)?)?"
_DATES = [re.compile(form + _AFTER + r"(?:[;, ]+(?:и |and )?|\.?$)") for form in _FORMS]
# Days since 1900. Smaller numbers are more likely years, or no dates at all.
_SERIAL = re.compile(r"([1-7][0-9]{4})(?:[.,][0-9]+)?")
_BARE_YEAR = re.compile(r"((?:19|20)[0-9]{2})(?:[.,]0)?(?: ?(?:года?|г)\.?)?", re.IGNORECASE)
_FIRST_LIKELY_SERIAL = 25_569  # 1 January 1970
_MOST_CHARACTERS = 2000


def _matches(text: str) -> list[dict[str, str]]:
    """The parts of each date in a cell; nothing if anything else is there."""
    plain = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    found, position = [], 0
    while position < len(plain) <= _MOST_CHARACTERS:
        match = next(filter(None, (form.match(plain, position) for form in _DATES)), None)
        if not match:
            return []
        found.append(match.groupdict())
        position = match.end()
    return found


def looks_like_date(cell: Cell) -> bool:
    return isinstance(cell, datetime.date) or bool(
        re.search(r"[0-9]\.[0-9]{2}\.(19|20)[0-9]{2}", cell_text(cell))
    )


class DateReader:
    def __init__(
        self, texts: Iterable[str], epoch: datetime.date, choices: Choices, remarks: Remarks
    ):
        self.epoch, self.remarks = epoch, remarks
        self.day_of_bare_year = choices.day_of_bare_year
        slashed = [parts for text in texts for parts in _matches(text) if "first" in parts]
        orders = {"dmy" for parts in slashed if int(parts["first"]) > 12}
        orders |= {"mdy" for parts in slashed if int(parts["second"]) > 12}
        self.order = choices.date_order or (orders.pop() if len(orders) == 1 else "")

    def read(self, cell: Cell, row: int) -> list[datetime.date]:
        if isinstance(cell, datetime.date):
            return [cell]
        text = cell_text(cell)
        if serial := _SERIAL.fullmatch(text):
            if int(serial[1]) < _FIRST_LIKELY_SERIAL or int(serial[1]) % 50 == 0:
                message = gettext(
                    "“%(text)s” looks like hours, not a date. Write a date as DD.MM.YYYY."
                )
                raise CellError(message % {"text": shown(cell)})
            self.remarks.notice(gettext("A number was read as a date, as Excel counts days."), row)
            return [self.epoch + datetime.timedelta(days=int(serial[1]))]
        if year := _BARE_YEAR.fullmatch(text):
            return [self._day_in(int(year[1]))]
        if not (found := _matches(text)):
            raise CellError(
                gettext("“%(text)s” is not a full date, such as 31.12.2025.")
                % {"text": shown(cell)}
            )
        try:
            return [self._date(parts, shown(cell)) for parts in found]
        except (KeyError, ValueError):
            raise CellError(
                gettext("There is no such date as “%(text)s”.") % {"text": shown(cell)}
            ) from None

    def _day_in(self, year: int) -> datetime.date:
        self.remarks.questions.add("day_of_bare_year")
        if not self.day_of_bare_year:
            raise CellError(
                gettext(
                    "A year alone is not a full date. "
                    "Write it as DD.MM.YYYY, or choose in the preview which day to take."
                )
            )
        return datetime.date(year, *((1, 1) if self.day_of_bare_year == "first" else (12, 31)))

    def _date(self, parts: dict[str, str], text: str) -> datetime.date:
        year = int(parts["year"])
        if len(parts["year"]) == 2:
            if 50 <= year < 69:
                raise CellError(gettext("Write the year of “%(text)s” in full.") % {"text": text})
            year += 2000 if year < 50 else 1900
        if "first" not in parts:
            month = _MONTHS[parts["name"]] if "name" in parts else int(parts["month"])
            return datetime.date(year, month, int(parts["day"]))
        day, month = int(parts["first"]), int(parts["second"])
        if day == month or max(day, month) > 12:
            return datetime.date(year, min(day, month), max(day, month))
        self.remarks.questions.add("date_order")
        if not self.order:
            raise CellError(
                gettext("“%(text)s” may have the day or the month first. Write it as DD.MM.YYYY.")
                % {"text": text}
            )
        return datetime.date(year, *((month, day) if self.order == "dmy" else (day, month)))
