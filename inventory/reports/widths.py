"""Fits a table to the page: the size of its type, its columns' widths and the turned headers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from .fonts import longest_word_em, width_em, wrap
from .grid import Grid, Placed

SMALLEST_SIZE = 6.5
LEAST_PADDING_EM, ROOMY_PADDING_EM = 0.3, 0.5  # on each side of a cell
TURNED_HEADER_EM = 13  # the longest line of a header that reads upwards
LEADING_EM = 1.35
TURNED_LEADING_EM = 1.1

SIZES = (10, 9, 8, 7.5, 7, SMALLEST_SIZE)
_SMALLEST_WITHOUT_TURNING = 7.5
_DENSE_SIZE = 8
_HEADER_LINES = 4
_MOST_LEVEL_LINES = 8
_ROOMY_TEXT_EM = 11
_LONGEST_WORD_EM = 12
_NARROWEST_EM = 2
_NEAR = 1e-9


@dataclass(frozen=True)
class Fit:
    size: float
    widths: Sequence[float]  # in points
    turned: frozenset[Placed]
    padding_em: float

    @property
    def edges(self) -> list[float]:
        return list(accumulate(self.widths, initial=0))


@dataclass
class _Needs:
    """Widths of a column's contents, in em."""

    figure: float = 0  # never broken
    word: float = 0
    unwrapped: float = 0  # what adds no line to any row
    whole: float = 0


def fit_table(grid: Grid, page_width: float, *, dense: bool = False) -> Fit:
    """The largest type at which text has room. Only figures can make a table wider than asked."""
    needs = _body_needs(grid)
    words = [max(need.figure, min(need.word, _LONGEST_WORD_EM), 1) for need in needs]
    headers = [placed for row in grid.head for placed in row]
    for size, padding, turned in _choices(headers, words, dense):
        least = _with_headers(words, headers, turned)
        wanted = [max(em, need.unwrapped) for em, need in zip(least, needs, strict=True)]
        enough = sum(map(max, least, (min(em, _ROOMY_TEXT_EM) for em in wanted)))
        spare = (page_width / size - enough) / (2 * len(needs))
        if spare >= padding:
            break
    padding = min(max(spare, LEAST_PADDING_EM), ROOMY_PADDING_EM)
    room = page_width / size - 2 * padding * len(needs) + _NEAR
    if sum(least) > room:  # long words will have to break
        bare = [max(need.figure, min(need.word, _NARROWEST_EM), 1) for need in needs]
        least, wanted = _with_headers(bare, headers, turned), least
    # Short texts come first, or one long name would make every substance's name wrap.
    ems = _share(room, least, [em if em <= _ROOMY_TEXT_EM else 0 for em in wanted])
    ems = _share(room, ems, wanted)
    wanted = [max(em, need.whole) for em, need in zip(ems, needs, strict=True)]
    for placed in () if turned else headers:
        if placed.cell.columns == 1:
            wanted[placed.column] = max(wanted[placed.column], _header_em(placed))
    ems = _share(room, ems, wanted)
    ems = _share(room, ems, [em * room for em in ems])
    turned = frozenset(placed for placed in turned if not _fits_level(placed, ems[placed.column]))
    return Fit(size, [(em + 2 * padding) * size for em in ems], turned, padding)


def _choices(
    headers: Sequence[Placed], words: Sequence[float], dense: bool
) -> Iterator[tuple[float, float, frozenset[Placed]]]:
    """Sizes of type with the least padding and the headers to turn, best first."""
    small = [size for size in SIZES if size <= _DENSE_SIZE]
    for size in small if dense else SIZES:
        if size >= _SMALLEST_WITHOUT_TURNING:
            yield size, ROOMY_PADDING_EM, frozenset()
    yield _SMALLEST_WITHOUT_TURNING, LEAST_PADDING_EM, frozenset()
    narrow = frozenset(
        placed
        for placed in headers
        if placed.cell.columns == 1
        and longest_word_em(placed.cell.text)
        > max(words[placed.column], _turned_em(placed), _NARROWEST_EM)
    )
    for size in small:
        if size <= _SMALLEST_WITHOUT_TURNING:
            yield size, LEAST_PADDING_EM, narrow


def _fits_level(header: Placed, room_em: float) -> bool:
    """Whether its column came out wide enough for it not to be turned after all."""
    text = header.cell.text
    return longest_word_em(text) <= room_em and len(wrap(text, room_em)) <= _MOST_LEVEL_LINES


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
            need.whole = max(need.whole, width)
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
        between = 2 * LEAST_PADDING_EM * (count - 1)
        short = need - sum(widths[column] for column in spanned) - between
        for column in spanned:
            widths[column] += max(short, 0) / count
    return widths


def _share(room: float, least: Sequence[float], wanted: Sequence[float]) -> list[float]:
    """Widths in proportion to the square root of what is wanted give the fewest lines."""

    def up_to(level: float) -> list[float]:
        pairs = zip(least, wanted, strict=True)
        return [max(low, min(level * math.sqrt(high), high)) for low, high in pairs]

    fits, overflows = 0.0, math.sqrt(max(wanted)) + 1
    if sum(up_to(overflows)) <= room:
        return up_to(overflows)
    while overflows - fits > 0.002:
        level = (fits + overflows) / 2
        fits, overflows = (level, overflows) if sum(up_to(level)) <= room else (fits, level)
    return up_to(fits)
