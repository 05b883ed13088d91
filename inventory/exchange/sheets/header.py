"""Finds the rows that head a table, below any title, and joins each column's heading."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, takewhile

from .grid import MOST_HEADING_ROWS, Row, Sheet, cell_text
from .headings import Meaning, recognise

_MOST_DEPTH = 3
_LETTER = re.compile(r"[^\W\d_]")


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

    @property
    def is_of_fleet(self) -> bool:
        return "number" in self.keys and len(self.keys) > 1

    @property
    def score(self) -> int:
        has_years_down = "year" in self.keys
        return sum(
            1 if m.strange_unit else 3 + bool(m.unit) + bool(m.year and not has_years_down)
            for m in self.meanings.values()
            if m.key
        )


def find_header(sheet: Sheet) -> Header:
    """The rows whose headings are understood best; failing that, the first wide row."""
    top = _Top(sheet)
    candidates = [top.header([number]) for number in top.numbers]
    promising = {header.end for header in candidates if header.keys - {"fuel"}}
    candidates += [
        top.header(numbers)
        for depth in range(2, _MOST_DEPTH + 1)
        for start, number in enumerate(top.numbers)
        if not top.is_title(number)
        and promising.intersection(numbers := top.numbers[start : start + depth])
    ]
    best = max(candidates, key=lambda header: (len(header.keys) > 1, header.score))
    if len(best.keys) < 2:
        return top.header([max(top.numbers, key=lambda number: len(sheet.rows[number]))])
    # A row of months under «Расход топлива» is part of the headings, understood or not.
    below = [number for number in top.numbers if number > best.rows[-1]]
    more = takewhile(lambda number: _continues(best, sheet.rows[number]), below)
    header = top.header([*best.rows, *more][:_MOST_DEPTH])
    following = next((number for number in below if number > header.end), None)
    if following and _numbers_the_columns(header, sheet.rows[following]):
        return replace(header, end=following)
    return header


def _numbers_the_columns(header: Header, row: Row) -> bool:
    """The 1, 2, 3 … of official forms, perhaps with a column since removed or moved."""
    known = [index for index, meaning in header.meanings.items() if meaning.key and index in row]
    texts = [cell_text(row[index]).removesuffix(".0") for index in known]
    if len(texts) < 3 or not all(re.fullmatch("[0-9]{1,3}", text) for text in texts):
        return False
    numbers = [int(text) for text in texts]
    if len({number - index for number, index in zip(numbers, known, strict=True)}) == 1:
        return True
    return len(set(numbers)) == len(numbers) > 4 and max(numbers) <= len(header.parts) + 3


def _continues(header: Header, row: Row) -> bool:
    numbered = any(m.key == "number" and index in row for index, m in header.meanings.items())
    all_words = all(isinstance(cell, str) and _LETTER.search(cell) for cell in row.values())
    return header.is_of_fleet and not numbered and all_words and len(row) > 1


class _Top:
    """The first rows of a sheet, with each merged cell's text in all of its places."""

    def __init__(self, sheet: Sheet):
        self.sheet = sheet
        self.numbers = list(islice(sorted(sheet.rows), MOST_HEADING_ROWS))
        self.columns = sorted({index for number in self.numbers for index in sheet.rows[number]})
        self.texts = {
            number: {index: cell_text(cell) for index, cell in sheet.rows[number].items()}
            for number in self.numbers
        }
        merges = {(merge.rows.start, merge.columns.start): merge for merge in sheet.merges}
        for number in self.numbers:
            for index, cell in sheet.rows[number].items():
                if merge := merges.get((number, index)):
                    spread = {c: cell_text(cell) for c in self.columns if c in merge.columns}
                    for covered in self.numbers:
                        if covered in merge.rows:
                            self.texts[covered] |= spread

    def is_title(self, number: int) -> bool:
        return list(self.sheet.rows[number]) == self.columns[:1]

    def header(self, numbers: list[int]) -> Header:
        parts: dict[int, tuple[str, ...]] = {}
        before: list[str] = []
        for index in self.columns:
            texts = [self.texts[number].get(index, "") for number in numbers]
            # A CSV file has lost its merges: a group's name stands over its first column only.
            for level in range(len(before) - 1):
                is_under_group = any(texts[level + 1 :]) and any(before[level + 1 :])
                if is_under_group and not texts[level]:
                    texts[level] = before[level]
            before = texts
            if any(texts):
                parts[index] = tuple(dict.fromkeys(filter(None, texts)))
        return Header(tuple(numbers), parts, numbers[-1])
