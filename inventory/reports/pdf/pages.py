"""Pages with everything placed on them, in points from the top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..document import Align, Drawing
from ..styles import BOTTOM_MARGIN, PORTRAIT, TOP_MARGIN, Paper

Segment = tuple[float, float, float, float]
ALIGNED_AT = {"left": 0, "center": 0.5, "right": 1}  # the share of spare width to the left


class Text(NamedTuple):
    """Lines that are already broken."""

    x: float
    y: float
    width: float
    lines: Sequence[str]
    size: float
    leading: float
    bold: bool = False
    align: Align = "left"
    colour: str = ""
    word_spacing: float = 0
    turned: bool = False  # reads upwards from (x, y)


class Position(NamedTuple):
    page: int  # from 0
    y: float


class Bookmark(NamedTuple):
    level: int
    title: str
    at: Position


class Link(NamedTuple):
    source: Position
    height: float
    target: Position


class Inset(NamedTuple):
    """A page of an attachment, which fills the paper from `top` down to the footer."""

    attachment: int
    page: int
    top: float


@dataclass
class Page:
    paper: Paper
    texts: list[Text] = field(default_factory=list)
    rules: list[Segment] = field(default_factory=list)
    leaders: list[Segment] = field(default_factory=list)
    drawings: list[tuple[float, float, Drawing]] = field(default_factory=list)
    inset: Inset | None = None


class Flow:
    """The pages so far, and how far down the last one is filled."""

    def __init__(self) -> None:
        self.pages: list[Page] = []
        self.bookmarks: list[Bookmark] = []
        self.links: list[Link] = []
        self.paper = PORTRAIT
        self.y = TOP_MARGIN

    @property
    def page(self) -> Page:
        return self.pages[-1]

    @property
    def position(self) -> Position:
        return Position(len(self.pages) - 1, self.y)

    @property
    def room(self) -> float:
        return self.paper.height - BOTTOM_MARGIN - self.y

    def new_page(self, paper: Paper | None = None) -> None:
        self.paper = paper or self.paper
        self.pages.append(Page(self.paper))
        self.y = TOP_MARGIN

    def make_room(self, height: float, gap: float = 0) -> None:
        """Leaves a gap, or turns the page if `height` would not fit under it."""
        if self.y == TOP_MARGIN:
            return
        if gap + height > self.room:
            self.new_page()
        else:
            self.y += gap
