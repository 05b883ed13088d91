"""A table broken into pages, each with the caption's short form and the headers again.

WeasyPrint's time goes by boxes and lines, and an HTML table needs several for every cell. Here a
row is a whole number of lines high, its one-line cells share one spaced-out line, and all the
rules are one path.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from django.utils.translation import gettext

from ..document import Align, Table
from ..fonts import reads_left_to_right, spaced_out, width_em, wrap
from ..grid import Grid, Placed, caption, table_grid
from ..styles import LEFT_MARGIN, STYLES, Paper
from ..widths import LEADING_EM, LEAST_PADDING_EM, TURNED_HEADER_EM, TURNED_LEADING_EM, fit_table
from .pages import ALIGNED_AT, Flow, Segment, Text
from .pieces import Prose, add_text

_GAP_BELOW = 6
_TALLEST_KEPT_WHOLE = 300
_FEWEST_ROWS_APART = 3  # at the foot of one page or the head of the next


class _Box(NamedTuple):
    """A cell on the grid of lines."""

    top: int
    bottom: int
    left: int
    right: int
    lines: Sequence[str]
    bold: bool
    align: Align
    turned: bool
    spans_rows: bool


class TablePiece:
    def __init__(self, table: Table, paper: Paper):
        grid, width = table_grid(table), paper.text_width
        self.fit = fit_table(grid, width, dense=table.dense)
        self.leading = self.fit.size * LEADING_EM
        overhang = max(sum(self.fit.widths) - width, 0)  # mostly into the wider margin
        self.edges = [LEFT_MARGIN - overhang * 2 / 3 + edge for edge in self.fit.edges]
        self.head, head_starts = self._boxes(grid, grid.head)
        self.body, self.row_starts = self._boxes(grid, grid.body)
        self.head_lines, self.lines = head_starts[-1], self.row_starts[-1]
        self.group_starts = _group_starts(self.body)

        title = caption(table)
        self.caption = Prose(title, STYLES["caption"], width) if title else None
        self.continued = None
        if table.number:
            text = gettext("Table %(number)s, continued") % {"number": table.number}
            self.continued = Prose(text, STYLES["continued"], width)
        elif title:
            text = gettext("%(title)s, continued") % {"title": title}
            self.continued = Prose(text, STYLES["continued"], width)
        self.notes = [Prose(note, STYLES["note"], width) for note in table.notes]

        above = (self.caption.height if self.caption else 0) + self.head_lines * self.leading
        self.page_lines = int((paper.text_height - above) / self.leading)
        last_rows = self.row_starts[-_FEWEST_ROWS_APART - 1 :][0]
        last_cut = self.group_starts[bisect_right(self.group_starts, last_rows) - 1]
        self.last_cut = last_cut if self.lines - last_cut <= self.page_lines / 2 else 0
        self.before = self.caption.before if self.caption else 3.0
        whole = above + self.lines * self.leading
        self.notes_height = sum(note.height for note in self.notes) + _GAP_BELOW * bool(self.notes)
        self.height = whole + self.notes_height
        first_group = self.group_starts[1] if self.group_starts[1] <= self.page_lines else 3
        first_rows = self.row_starts[: _FEWEST_ROWS_APART + 1][-1]
        first = self.group_starts[bisect_left(self.group_starts, first_rows)]
        self.opening = above + (first if first <= self.page_lines else first_group) * self.leading
        if self.height <= _TALLEST_KEPT_WHOLE:
            self.opening = self.height

    def place(self, flow: Flow) -> None:
        if self.caption:
            self.caption.place(flow)
        tops = [box.top for box in self.body]
        start = 0
        while True:
            self._draw(flow, self.head, 0, self.head_lines, centred=True)
            end = self._cut(start, start + max(int(flow.room / self.leading + 0.01), 1))
            below = flow.room - (end - start) * self.leading
            if end == self.lines and below < self.notes_height and self.group_starts[-2] > start:
                end = self.group_starts[-2]  # the notes take the last source along with them
            if start < self.last_cut < end < self.lines:
                end = self.last_cut
            group_start = self.group_starts[bisect_right(self.group_starts, start) - 1]
            boxes = self.body[bisect_right(tops, group_start - 1) : bisect_right(tops, end - 1)]
            self._draw(flow, [box for box in boxes if box.bottom > start], start, end)
            if end == self.lines:
                break
            start = end
            flow.new_page()
            if self.continued:
                self.continued.place(flow)
        flow.y += _GAP_BELOW
        for note in self.notes:
            note.place(flow)

    def _cut(self, start: int, limit: int) -> int:
        """Between sources if the next fits on a page, else between rows, else between lines."""
        for starts in (self.group_starts, self.row_starts):
            index = bisect_right(starts, limit) - 1
            cut = starts[index]
            if cut == self.lines or (cut > start and starts[index + 1] - cut <= self.page_lines):
                return cut
        return limit

    def _boxes(self, grid: Grid, rows: Sequence[Sequence[Placed]]) -> tuple[list[_Box], list[int]]:
        """The cells, and the line on which each row starts."""
        heights = [1] * len(rows)
        may_turn, padding = rows is grid.head, self.fit.padding_em
        cells = []
        for placed in (placed for row in rows for placed in row):
            row, column, cell = placed
            if turned := may_turn and placed in self.fit.turned:
                lines = wrap(cell.text, TURNED_HEADER_EM)
                need = math.ceil((max(map(width_em, lines)) + 2 * LEAST_PADDING_EM) / LEADING_EM)
            else:
                room = (self.edges[column + cell.columns] - self.edges[column]) / self.fit.size
                lines = wrap(cell.text, room - 2 * padding, cell.bold) if cell.text else ()
                need = len(lines)
            if cell.rows == 1 and need > heights[row]:
                heights[row] = need
            cells.append((placed, lines, need, turned))
        for (row, _, cell), _, need, _ in cells:
            if cell.rows > 1:
                for extra in range(need - sum(heights[row : row + cell.rows])):
                    heights[row + cell.rows - 1 - (0 if may_turn else extra % cell.rows)] += 1
        starts = list(accumulate(heights, initial=0))
        boxes = []
        for placed, lines, _, turned in cells:
            row, column, cell = placed
            extent = starts[row], starts[row + cell.rows], column, column + cell.columns
            boxes.append(_Box(*extent, lines, cell.bold, grid.align(placed), turned, cell.rows > 1))
        return boxes, starts

    def _draw(
        self, flow: Flow, boxes: Sequence[_Box], start: int, end: int, *, centred: bool = False
    ) -> None:
        """Lines `start` to `end` of the grid."""
        if start < end:
            origin = flow.y - start * self.leading
            flow.page.texts += self._texts(boxes, origin, start, end, centred)
            flow.page.rules += self._rules(boxes, origin, start, end)
            flow.y = origin + end * self.leading

    def _texts(
        self, boxes: Sequence[_Box], origin: float, start: int, end: int, centred: bool
    ) -> list[Text]:
        size, leading, edges = self.fit.size, self.leading, self.edges
        padding = self.fit.padding_em * size
        shared: dict[tuple[bool, float], list[tuple[float, str]]] = defaultdict(list)
        apart: list[Text] = []
        for box in boxes:
            top, bottom = max(box.top, start), min(box.bottom, end)
            x, width = edges[box.left], edges[box.right] - edges[box.left]
            if box.turned:
                pitch = size * TURNED_LEADING_EM
                x += (width - len(box.lines) * pitch) / 2
                y, length = origin + bottom * leading, (bottom - top) * leading
                apart.append(
                    Text(x, y, length, box.lines, size, pitch, align="center", turned=True)
                )
                continue
            lines = _visible_lines(box, top, bottom)
            line = top + ((bottom - top - len(lines)) / 2 if centred else 0)
            x, width = x + padding, width - 2 * padding
            if len(lines) == 1 and reads_left_to_right(lines[0]):
                spare_em = width / size - width_em(lines[0], box.bold)
                at_em = (x - edges[0]) / size + spare_em * ALIGNED_AT[box.align]
                shared[box.bold, line].append((at_em, lines[0]))
            elif lines:  # kept together, so that a search finds a name that wraps
                y = origin + line * leading
                apart.append(Text(x, y, width, lines, size, leading, box.bold, box.align))
        texts: list[Text] = []
        for (bold, line), cells in sorted(shared.items()):
            y, row = origin + line * leading, [spaced_out(cells, bold)]
            add_text(texts, Text(edges[0], y, edges[-1] - edges[0], row, size, leading, bold))
        for text in sorted(apart, key=lambda text: (text.x, text.y)):
            add_text(texts, text)
        return texts

    def _rules(
        self, boxes: Sequence[_Box], origin: float, start: int, end: int
    ) -> Iterator[Segment]:
        last = len(self.edges) - 1
        across = defaultdict(list, {end: [(0, last)]})
        down = defaultdict(list, {last: [(start, end)]})
        for box in boxes:
            top = max(box.top, start)
            across[top].append((box.left, box.right))
            down[box.left].append((top, min(box.bottom, end)))
        for line, spans in across.items():
            y = origin + line * self.leading
            yield from ((self.edges[a], y, self.edges[b], y) for a, b in _joined(spans))
        for column, spans in down.items():
            x = self.edges[column]
            for a, b in _joined(spans):
                yield x, origin + a * self.leading, x, origin + b * self.leading


def _visible_lines(box: _Box, top: int, bottom: int) -> Sequence[str]:
    """A label that spans rows is repeated where they run on to the next page."""
    lines = box.lines[top - box.top : bottom - box.top]
    repeats = not lines and box.spans_rows and len(box.lines) <= bottom - top
    return box.lines if repeats else lines


def _group_starts(boxes: Sequence[_Box]) -> list[int]:
    """The lines that no cell crosses, the last line included."""
    starts, reach = [0], 0
    for box in boxes:
        if box.top >= reach > 0:
            starts.append(box.top)
        reach = max(reach, box.bottom)
    return [*starts, reach]


def _joined(spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    (start, end), *rest = sorted(spans)
    for next_start, next_end in rest:
        if next_start > end:
            yield start, end
            start = next_start
        end = next_end
    yield start, end
