"""Placed pages as the HTML that WeasyPrint sets."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from ..document import Circle, Drawing, Line, Picture
from ..styles import LANDSCAPE, MM
from .pages import Page, Segment, Text
from .render import Part

_RULE_PT = 0.4


def part_of(pages: Sequence[Page], language: str) -> Part:
    pictures: dict[str, bytes] = {}
    body = "".join(markup for page in pages for markup in _page(page, pictures))
    return Part(f'<!DOCTYPE html><html lang="{escape(language)}"><body>{body}', pictures)


def _page(page: Page, pictures: dict[str, bytes]) -> Iterator[str]:
    yield "<section class=landscape>" if page.paper == LANDSCAPE else "<section>"
    for left, top, drawing in page.drawings:
        for shape in drawing.shapes:
            if isinstance(shape, Picture):
                url = f"asset:picture-{len(pictures)}"
                pictures[url] = shape.content
                place = _place(left + shape.at[0] * MM, top + shape.at[1] * MM, shape.width_mm * MM)
                yield f'<img src="{url}" style="{place};height:{shape.height_mm:.3f}mm">'
    if page.rules or page.leaders or page.drawings:
        width, height = page.paper
        yield f'<svg viewBox="0 0 {width:.2f} {height:.2f}" '
        yield f'style="{_place(0, 0, width)};height:{height:.2f}pt">'
        if page.rules:
            yield _path(page.rules, f'stroke-width="{_RULE_PT}" stroke-linecap="square"')
        if page.leaders:
            yield _path(page.leaders, 'stroke-width="0.8" stroke-dasharray="0.8 2.6"')
        for left, top, drawing in page.drawings:
            yield f'<g transform="translate({left:.2f} {top:.2f}) scale({MM:.6f})">'
            yield from _shapes(drawing)
            yield "</g>"
        yield "</svg>"
    yield from (_text(text) for text in page.texts if any(text.lines))
    yield "</section>"


def _place(x: float, y: float, width: float) -> str:
    return f"left:{x:.2f}pt;top:{y:.2f}pt;width:{width:.2f}pt"


def _text(text: Text) -> str:
    classes = " ".join(
        name
        for name, applies in (
            ("bold", text.bold),
            (text.align, text.align != "left"),
            ("turned", text.turned),
        )
        if applies
    )
    style = _place(text.x, text.y, text.width)
    style += f";font-size:{text.size:g}pt;line-height:{text.leading:.3f}pt"
    if text.colour:
        style += f";color:{escape(text.colour)}"
    if text.word_spacing:
        style += f";word-spacing:{text.word_spacing:.3f}pt"
    content = escape("\n".join(text.lines), quote=False)
    return f'<div class="{classes}" style="{style}">{content}</div>'


def _path(segments: Iterable[Segment], stroke: str) -> str:
    steps = "".join("M{:.2f} {:.2f}L{:.2f} {:.2f}".format(*segment) for segment in segments)
    return f'<path d="{steps}" fill="none" stroke="#000" {stroke}/>'


def _shapes(drawing: Drawing) -> Iterator[str]:
    for shape in drawing.shapes:
        if not isinstance(shape, Line | Circle):
            continue
        paint = f'fill="{escape(shape.fill or "none")}" stroke="{escape(shape.colour)}"'
        if isinstance(shape, Circle):
            x, y = shape.centre
            place = f'cx="{x:.3f}" cy="{y:.3f}" r="{shape.radius_mm:.3f}"'
            yield f'<circle {place} {paint} stroke-width="0.2"/>'
        else:
            points = " ".join(f"{x:.3f},{y:.3f}" for x, y in shape.points)
            paint += f' stroke-width="{shape.width_mm:.3f}" stroke-linejoin="round"'
            paint += ' stroke-dasharray="1.5 1"' if shape.dashed else ""
            yield f'<{"polygon" if shape.fill else "polyline"} points="{points}" {paint}/>'
