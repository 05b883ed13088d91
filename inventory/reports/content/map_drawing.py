"""One sheet of the map: grid, shapes, sources, their numbers, north arrow, scale bar and key."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext, pgettext

from calculations.method.geometry import Gap, outlines, source_corners
from calculations.method.plant import MapData

from ...models.site_map import SHAPE_KINDS
from ...wording._site_map import axes, metres, system_line
from ...wording.figures import exact
from ..document import Circle, Label, Line, Picture, Point, Shape
from ..fonts import width_em
from ..styles import MM
from ._map_outlines import STYLES, label_spot, printed, sample
from .map_plan import Area, Plan

# In millimetres of paper.
_WIDTH = 165
_LEFT, _TOP, _FRAME_WIDTH = 15, 5, 140
_LOWEST_FRAME, _TALLEST_FRAME = 90, 150
_CLEARANCE = 9
_UNDER_FRAME = 24
_KEY_TOP, _KEY_STEP = 10, 4.6
_CIRCLE_RADIUS = 2
_SMALLEST_GRID_STEP = 18
_MARKER_RADIUS = 0.9
_LABEL_DISTANCES = (1.4, 4.5, 8)
_LABEL_HEIGHT = 2.4

_LARGEST_SCALE = 100
_LABEL_PT, _INLINE_PT = 8.5, 7.5
_AROUND_THE_SITE = ("zone", "housing", "special", "route")
_DIRECTIONS = ((1, -1), (1, 1), (-1, -1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1))
_GRID, _SOURCE, _AREA_FILL = "#b8b8b8", "#a01818", "#ecd0d0"

_Box = tuple[float, float, float, float]


class Marker(NamedTuple):
    number: str
    at: Point  # on the ground, in metres
    organised: bool = True
    outline: Sequence[Point] = ()

    def stretched_to(self, end: Point, width_m: float) -> "Marker":
        """An area is given by the middles of two opposite sides and by its width."""
        return self.over(source_corners(self.at, end, width_m))

    def over(self, corners: Sequence[Point]) -> "Marker":
        if len(corners) == 1:
            return self
        x, y = (sum(axis) / len(corners) for axis in zip(*corners, strict=True))
        return self._replace(at=(x, y), outline=corners)


class DrawnMap(NamedTuple):
    size_mm: Point
    shapes: Sequence[Shape]
    scale: int  # the N of 1:N
    unnumbered: int
    cut_off: bool = False  # some of the map's shapes reach beyond the frame
    names: Sequence[tuple[int, str]] = ()  # what the numbers in circles stand for


class Sheet(NamedTuple):
    """What an overlay is given to draw with. Labels keep clear of all others, or are left out."""

    box: _Box
    on_paper: Callable[[Point], Point]
    label: Callable[[str, Point], list[Shape]]  # beside a spot
    inline: Callable[[str, Point], list[Shape]]  # over it


def draw_map(
    markers: Sequence[Marker],
    plan: Plan | None,
    *,
    whole_plan: bool = False,
    site_map: MapData | None = None,
    holding: Sequence[Point] = (),
    measured: Sequence[Gap] = (),
    overview: bool = False,
    overlay: Callable[[Sheet], Iterable[Shape]] | None = None,
) -> DrawnMap:
    """The frame holds the markers and `holding`. An `overview` numbers only the surroundings."""
    site_map = site_map or MapData()
    points = [*holding, *(point for marker in markers for point in (marker.at, *marker.outline))]
    if plan and whole_plan:
        points += [(plan.area.left, plan.area.bottom), (plan.area.right, plan.area.top)]
    frame = _Frame(points)
    shapes: list[Shape] = []
    if plan and (part := plan.within(frame.area)):
        seen, content = part
        size = (seen.right - seen.left) * frame.mm_per_m, (seen.top - seen.bottom) * frame.mm_per_m
        shapes.append(Picture(frame.on_paper((seen.left, seen.top)), *size, content))
    filled = not shapes  # a fill would hide the plan
    territory = _Territory(site_map, frame, filled=filled)
    shapes += (*frame.grid(site_map.x_is_north), *territory.shapes)
    areas = [[frame.on_paper(corner) for corner in m.outline] for m in markers if m.outline]
    shapes += (Line(corners, 0.3, _SOURCE, fill=_AREA_FILL) for corners in areas)
    spots = [frame.on_paper(marker.at) for marker in markers]
    labels = _Labels(frame, spots, [*([*each, each[0]] for each in areas), *territory.edges])
    numbers = [
        labels.place(marker.number, spot)
        for marker, spot in zip(markers, spots, strict=True)
        if not overview
    ]
    if overlay:
        box = _LEFT, _TOP, _LEFT + _FRAME_WIDTH, frame.bottom
        shapes += overlay(Sheet(box, frame.on_paper, labels.place, labels.inline))
    shapes += (shape for number in numbers for shape in number)
    shapes += (shape for line in measured for shape in _dimension(line, frame, labels))
    shapes += territory.numbers(labels, _AROUND_THE_SITE if overview else STYLES)
    shapes += (_symbol(spot, m.organised) for m, spot in zip(markers, spots, strict=True))
    key = _key_entries(markers, territory.kinds, numbered=not overview)
    foot = frame.bottom + max(_UNDER_FRAME, _KEY_TOP + _KEY_STEP * len(key) + 2)
    shapes += (*_north_arrow(), *frame.scale_bar(), *_key(frame.bottom, key, filled))
    shapes.append(_system(site_map, foot))
    size_mm = _WIDTH, foot + 2
    return DrawnMap(
        size_mm,
        shapes,
        frame.scale,
        numbers.count([]),
        territory.cut_off,
        sorted(territory.names.items()),
    )


class _Territory:
    """The map's shapes, as far as a frame holds them."""

    def __init__(self, site_map: MapData, frame: "_Frame", *, filled: bool):
        self._box = left, top, right, bottom = _LEFT, _TOP, _LEFT + _FRAME_WIDTH, frame.bottom
        named = (shape for shape in site_map.shapes if shape.name)
        self._numbers = {id(shape): number for number, shape in enumerate(named, 1)}
        self._on_paper = [
            (outline, [frame.on_paper(point) for point in outline.points])
            for outline in sorted(outlines(site_map), key=lambda o: list(STYLES).index(o.kind))
        ]
        self.cut_off = not all(
            left <= x <= right and top <= y <= bottom for _, on in self._on_paper for x, y in on
        )
        self.shapes: list[Shape] = []
        self.kinds: set[str] = set()
        self.names: dict[int, str] = {}
        self.edges: list[Sequence[Point]] = []
        for outline, points in self._on_paper:
            if lines := printed(outline.kind, points, self._box, filled=filled):
                self.shapes += lines
                self.kinds.add(outline.kind)
                self.edges += (line.points for line in lines if line.width_mm > 0.2)

    def numbers(self, labels: "_Labels", kinds: Container[str]) -> Iterator[Shape]:
        for outline, points in self._on_paper:
            number = self._numbers.get(id(outline.shape)) if outline.kind in kinds else None
            if number and (spot := label_spot(outline.kind, points, self._box)):
                if circled := labels.circled(str(number), spot):
                    self.names[number] = outline.shape.name
                yield from circled


def _dimension(line: Gap, frame: "_Frame", labels: "_Labels") -> Iterator[Shape]:
    start, end = frame.on_paper(line.start), frame.on_paper(line.end)
    if math.dist(start, end) > 1:
        yield Line((start, end), 0.2)
        yield from (Circle(at, 0.35) for at in (start, end))
        labels.avoid([start, end])
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        yield from labels.place(gettext("%(length)s m") % {"length": metres(line.length_m)}, middle)


def _round_up(least: float, steps: Sequence[str]) -> Decimal:
    """The first of `steps`, times a power of ten, that reaches `least`."""
    power = math.floor(math.log10(least))
    values = (Decimal(step).scaleb(power) for step in (*steps, "10"))
    return next(value for value in values if value >= least)


class _Frame:
    """The ground that holds the points, at a round scale."""

    def __init__(self, points: Sequence[Point]):
        xs, ys = zip(*points, strict=True)
        across, up = max(xs) - min(xs), max(ys) - min(ys)
        m_per_mm = max(
            across / (_FRAME_WIDTH - 2 * _CLEARANCE), up / (_TALLEST_FRAME - 2 * _CLEARANCE)
        )
        least = max(m_per_mm * 1000, _LARGEST_SCALE) if m_per_mm else 5 * _LARGEST_SCALE
        self.scale = int(_round_up(least, ("1", "1.5", "2", "2.5", "4", "5", "7.5")))
        self.mm_per_m = 1000 / self.scale
        height = max(up * self.mm_per_m + 2 * _CLEARANCE, _LOWEST_FRAME)
        self.bottom = _TOP + height
        x, y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
        dx, dy = _FRAME_WIDTH / 2 / self.mm_per_m, height / 2 / self.mm_per_m
        self.area = Area(x - dx, y - dy, x + dx, y + dy)
        self.step_m = _round_up(_SMALLEST_GRID_STEP / self.mm_per_m, ("1", "2", "5"))

    def on_paper(self, point: Point) -> Point:
        x, y = point[0] - self.area.left, self.area.top - point[1]
        return _LEFT + x * self.mm_per_m, _TOP + y * self.mm_per_m

    def grid(self, x_is_north: bool) -> Iterator[Shape]:
        right = _LEFT + _FRAME_WIDTH
        across, up = "YX" if x_is_north else "XY"
        yield Label((right + 2, self.bottom), across, 9)
        yield Label((_LEFT, _TOP - 1.5), up, 9, "center")
        for tick in self._ticks(self.area.left, self.area.right):
            x = self.on_paper((float(tick), 0))[0]
            yield Line(((x, _TOP), (x, self.bottom)), 0.12, _GRID)
            yield Label((x, self.bottom + 4), exact(tick), 8, "center")
        for tick in self._ticks(self.area.bottom, self.area.top):
            y = self.on_paper((0, float(tick)))[1]
            yield Line(((_LEFT, y), (right, y)), 0.12, _GRID)
            yield Label((_LEFT - 1.2, y + 1), exact(tick), 8, "right")
        corners = (_LEFT, _TOP), (right, _TOP), (right, self.bottom), (_LEFT, self.bottom)
        yield Line((*corners, corners[0]), 0.35)

    def scale_bar(self) -> Iterator[Shape]:
        length, y = float(self.step_m) * self.mm_per_m / 2, self.bottom + 12
        for index, fill in enumerate(("#000000", "#ffffff")):
            left, right = _LEFT + index * length, _LEFT + (index + 1) * length
            yield Line(((left, y), (right, y), (right, y + 1.5), (left, y + 1.5)), fill=fill)
        yield Label((_LEFT, y + 5.5), "0", 9, "center")
        text = gettext("%(length)s m") % {"length": exact(self.step_m)}
        yield Label((_LEFT + 2 * length, y + 5.5), text, 9, "center")

    def _ticks(self, low: float, high: float) -> list[Decimal]:
        step = float(self.step_m)
        return [n * self.step_m for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


class _Labels:
    """Finds each number a place beside its source that covers no other source or number."""

    _CELL_MM = 5

    def __init__(self, frame: _Frame, spots: Sequence[Point], lines: Sequence[Sequence[Point]]):
        self._frame = frame
        self._on_outlines = {mm for line in lines for mm in _millimetres_along(line)}
        self._on_leaders: set[tuple[int, int]] = set()
        self._taken: dict[tuple[int, int], list[_Box]] = defaultdict(list)
        for x, y in set(spots):
            self._take(
                (x - _MARKER_RADIUS, y - _MARKER_RADIUS, x + _MARKER_RADIUS, y + _MARKER_RADIUS)
            )

    def place(self, text: str, spot: Point) -> list[Shape]:
        """Across an area's outline only as a last resort, and nothing if there is no room."""
        width = width_em(text, bold=True) * _LABEL_PT / MM
        places = itertools.product((False, True), _LABEL_DISTANCES, _DIRECTIONS)
        for may_cross, distance, (dx, dy) in places:
            if may_cross and not self._on_outlines:
                break
            near = spot[0] + dx * distance, spot[1] + dy * distance
            left, top = near[0] + (dx - 1) * width / 2, near[1] + (dy - 1) * _LABEL_HEIGHT / 2
            box = left - 0.4, top - 0.2, left + width + 0.4, top + _LABEL_HEIGHT + 0.2
            if self._is_free(box) and (may_cross or not self._crosses_outline(box)):
                self._take(box)
                self._on_leaders.update(_millimetres_along((spot, near)))
                label = Label((left, top + _LABEL_HEIGHT - 0.2), text, _LABEL_PT, bold=True)
                return [Line((spot, near), 0.15), label]
        return []

    def inline(self, text: str, spot: Point) -> list[Shape]:
        """On white, as a contour's value is."""
        (x, y), half = spot, width_em(text) * _INLINE_PT / MM / 2 + 0.3
        box = left, top, right, bottom = x - half, y - 1.3, x + half, y + 1.3
        if not self._is_free(box) or self._crosses_outline(box):
            return []
        self._take(box)
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        patch = Line(corners, 0.05, "#ffffff", fill="#ffffff")
        return [patch, Label((x, y + 0.9), text, _INLINE_PT, "center")]

    def circled(self, text: str, spot: Point) -> list[Shape]:
        """On the spot if it is free, else beside it."""
        reach = _CIRCLE_RADIUS + 0.2
        for distance, (dx, dy) in itertools.product((0, 3.5, 7, 11), _DIRECTIONS[::-1]):
            x, y = spot[0] + dx * distance, spot[1] + dy * distance
            box = x - reach, y - reach, x + reach, y + reach
            if self._is_free(box) and self._on_leaders.isdisjoint(self._cells(box, 1)):
                self._take(box)
                circle = Circle((x, y), _CIRCLE_RADIUS, fill="#ffffff")
                label = Label((x, y + 0.9), text, 8 if len(text) < 3 else 6, "center")
                return [Line((spot, (x, y)), 0.15), circle, label]
        return []

    def avoid(self, line: Sequence[Point]) -> None:
        self._on_outlines.update(_millimetres_along(line))

    def _crosses_outline(self, box: _Box) -> bool:
        return not self._on_outlines.isdisjoint(self._cells(box, 1))

    def _is_free(self, box: _Box) -> bool:
        left, top, right, bottom = box
        if (
            left < _LEFT
            or right > _LEFT + _FRAME_WIDTH
            or top < _TOP
            or bottom > self._frame.bottom
        ):
            return False
        return not any(
            left < other[2] and other[0] < right and top < other[3] and other[1] < bottom
            for cell in self._cells(box)
            for other in self._taken[cell]
        )

    def _take(self, box: _Box) -> None:
        for cell in self._cells(box):
            self._taken[cell].append(box)

    def _cells(self, box: _Box, size_mm: int = _CELL_MM) -> Iterator[tuple[int, int]]:
        left, top, right, bottom = (int(edge // size_mm) for edge in box)
        return itertools.product(range(left, right + 1), range(top, bottom + 1))


def _millimetres_along(line: Sequence[Point]) -> Iterator[tuple[int, int]]:
    """The squares of the paper that a line passes through."""
    for (x1, y1), (x2, y2) in itertools.pairwise(line):
        steps = int(2 * math.dist((x1, y1), (x2, y2))) + 1
        for step in range(steps):
            yield int(x1 + (x2 - x1) * step / steps), int(y1 + (y2 - y1) * step / steps)


def _symbol(at: Point, organised: bool) -> Shape:
    if organised:
        return Circle(at, _MARKER_RADIUS, _SOURCE, _SOURCE)
    (x, y), half = at, _MARKER_RADIUS
    corners = (x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)
    return Line(corners, 0.3, _SOURCE, fill="#ffffff")


def _north_arrow() -> Iterator[Shape]:
    x = _WIDTH - 4
    yield Label((x, _TOP + 3.5), pgettext("report", "N"), 11, "center", bold=True)
    yield Line(
        ((x, _TOP + 5), (x + 2.2, _TOP + 17), (x, _TOP + 14), (x - 2.2, _TOP + 17)), fill="#000000"
    )


def _key_entries(
    markers: Sequence[Marker], kinds: Container[str], *, numbered: bool
) -> list[tuple[str, str]]:
    """Only what the sheet shows."""
    names = {
        "organised": gettext("organised source and its number")
        if numbered
        else gettext("organised source"),
        "unorganised": gettext("unorganised source and its number")
        if numbered
        else gettext("unorganised source"),
    }
    present = {"organised" if marker.organised else "unorganised" for marker in markers}
    sources = [(kind, name) for kind, name in names.items() if kind in present]
    return sources + [(kind, str(name)) for kind, name in SHAPE_KINDS if kind in kinds]


def _key(frame_bottom: float, entries: Sequence[tuple[str, str]], filled: bool) -> Iterator[Shape]:
    for index, (kind, name) in enumerate(entries):
        at = _LEFT + 76, frame_bottom + _KEY_TOP + _KEY_STEP * index
        yield from (
            sample(kind, at, filled=filled)
            if kind in STYLES
            else [_symbol(at, kind == "organised")]
        )
        yield Label((at[0] + 6, at[1] + 1), name)


def _system(site_map: MapData, y: float) -> Label:
    text = "; ".join(filter(None, (system_line(site_map), axes(site_map))))
    return Label((_LEFT, y), text, min(9, (_WIDTH - _LEFT) * MM / width_em(text)))
