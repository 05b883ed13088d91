"""Fits a table to the page: the size of its type, its columns' widths and the turned headers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from .fonts import longest_word_em, width_em, wrap
from .grid import Grid, Placed

SMALLEST_SIZE = 6.5
PADDING_EM = 0.25  # on each side of a cell
TURNED_HEADER_EM = 15  # the longest line of a header that reads upwards
LEADING_EM = 1.35
TURNED_LEADING_EM = 1.1

SIZES = (10, 9, 8, 7.5, 7, SMALLEST_SIZE)
_SMALLEST_WITHOUT_TURNING = 7.5
_HEADER_LINES = 4
_ROOMY_TEXT_EM = 11
_LONGEST_WORD_EM = 12
_NARROWEST_EM = 2


@dataclass(frozen=True)
class Fit:
    size: float
    widths: Sequence[float]  # in points
    turned: frozenset[Placed]

    @property
    def edges(self) -> list[float]:
        return list(accumulate(self.widths, initial=0))


@dataclass
class _Needs:
    """Widths of a column's contents, in em."""

    figure: float = 0  # never broken
    word: float = 0
    unwrapped: float = 0


def fit_table(grid: Grid, page_width: float) -> Fit:
    """The largest type at which text has room. Only figures can make a table wider than asked."""
    needs = _body_needs(grid)
    words = [max(need.figure, min(need.word, _LONGEST_WORD_EM), 1) for need in needs]
    headers = [placed for row in grid.head for placed in row]
    narrow = frozenset(
        placed
        for placed in headers
        if placed.cell.columns == 1
        and longest_word_em(placed.cell.text) > max(words[placed.column], _turned_em(placed))
    )
    for size, turned in _choices(narrow):
        room = page_width / size - 2 * PADDING_EM * len(needs)
        least = _with_headers(words, headers, turned)
        roomy = [
            max(a, min(b.unwrapped, _ROOMY_TEXT_EM)) for a, b in zip(least, needs, strict=True)
        ]
        if sum(roomy) <= room:
            break
    wanted = [max(a, b.unwrapped) for a, b in zip(least, needs, strict=True)]
    if sum(least) > room:  # long words will have to break
        bare = [max(need.figure, min(need.word, _NARROWEST_EM), 1) for need in needs]
        least, wanted = _with_headers(bare, headers, turned), least
    ems = _share(room, least, wanted)
    for placed in headers:  # what is left over goes to the headers first
        if placed.cell.columns == 1 and placed not in turned:
            wanted[placed.column] = max(wanted[placed.column], _header_em(placed))
    ems = _share(room, ems, wanted)
    spare = max(room - sum(ems), 0) / sum(ems)
    return Fit(size, [(em * (1 + spare) + 2 * PADDING_EM) * size for em in ems], turned)


def _choices(narrow: frozenset[Placed]) -> Iterator[tuple[float, frozenset[Placed]]]:
    yield from ((size, frozenset()) for size in SIZES if size >= _SMALLEST_WITHOUT_TURNING)
    yield from ((size, narrow) for size in SIZES if size <= 8)


def _body_needs(grid: Grid) -> list[_Needs]:
    needs = [_Needs() for _ in grid.columns]
    for row in grid.body:
        for _, column, cell in row:
            if cell.columns > 1 or not cell.text:
                continue
            need, width = needs[column], width_em(cell.text, cell.bold)
            if cell.value is not None:
                need.figure = max(need.figure, width)
                continue
            need.word = max(need.word, longest_word_em(cell.text, cell.bold))
            need.unwrapped = max(need.unwrapped, width if cell.rows == 1 else width * 2 / cell.rows)
    return needs


def _header_em(header: Placed) -> float:
    width = width_em(header.cell.text)
    return max(min(width, _ROOMY_TEXT_EM), width / _HEADER_LINES)


def _turned_em(header: Placed) -> float:
    return len(wrap(header.cell.text, TURNED_HEADER_EM)) * TURNED_LEADING_EM


def _with_headers(
    body: Sequence[float], headers: Sequence[Placed], turned: frozenset[Placed]
) -> list[float]:
    widths = list(body)
    for header in sorted(headers, key=lambda placed: placed.cell.columns):
        count = header.cell.columns
        spanned = range(header.column, header.column + count)
        need = _turned_em(header) if header in turned else longest_word_em(header.cell.text)
        short = need - sum(widths[column] for column in spanned) - 2 * PADDING_EM * (count - 1)
        for column in spanned:
            widths[column] += max(short, 0) / count
    return widths


def _share(room: float, least: Sequence[float], wanted: Sequence[float]) -> list[float]:
    """Widens the narrowest columns first, and none past what it wants."""

    def up_to(level: float) -> list[float]:
        return [max(low, min(level, high)) for low, high in zip(least, wanted, strict=True)]

    if sum(up_to(max(wanted))) <= room:
        return up_to(max(wanted))
    fits, overflows = 0.0, max(wanted)
    while overflows - fits > 0.01:
        level = (fits + overflows) / 2
        fits, overflows = (level, overflows) if sum(up_to(level)) <= room else (fits, level)
    return up_to(fits)
