"""Finds the rows that head a table, below any title, and joins each column's heading."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import dropwhile, islice, pairwise, takewhile

from . import _vocabulary as vocabulary
from ._periods import read_period
from .columns import COLUMNS
from .grid import MOST_HEADING_ROWS, Cell, Row, Sheet, cell_text
from .headings import Meaning, _gist, recognise
from .numbers import looks_numeric

_MOST_DEPTH = 5
_MOST_WORDS_IN_GROUP = 4
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH_NUMBERS = (
    [str(n) for n in range(1, 13)],
    ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"],
)


@dataclass(frozen=True)
class Header:
    rows: tuple[int, ...]
    parts: dict[int, tuple[str, ...]]  # each column's cells, from the top
    end: int  # the last row above the data

    @cached_property
    def meanings(self) -> dict[int, Meaning]:
        return {index: recognise(parts) for index, parts in self.parts.items()}

    @property
    def keys(self) -> set[str]:
        return {meaning.key for meaning in self.meanings.values() if meaning.key}

    @cached_property
    def signature(self) -> str:
        """The same for next month's file, which may have another period or one column more."""
        gists = dict.fromkeys(_gist(parts) for parts in self.parts.values())
        return " | ".join(gists)

    @property
    def is_of_fleet(self) -> bool:
        return "number" in self.keys and len(self.keys) > 1

    @property
    def score(self) -> int:
        has_years_down = "year" in self.keys
        return sum(
            1
            if m.strange_unit or m.perhaps
            else 3 + bool(m.unit) + bool(m.year and not has_years_down) + bool(m.months)
            for m in self.meanings.values()
            if m.key or m.perhaps
        )


def find_header(sheet: Sheet) -> Header:
    """The rows whose headings are understood best; failing that, the first wide row of words."""
    top = _Top(sheet)
    worded = [number for number in top.numbers if not top.has_figures(number)]
    candidates = [top.header([number]) for number in worded]
    promising = {header.end for header in candidates if header.keys - {"fuel"}}
    candidates += [
        top.header(numbers)
        for depth in (2, 3)
        for start, number in enumerate(top.numbers)
        if not top.is_title(number)
        and promising.intersection(numbers := top.numbers[start : start + depth])
        and set(numbers) <= set(worded)
    ]
    best = max(candidates, key=lambda header: (len(header.keys) > 1, header.score), default=None)
    if best is None or len(best.keys) < 2:
        widths = {number: len(sheet.rows[number]) for number in top.numbers}
        wide = (n for n in worded if widths[n] > max(max(widths.values()) / 2, 1))
        best = top.header([next(wide, max(widths, key=widths.__getitem__))])
    # «Масло» above and months below are part of the headings, understood or not.
    rows = list(best.rows)
    while len(rows) < _MOST_DEPTH and rows[0] - 1 in worded and not top.is_title(rows[0] - 1):
        rows.insert(0, rows[0] - 1)
    below = [number for number in top.numbers if number > rows[-1]]
    more = takewhile(lambda number: _continues(best, top.own_texts[number]), below)
    return _header_at(sheet, [*rows, *more][:_MOST_DEPTH], top)


def _header_at(sheet: Sheet, rows: list[int], top: "_Top | None" = None) -> Header:
    top = top or _Top(sheet, rows)
    header = top.header(rows)
    following = min((number for number in sheet.rows if number > header.end), default=None)
    if following and _numbers_the_columns(header, sheet.rows[following]):
        after = min((number for number in sheet.rows if number > following), default=0)
        if not _is_first_engine(header, sheet.rows[following], sheet.rows.get(after, {})):
            return replace(header, end=following)
    return header


def _column_numbers(row: Row) -> list[int]:
    """The row's cells if all are small whole numbers that differ. «А», «Б» may come first."""
    texts = [cell_text(cell).removesuffix(".0") for _, cell in sorted(row.items())]
    texts = list(dropwhile(lambda text: text in ("А", "Б", "В", "A", "B"), texts))
    found = [re.fullmatch(r"\(?([0-9]{1,3})[)аa]?", text) for text in texts]
    is_numbering = len(set(texts)) == len(texts) > 2 and all(found)
    return [int(number[1]) for number in found if number] if is_numbering else []


def _numbers_the_columns(header: Header, row: Row) -> bool:
    """The 1, 2, 3 … of official forms, perhaps with a column since removed."""
    numbers = _column_numbers(row)
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    # A column that was added later has no number, or a remark in its place.
    named = {i: row[i] for i, meaning in header.meanings.items() if meaning.key and i in row}
    own = _column_numbers(named)
    if (
        len(own) == len(named) > 4
        and len({n - i for n, i in zip(own, sorted(named), strict=True)}) == 1
    ):
        return True
    is_in_step = set(steps) in ({1}, {-1}) or (len(steps) > 3 and set(steps) <= {0, 1, 2})
    return is_in_step and _number_in(header, row) is not None


def _is_first_engine(header: Header, row: Row, following: Row) -> bool:
    numbers = [cell_text(_number_in(header, each)) for each in (row, following)]
    return header.is_of_fleet and numbers == ["1", "2"]


def _number_in(header: Header, row: Mapping[int, Cell]) -> Cell | None:
    indexes = [i for i, m in header.meanings.items() if m.key == "number"] or list(header.parts)[:1]
    return next((row[index] for index in indexes if index in row), None)


def _continues(header: Header, texts: dict[int, str]) -> bool:
    """One cell alone is a subheading, unless it stands in a column of figures."""
    keys = (header.meanings[index].key for index in texts if index in header.meanings)
    is_subheading = len(texts) == 1 and not any(k in COLUMNS and COLUMNS[k].is_number for k in keys)
    is_data = _number_in(header, texts) is not None or any(map(_is_figure, texts.values()))
    return header.is_of_fleet and not (is_subheading or is_data)


def _is_figure(cell: Cell) -> bool:
    """A number that is not a year or a month."""
    if not looks_numeric(cell):
        return False
    period, rest = read_period(cell_text(cell))
    return not period or bool(re.search("[0-9]", rest))


def _heading_texts(row: Row, above: Row) -> dict[int, str]:
    """With months and quarters spelt out, where the row only numbers them."""
    # Excel makes 1 March of «мар.25».
    firsts = {
        i: f"{c:%m.%Y}" for i, c in row.items() if isinstance(c, datetime.date) and c.day == 1
    }
    texts = {index: firsts.get(index) or cell_text(cell) for index, cell in sorted(row.items())}
    plain = {index: text.lstrip("0") for index, text in texts.items()}
    for start in (index for index, text in plain.items() if text in ("1", "I")):
        series = _MONTH_NUMBERS[plain[start] == "I"]
        length = len(
            list(takewhile(bool, (plain.get(start + n) == t for n, t in enumerate(series))))
        )
        is_numbering = any(len(text) == 1 for index, text in texts.items() if index < start)
        if is_numbering or start <= min(above or row) or plain.get(start + 12) == "13":
            continue
        upper = cell_text(above.get(start)).lower()
        if length <= 4 and (
            re.search("квартал|quarter", upper) or series[3] == plain.get(start + 3) == "IV"
        ):
            texts |= {start + n: f"Q{n + 1}" for n in range(length)}
        elif length == 12 or (length > 1 and re.search("месяцам|месяцы|month", upper)):
            texts |= dict(enumerate(_MONTHS[:length], start))
    return texts


class _Top:
    """The first rows of a sheet, with each merged cell's text in all of its places."""

    def __init__(self, sheet: Sheet, numbers: Sequence[int] = ()):
        self.sheet = sheet
        self.numbers = list(numbers or islice(sorted(sheet.rows), MOST_HEADING_ROWS))
        self.columns = sorted({index for number in self.numbers for index in sheet.rows[number]})
        self.own_texts = {
            n: _heading_texts(sheet.rows[n], sheet.rows.get(n - 1, {})) for n in self.numbers
        }
        self.texts = {number: dict(texts) for number, texts in self.own_texts.items()}
        self.with_merges: set[int] = set()  # rows where a heading is merged across
        merges = {(merge.rows.start, merge.columns.start): merge for merge in sheet.merges}
        for number in self.numbers:
            for index, text in self.own_texts[number].items():
                if merge := merges.get((number, index)):
                    spread = {c: text for c in self.columns if c in merge.columns}
                    if len(spread) > 1:
                        self.with_merges.add(number)
                    for covered in self.numbers:
                        if covered in merge.rows:
                            self.texts[covered] |= spread

    def has_figures(self, number: int) -> bool:
        """Such a row is data, though “No” and a year in it look like headings."""
        texts = self.own_texts[number].values()
        figures = sum(map(_is_figure, texts))
        if not figures or figures * 3 < len(texts):
            named = {recognise((text,)).key for text in texts} if figures else set()
            return bool(figures) and len(named - {"", "fuel"}) < 3
        return True

    def is_title(self, number: int) -> bool:
        (index, text), *others = self.own_texts[number].items()
        if others:
            is_pair = len(others) == 1 and others[0][0] - 1 == index == self.columns[0]
            is_label = is_pair and number not in self.with_merges and len(self.columns) > 2
            return text.endswith(":") or (is_label and recognise((text,)).key != "number")
        if vocabulary.stems(text) & vocabulary.OF_TITLE:
            return True
        if index == self.columns[0] or len(self.texts[number]) >= len(self.columns) - 1 > 3:
            return index == self.columns[0] or not recognise((text,)).key
        is_long = len(read_period(text)[1].split()) > _MOST_WORDS_IN_GROUP
        return is_long and number not in self.with_merges and not recognise((text,)).key

    def header(self, numbers: list[int]) -> Header:
        parts: dict[int, tuple[str, ...]] = {}
        before: list[str] = []
        for index in self.columns:
            texts = [self.texts[number].get(index, "") for number in numbers]
            # A CSV file has lost its merges: a group's name stands over its first column only.
            for level in range(len(before) - 1):
                is_under_group = any(texts[level + 1 :]) and any(before[level + 1 :])
                has_ended = any(texts[:level]) and texts[:level] != before[:level]
                is_exact = numbers[level] in self.with_merges
                if is_under_group and not (texts[level] or has_ended or is_exact):
                    texts[level] = before[level]
            before = texts
            if any(texts):
                parts[index] = tuple(dict.fromkeys(filter(None, texts)))
        return Header(tuple(numbers), parts, numbers[-1])
