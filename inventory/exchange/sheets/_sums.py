"""Finds rows whose figures are the sum of the rows directly above or below them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from .grid import Cell, Formatted, Row
from .numbers import split_unit

_MOST_ROUNDING = 0.005  # of the figure
_KEY_COLUMNS = 2


@lru_cache(maxsize=4096)
def _figure_in_text(text: str) -> float:
    digits = re.sub(r"[ '’]", "", split_unit(text)[0]).replace(",", ".")
    whole, _, fraction = digits.rpartition(".")
    plain = f"{whole.replace('.', '')}.{fraction}" if whole else digits
    return float(plain) if re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", plain) else 0.0


def figure(cell: Cell | None) -> float:
    """Near enough to compare sums by. Nothing that is stored comes from here."""
    if isinstance(cell, str):
        return _figure_in_text(cell)
    number = cell.number if isinstance(cell, Formatted) else cell
    return number if isinstance(number, float) and 0 < number < 1e15 else 0.0


def rounding_of(total: float) -> float:
    """How far a total, rounded as it is written, may be from its terms."""
    places = len(f"{total:.6f}".rstrip("0").partition(".")[2])
    return min(0.501 / 10**places, total * _MOST_ROUNDING) + 1e-6


@dataclass(frozen=True)
class Run:
    first: int  # rows
    last: int
    length: int
    agreeing: frozenset[int]  # columns
    differing: frozenset[int]


class Sums:
    def __init__(self, rows: Mapping[int, Row], columns: Sequence[int]):
        self.numbers = list(rows)
        self.running = {
            index: list(accumulate((figure(row.get(index)) for row in rows.values()), initial=0.0))
            for index in columns
        }

    def runs(self, number: int, row: Row) -> Iterator[Run]:
        """The runs of two or more rows that touch this one and add up to one of its figures."""
        own = {index: value for index in self.running if (value := figure(row.get(index)))}
        above, below = bisect_left(self.numbers, number), bisect_right(self.numbers, number)
        for index in list(own)[:_KEY_COLUMNS]:
            running, total, slack = self.running[index], own[index], rounding_of(own[index])
            end = bisect_right(running, running[below] + total + slack) - 1
            start = bisect_left(running, running[above] - total - slack)
            for first, stop in ((below, end), (start, above)):
                if stop - first > 1 and abs(running[stop] - running[first] - total) <= slack:
                    terms = (running[at + 1] - running[at] for at in (first, stop - 1))
                    if stop - first > 2 or all(terms):
                        yield self._run(first, stop, own)

    def _run(self, first: int, stop: int, own: Mapping[int, float]) -> Run:
        agreeing = frozenset(
            index
            for index, total in own.items()
            if abs(self.running[index][stop] - self.running[index][first] - total)
            <= rounding_of(total)
        )
        rows = self.numbers[first], self.numbers[stop - 1]
        return Run(*rows, stop - first, agreeing, frozenset(own) - agreeing)
