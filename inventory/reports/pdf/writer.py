from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack

from ..document import Document, Table
from .joining import join, open_attachment, paper_for
from .layout import lay_out
from .markup import part_of
from .pages import Page
from .processes import Renderers, usable_processors
from .render import Part, load_weasyprint

_ROWS_FOR_A_HELPER = 150  # a shorter document is done before a helper would be ready
_FEWEST_LINES, _MOST_LINES = 400, 2500  # in a part; they bound its overhead and its memory
_LAID_OUT, _SET = 0.05, 0.97  # progress at the end of each stage


def write_pdf(document: Document, progress: Callable[[float], None]) -> bytes:
    blocks = (block for section in document.sections for block in section.blocks)
    rows = sum(len(block.rows) for block in blocks if isinstance(block, Table))
    helpers = min(usable_processors() - 1, rows // _ROWS_FOR_A_HELPER)
    with ExitStack() as files:
        with Renderers(helpers) as renderers:
            load_weasyprint()
            attachments = [open_attachment(each, files) for each in document.attachments]
            flow = lay_out(document, [list(map(paper_for, pdf.pages)) for pdf in attachments])
            progress(_LAID_OUT)
            runs = list(_runs(flow.pages, helpers + 1))

            def part(index: int) -> Part:
                return part_of(runs[index], document.language)

            parts, pages_set = [b""] * len(runs), 0
            for index, pdf in renderers.render(len(runs), part):
                parts[index] = pdf
                pages_set += len(runs[index])
                progress(_LAID_OUT + (_SET - _LAID_OUT) * pages_set / len(flow.pages))
        return join(document, flow, parts, attachments)


def _runs(pages: Sequence[Page], processes: int) -> Iterator[list[Page]]:
    """Runs get shorter towards the end, so that all the processes finish together."""
    weights = [sum(len(text.lines) + 1 for text in page.texts) + 10 for page in pages]
    left, weight = sum(weights), 0
    run: list[Page] = []
    for page, page_weight in zip(pages, weights, strict=True):
        run.append(page)
        weight += page_weight
        share = left if processes == 1 else left / (2 * processes)
        if weight >= min(max(share, _FEWEST_LINES), _MOST_LINES):
            yield run
            left, weight, run = left - weight, 0, []
    if run:
        yield run
