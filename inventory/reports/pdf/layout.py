"""A document's pages: the title page, sections, contents, attachments, marks and numbers."""

from collections.abc import Sequence

from ..document import (
    Block,
    Contents,
    Document,
    Drawing,
    Facts,
    Heading,
    Paragraph,
    Section,
    Signature,
    Table,
    TitlePage,
)
from ..fonts import width_em, wrap
from ..grid import caption, facts_table
from ..outline import Entry, attachment_entries, contents_entries
from ..styles import (
    BOTTOM_MARGIN,
    LANDSCAPE,
    LEFT_MARGIN,
    MARK_COLOUR,
    MM,
    PORTRAIT,
    STYLES,
    TOP_MARGIN,
    Paper,
    Style,
)
from .pages import Bookmark, Flow, Inset, Link, Page, Position, Text
from .pieces import Figure, Piece, Prose, SignatureLine
from .tables import TablePiece

# Shares of a page's height.
_KEPT_UNDER_HEADING = 0.6
_LEAST_UNDER_HEADING = 0.25
_PAGE_NUMBER_WIDTH = 34
_CONTENTS_INDENT = 16


def lay_out(document: Document, attachment_papers: Sequence[Sequence[Paper]]) -> Flow:
    """`attachment_papers` has the paper for every page of every attachment."""
    flow = Flow()
    contents = _ContentsList(list(contents_entries(document)))
    if document.title_page:
        _title_page(flow, document.title, document.title_page)
    for index, section in enumerate(document.sections):
        paper = LANDSCAPE if section.landscape else PORTRAIT
        if index == 0 or section.new_page or paper != flow.paper:
            flow.new_page(paper)
        if index == 0 and not document.title_page:
            Prose(document.title, STYLES["title"], paper.text_width).place(flow)
        _section(flow, section, contents)
    for index, entry in enumerate(attachment_entries(document)):
        for page, paper in enumerate(attachment_papers[index]):
            flow.new_page(paper)
            if page == 0:
                contents.targets[id(entry.target)] = flow.position
                flow.bookmarks.append(Bookmark(0, entry.title, flow.position))
                Prose(entry.title, STYLES["heading"], paper.text_width).place(flow)
            flow.page.inset = Inset(index, page, flow.y)
    contents.fill_in(flow)
    for number, sheet in enumerate(flow.pages, 1):
        _margins(sheet, document, None if number == 1 and document.title_page else number)
    return flow


class _ContentsList:
    """Its lines are placed at once, and their page numbers when all else has been."""

    before = 0.0
    height = opening = 3 * STYLES["body"].leading

    def __init__(self, entries: Sequence[Entry]):
        self.entries = entries
        self.targets: dict[int, Position] = {}  # by the id of what an entry names
        self._placed: list[tuple[Entry, Position, int, float]] = []

    def place(self, flow: Flow) -> None:
        size, leading = STYLES["body"].size, STYLES["body"].leading
        for entry in self.entries:
            indent = entry.level * _CONTENTS_INDENT
            x, width = LEFT_MARGIN + indent, flow.paper.text_width - indent - _PAGE_NUMBER_WIDTH
            lines = wrap(entry.title, width / size)
            flow.make_room(len(lines) * leading, gap=3 if entry.level else 6)
            flow.page.texts.append(Text(x, flow.y, width, lines, size, leading))
            self._placed.append((entry, flow.position, len(lines), x + width_em(lines[-1]) * size))
            flow.y += len(lines) * leading

    def fill_in(self, flow: Flow) -> None:
        size, leading = STYLES["body"].size, STYLES["body"].leading
        for entry, at, lines, text_end in self._placed:
            page, target = flow.pages[at.page], self.targets[id(entry.target)]
            number, right = str(target.page + 1), LEFT_MARGIN + page.paper.text_width
            x, y = right - width_em(number) * size, at.y + (lines - 1) * leading
            page.texts.append(Text(x, y, right - x, [number], size, leading))
            page.leaders.append((x - 3, y + size - 1, text_end + 3, y + size - 1))
            flow.links.append(Link(at, lines * leading, target))


def _section(flow: Flow, section: Section, contents: _ContentsList) -> None:
    """A heading stays with what follows it, and with all of that if it is short."""
    runs: list[list[Section | Block]] = [[section] if section.title else []]
    for block in section.blocks:
        if isinstance(block, Heading) and not all(
            isinstance(b, Section | Heading) for b in runs[-1]
        ):
            runs.append([])
        runs[-1].append(block)
    for run in runs:
        pieces = [contents if isinstance(b, Contents) else _piece(b, flow.paper) for b in run]
        needs = [piece.opening for piece in pieces]
        for index in reversed(range(len(run) - 1)):
            following = run[index + 1]
            leads_in = isinstance(following, Paragraph) and following.style == "formula"
            if leads_in or isinstance(run[index], Section | Heading):
                needs[index] = pieces[index].height + pieces[index + 1].before + needs[index + 1]
        whole = sum(piece.before + piece.height for piece in pieces)
        short = whole <= _KEPT_UNDER_HEADING * flow.paper.text_height
        if short and run and isinstance(run[0], Section | Heading):
            needs[0] = whole
        elif run and isinstance(run[0], Section | Heading):
            least = _LEAST_UNDER_HEADING * flow.paper.text_height
            needs[0] = max(needs[0], least, _down_to_drawing(pieces))
        for item, piece, need in zip(run, pieces, needs, strict=True):
            flow.make_room(min(need, flow.paper.text_height), piece.before)
            contents.targets[id(item)] = flow.position
            if bookmark := _bookmark(item):
                flow.bookmarks.append(Bookmark(*bookmark, flow.position))
            piece.place(flow)


def _down_to_drawing(pieces: Sequence[Piece]) -> float:
    """A drawing cannot be split, so the text that leads up to it moves with it."""
    for index, piece in enumerate(pieces):
        if not isinstance(piece, Prose):
            lead = pieces[: index + 1] if isinstance(piece, Figure) else ()
            return sum(each.before + each.height for each in lead)
    return 0


def _piece(item: Section | Block, paper: Paper) -> Piece:
    width = paper.text_width
    match item:
        case Section():
            return Prose(item.title, STYLES["section"], width)
        case Heading():
            return Prose(item.text, STYLES["heading"], width)
        case Paragraph():
            return Prose(item.text, STYLES[item.style], width)
        case Table():
            return TablePiece(item, paper)
        case Facts():
            return TablePiece(facts_table(item), paper)
        case Signature():
            return SignatureLine(item, width)
        case Drawing():
            return Figure(item, width)
    raise TypeError(f"not a block of a document: {item!r}")


def _bookmark(item: Section | Block) -> tuple[int, str] | None:
    if isinstance(item, Section):
        return 0, item.title
    if isinstance(item, Heading):
        return 1, item.text
    return (1, caption(item)) if isinstance(item, Table) and item.number else None


def _title_page(flow: Flow, title: str, page: TitlePage) -> None:
    """The type shrinks for names too long for the page."""
    flow.new_page(PORTRAIT)
    width = PORTRAIT.text_width
    for size in (14, 12, 10, 9):
        centred = Style(size, after=4, align="center")
        approval = Style(min(size, 12), after=6)
        parts = (
            [Prose(line, centred._replace(bold=True), width) for line in page.top],
            [
                Prose(line, approval, width * 0.47, LEFT_MARGIN + width * 0.53)
                for line in page.approval
            ],
            [
                Prose(title, STYLES["title"]._replace(size=size + 4, after=20), width),
                *(Prose(line, centred, width) for line in page.subject),
            ],
            [Prose(line, centred, width) for line in page.bottom],
        )
        spare = PORTRAIT.text_height - sum(prose.height for part in parts for prose in part)
        if spare >= 30 * MM:
            break
    for part, share in zip(parts, (0, 0.14, 0.3, 0.55), strict=True):
        flow.y += max(spare, 0) * share
        for prose in part:
            prose.place(flow)


def _margins(page: Page, document: Document, number: int | None) -> None:
    width = page.paper.text_width
    if document.mark:
        lines = wrap(document.mark, width / 11, True)
        y = TOP_MARGIN - 4 * MM - len(lines) * 13
        page.texts.insert(0, Text(LEFT_MARGIN, y, width, lines, 11, 13, True, "right", MARK_COLOUR))
    if number is None:
        return
    y, style = page.paper.height - BOTTOM_MARGIN + 5 * MM, STYLES["footer"]
    if document.footer:
        room = width - _PAGE_NUMBER_WIDTH
        lines = wrap(document.footer, room / style.size - 1)
        lines = lines if len(lines) <= 2 else (lines[0], f"{lines[1]}…")
        page.texts.append(Text(LEFT_MARGIN, y + 2, room, lines, style.size, style.leading))
    page.texts.append(Text(LEFT_MARGIN, y, width, [str(number)], 11, 13, align="right"))
