"""Text, signatures and drawings, measured and ready to be placed on pages."""

from collections.abc import Iterator
from typing import Protocol

from ..document import Drawing, Label, Signature
from ..fonts import printable, width_em, wrap
from ..styles import LEFT_MARGIN, MM, STYLES, Style
from .pages import ALIGNED_AT, Flow, Text

_MOST_WORD_SPACING_EM = 1.0
_MOST_LINES_IN_BOX = 8  # WeasyPrint shapes the rest of a box again for each of its lines
_BASELINE_EM = 0.8375  # below the top of a line whose leading equals its size


class Piece(Protocol):
    before: float  # the gap above, dropped at the top of a page
    height: float
    opening: float  # the least of it that may stand at the foot of a page

    def place(self, flow: Flow) -> None:
        """From the current position, where `opening` is known to fit."""


class Prose:
    def __init__(self, text: str, style: Style, width: float, left: float = LEFT_MARGIN):
        self.style, self.width, self.left = style, width, left
        room_em, indent_em = width / style.size, style.indent / style.size
        self.paragraphs = [
            wrap(paragraph, room_em, style.bold, indent_em)
            for paragraph in printable(text).split("\n")
        ]
        count = sum(map(len, self.paragraphs))
        self.before = style.before
        self.height = count * style.leading + style.after
        self.opening = (count if count < 4 else 2) * style.leading

    def place(self, flow: Flow) -> None:
        style = self.style
        for lines in self.paragraphs:
            for index, line in enumerate(lines):
                left_over = len(lines) - index
                flow.make_room(style.leading * (2 if left_over == 2 else 1) - 0.01)
                indent = 0 if index else style.indent
                width = self.width - indent
                spacing = self._word_spacing(line, width) if left_over > 1 else 0
                text = Text(self.left + indent, flow.y, width, [line], style.size, style.leading)
                text = text._replace(bold=style.bold, align=style.align, word_spacing=spacing)
                add_text(flow.page.texts, text)
                flow.y += style.leading
        flow.y += style.after

    def _word_spacing(self, line: str, width: float) -> float:
        spaces = line.count(" ")
        if not (self.style.justified and spaces):
            return 0
        spacing = (width - width_em(line, self.style.bold) * self.style.size) / spaces
        return spacing if spacing <= _MOST_WORD_SPACING_EM * self.style.size else 0


def add_text(texts: list[Text], text: Text) -> None:
    """Joins it to the text just above where it can, as every box costs WeasyPrint time."""
    if texts:
        last = texts[-1]
        touches = abs(last.y + len(last.lines) * last.leading - text.y) < 0.01
        if (
            touches
            and len(last.lines) < _MOST_LINES_IN_BOX
            and (last.x, last.width, *last[4:]) == (text.x, text.width, *text[4:])
        ):
            texts[-1] = last._replace(lines=[*last.lines, *text.lines])
            return
    texts.append(text)


class SignatureLine:
    def __init__(self, signature: Signature, width: float):
        self.style = STYLES["body"]
        self.width = width
        self.post = wrap(signature.post, 0.45 * width / self.style.size)
        self.name = wrap(signature.name, 0.28 * width / self.style.size)
        self.before = 18.0
        self.height = self.opening = max(len(self.post), len(self.name)) * self.style.leading

    def place(self, flow: Flow) -> None:
        size, leading = self.style.size, self.style.leading
        bottom = flow.y + self.height
        for share, lines in ((0, self.post), (0.72, self.name)):
            x, y = LEFT_MARGIN + share * self.width, bottom - len(lines) * leading
            flow.page.texts.append(Text(x, y, self.width * (1 - share), lines, size, leading))
        start, end = (LEFT_MARGIN + share * self.width for share in (0.47, 0.7))
        flow.page.rules.append((start, bottom - 3, end, bottom - 3))
        flow.y = bottom + 4


class Figure:
    def __init__(self, drawing: Drawing, width: float):
        self.drawing = drawing
        self.left = LEFT_MARGIN + (width - drawing.width_mm * MM) / 2
        self.caption = Prose(drawing.caption, STYLES["legend"], width)
        self.before = 6.0
        self.height = self.opening = drawing.height_mm * MM + 4 + self.caption.height

    def place(self, flow: Flow) -> None:
        flow.page.drawings.append((self.left, flow.y, self.drawing))
        flow.page.texts.extend(self._labels(flow.y))
        flow.y += self.drawing.height_mm * MM + 4
        self.caption.place(flow)

    def _labels(self, top: float) -> Iterator[Text]:
        for label in self.drawing.shapes:
            if isinstance(label, Label):
                size, line = label.size_pt, printable(label.text).replace("\n", " ")
                width = width_em(line, label.bold) * size
                shift = width * ALIGNED_AT[label.align]
                x = self.left + label.at[0] * MM - shift
                y = top + label.at[1] * MM - _BASELINE_EM * size
                yield Text(x, y, width, [line], size, size, label.bold, colour=label.colour)
