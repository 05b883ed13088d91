"""A drawing as a PNG, the one kind of picture that every word processor shows alike."""

import io
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from PIL import Image, ImageDraw, ImageFont

from ..document import Circle, Drawing, Label, Line, Picture, Point
from ..fonts import BOLD, REGULAR, printable
from ..styles import MM

_PIXELS_PER_MM = 12  # about 300 dpi
_DASH_MM, _GAP_MM = 1.5, 1.0
_ANCHORS = {"left": "ls", "center": "ms", "right": "rs"}


def drawing_png(drawing: Drawing) -> bytes:
    image = Image.new("RGB", _pixels((drawing.width_mm, drawing.height_mm)), "white")
    pen = ImageDraw.Draw(image)
    for shape in drawing.shapes:
        match shape:
            case Picture():
                size = _pixels((max(shape.width_mm, 0.1), max(shape.height_mm, 0.1)))
                picture = Image.open(io.BytesIO(shape.content)).convert("RGBA").resize(size)
                image.paste(picture, _pixels(shape.at), picture)
            case Line():
                _line(pen, shape)
            case Circle():
                radius = shape.radius_mm * _PIXELS_PER_MM
                pen.circle(_pixels(shape.centre), radius, shape.fill, shape.colour, width=2)
            case Label():
                font = _font(shape.bold, shape.size_pt)
                text = printable(shape.text).replace("\n", " ")
                pen.text(_pixels(shape.at), text, shape.colour, font, _ANCHORS[shape.align])
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()


def _line(pen: ImageDraw.ImageDraw, line: Line) -> None:
    points, width = list(line.points), max(round(line.width_mm * _PIXELS_PER_MM), 1)
    if line.fill:
        pen.polygon(list(map(_pixels, points)), line.fill)
        points.append(points[0])
    for stroke in _dashes(points) if line.dashed else [points]:
        pen.line(list(map(_pixels, stroke)), line.colour, width, joint="curve")


def _dashes(points: Sequence[Point]) -> Iterator[list[Point]]:
    """The pattern runs on round corners, or a curve of short steps would come out solid."""
    start = 0.0  # of the next dash, along the present step
    for (x1, y1), (x2, y2) in pairwise(points):
        length = math.hypot(x2 - x1, y2 - y1)
        while length and start < length:
            shares = max(start / length, 0), min((start + _DASH_MM) / length, 1)
            yield [(x1 + (x2 - x1) * share, y1 + (y2 - y1) * share) for share in shares]
            if start + _DASH_MM > length:
                break
            start += _DASH_MM + _GAP_MM
        start -= length


def _pixels(point: Point) -> tuple[int, int]:
    return round(point[0] * _PIXELS_PER_MM), round(point[1] * _PIXELS_PER_MM)


@cache
def _font(bold: bool, size_pt: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(BOLD if bold else REGULAR, size_pt / MM * _PIXELS_PER_MM)
