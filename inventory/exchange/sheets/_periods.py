"""Periods as people write them: «за I квартал 2025 г.», “Jan–Mar”, «с 01.03.2025 по 31.03.2025»."""

import calendar
import datetime
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from django.utils.translation import gettext

Months = tuple[int, int]  # the first and the last
WHOLE_YEAR = (1, 12)

_MONTH_NAMES = (
    *(
        "янв(?:ар[ьяе])?|jan(?:uary)?",
        "фев(?:р|рал[ьяе])?|feb(?:ruary)?",
        "мар(?:т[ае]?)?|mar(?:ch)?",
    ),
    *("апр(?:ел[ьяе])?|apr(?:il)?", "ма[йяе]|may", "июн[ьяе]?|june?", "июл[ьяе]?|july?"),
    *("авг(?:уст[ае]?)?|aug(?:ust)?", "сен(?:т|тябр[ьяе])?|sep(?:t|tember)?"),
    *("окт(?:ябр[ьяе])?|oct(?:ober)?", "ноя(?:б|бр[ьяе]?)?|nov(?:ember)?"),
    "дек(?:абр[ьяе])?|dec(?:ember)?",
)
_ORDINALS = (
    *(r"1|i|перв[а-я]{2,3}|first", r"2|ii|втор[а-я]{2,3}|second"),
    *(r"3|iii|трет[а-я]{2,4}|third", r"4|iv|четверт[а-я]{2,3}|fourth"),
)
_START, _END = r"(?<![^\W\d_])", r"(?![^\W\d_])"  # of a word, which a digit may touch
_MONTH = rf"{_START}({'|'.join(_MONTH_NAMES)}){_END}\.?"
_ORDINAL = rf"({'|'.join(_ORDINALS)})(?:-?(?:[ыои]?й|о?е|о?м|st|nd|rd|th))?"
_YEAR = r"((?:19|20)[0-9]{2})"
_YEAR_WORD = rf"(?: ?(?:год[ау]?|гг?){_END}\.?)?"
_TO = r" ?(?:-|по|до|to|through|till) ?"
_DAY = r"(?<![0-9.])([0-9]{1,2})[./]([0-9]{1,2})[./]((?:19|20)?[0-9]{2})(?![0-9])" + _YEAR_WORD

_ISO_DAY = re.compile(rf"{_YEAR}-([0-9]{{2}})-([0-9]{{2}})")
_SPELT_DAY = re.compile(rf"(?<![0-9.])[«\"]?([0-9]{{1,2}})[»\"]? ?{_MONTH}(?: ?{_YEAR})?")
_DAYS = re.compile(
    rf"(?<![0-9.])([0-9]{{1,2}})(?:[./]([0-9]{{1,2}})(?:[./]([0-9]{{2,4}})?)?)?{_YEAR_WORD}{_TO}{_DAY}"
)
_ONE_DAY = re.compile(
    rf"(\b(?:на|за|по|до|с|as of|as at|for|to|since) )?(?:{_DAY}|[0-9]+\.[0-9]+\.(?![0-9]))"
)
_NUMBERED_MONTH = re.compile(
    rf"(?<![\w./-])(?:(0?[1-9]|1[0-2])[./]{_YEAR}|{_YEAR}[-./](0[1-9]|1[0-2]))(?![0-9./-]*[0-9])"
)
_SHORT_YEAR = re.compile(rf"{_MONTH}[-.' ]?([0-9]{{2}})(?![0-9])")
_SHORT_YEAR_IN_FIGURES = re.compile(r"(\bза (?:[01][0-9]\.|(?=.. ?г)))([0-9]{2})(?!\.?[0-9])")
_PARTS = re.compile(
    rf"(?<![\w.,]){_ORDINAL}(?:{_TO}{_ORDINAL})? ?(кв(?:арт[а-я]*)?|quarters?|полугод[а-я]*|п/г"
    rf"|half){_END}\.?"
)
_PART_THEN_NUMBER = re.compile(rf"{_START}(квартал|кв\.|quarter|q|h|полугодие) ?{_ORDINAL}(?!\w)")
_FIRST_MONTHS = re.compile(rf"(?<![\w.,])(1[0-2]|[2-9]) ?(?:мес(?:яц[а-я]*)?|months){_END}\.?")
_MONTH_SPAN = re.compile(rf"{_MONTH}(?:(?: ?{_YEAR}{_YEAR_WORD})?{_TO}{_MONTH})?(?: месяц[ае]?\b)?")
_YEARS = re.compile(rf"(?<![0-9])(?<![0-9][.,]){_YEAR}(?:\.0)?(?![0-9]){_YEAR_WORD}")
_MARK = "\0"  # where a period stood
_AROUND = re.compile(rf"(?:\b(?:за|в|во|на|с|for|in|from|период|и) )*{_MARK}")


@dataclass(frozen=True)
class NamedPeriod:
    year: int | None = None
    months: Months | None = None  # None if none are named
    unclear: bool = False  # it is not whole months of one year

    def __bool__(self) -> bool:
        return bool(self.year or self.months or self.unclear)

    def within(self, other: "NamedPeriod") -> "NamedPeriod":
        """What both say together: March of «I квартал» and «2025». Unclear if they disagree."""
        months = sorted(filter(None, (self.months, other.months)), key=lambda m: m[1] - m[0])
        disagree = len({self.year, other.year} - {None}) > 1 or (
            bool(months) and not holds(months[-1], months[0])
        )
        unclear = self.unclear or other.unclear or disagree
        return NamedPeriod(self.year or other.year, months[0] if months else None, unclear)


def holds(outer: Months, inner: Months) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]


def overlap(one: Months, other: Months) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def turn_of_year() -> str:
    return gettext("January follows December here. Name the year of each month.")


def _position(word: str, patterns: tuple[str, ...]) -> int:
    return next(n for n, pattern in enumerate(patterns, start=1) if re.fullmatch(pattern, word))


def _full_year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


@lru_cache(maxsize=5000)
def read_period(text: str) -> tuple[NamedPeriod, str]:
    """The period that a text names, and the rest of the text in lower case."""
    reading = _Reading()
    rest = unicodedata.normalize("NFKC", text[:1000].replace("№", "#")).lower()
    rest = " ".join(re.sub("[–—−]", "-", rest.replace("ё", "е").replace("і", "i")).split())
    rest = re.sub(r"(?<![0-9.,])2 (0[0-4][0-9])(?![0-9])", r"2\1", rest)  # as 1С writes a year
    rest = _ISO_DAY.sub(r"\3.\2.\1", rest.replace(_MARK, " "))
    rest = _SPELT_DAY.sub(lambda m: f"{m[1]}.{_position(m[2], _MONTH_NAMES)}.{m[3] or ''}", rest)
    rest = _SHORT_YEAR.sub(r"\1 20\2", rest)
    rest = _SHORT_YEAR_IN_FIGURES.sub(r"\g<1>20\2", rest)
    for pattern, note in (
        (_DAYS, reading.days),
        (_ONE_DAY, reading.one_day),
        (_NUMBERED_MONTH, reading.numbered_month),
        (_PARTS, lambda found: reading.parts(found[3], found[1], found[2])),
        (_PART_THEN_NUMBER, lambda found: reading.parts(found[1], found[2], None)),
        (_FIRST_MONTHS, lambda found: reading.add((1, int(found[1])))),
        (_MONTH_SPAN, reading.month_span),
        (_YEARS, lambda found: reading.add(None, found[1])),
    ):
        rest = pattern.sub(note, rest)
    return reading.period(), _AROUND.sub(" ", rest).strip()


class _Reading:
    """Each method notes one mention, and returns what stands in its place."""

    def __init__(self) -> None:
        self.years: set[int] = set()
        self.spans: set[Months] = set()
        self.unclear = False

    def add(self, months: Months | None, *years: str | None) -> str:
        self.years.update(_full_year(year) for year in years if year)
        if months and 1 <= months[0] <= months[1] <= 12:
            self.spans.add(months)
        elif months:
            self.unclear = True
        return _MARK

    def days(self, found: re.Match[str]) -> str:
        day, month, year, last_day, last_month, last_year = found.groups()
        try:
            last = datetime.date(_full_year(last_year), int(last_month), int(last_day))
            first = datetime.date(_full_year(year or last_year), int(month or last_month), int(day))
            last -= datetime.timedelta(days=last.day == 1 and last > first)  # «по 01.04» ends March
        except ValueError:
            self.unclear = True
            return _MARK
        self.unclear |= first.day > 1 or last.day < calendar.monthrange(last.year, last.month)[1]
        return self.add((first.month, last.month), str(first.year), str(last.year))

    def one_day(self, found: re.Match[str]) -> str:
        """A date says nothing of the period, unless the figures are “as of” it."""
        as_of, day, month, year = found.groups()
        if not (as_of and year):
            return " date "
        self.unclear |= (day, month) != ("31", "12")
        return self.add(None, year)

    def numbered_month(self, found: re.Match[str]) -> str:
        month = int(found[1] or found[4])
        return self.add((month, month), found[2] or found[3])

    def parts(self, kind: str, first: str, last: str | None) -> str:
        length = 3 if kind.startswith(("к", "q")) else 6
        start, end = (_position(word, _ORDINALS) for word in (first, last or first))
        return self.add(((start - 1) * length + 1, end * length))

    def month_span(self, found: re.Match[str]) -> str:
        first, last = (_position(word, _MONTH_NAMES) for word in (found[1], found[3] or found[1]))
        return self.add((first, last), found[2])

    def period(self) -> NamedPeriod:
        named = {month for first, last in self.spans for month in range(first, last + 1)}
        months = (min(named), max(named)) if named else None
        is_broken = bool(months) and len(named) <= max(named) - min(named)
        is_nested = sum(last - first + 1 for first, last in self.spans) > len(named)
        unclear = self.unclear or is_broken or is_nested or len(self.years) > 1
        return NamedPeriod(min(self.years) if len(self.years) == 1 else None, months, unclear)
