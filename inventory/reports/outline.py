"""What a document's contents page lists."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext

from .document import Contents, Document, Heading, Table
from .grid import caption


class Entry(NamedTuple):
    level: int  # 0 for a section or an attachment, 1 for what is within a section
    title: str
    target: object  # the section, block or attachment itself


def contents_entries(document: Document) -> Iterator[Entry]:
    """Everything behind the contents page."""
    behind = False
    for section in document.sections:
        if behind and section.title:
            yield Entry(0, section.title, section)
        for block in section.blocks:
            if isinstance(block, Contents):
                behind = True
            elif behind and isinstance(block, Heading) and block.listed:
                yield Entry(1, block.text, block)
            elif behind and isinstance(block, Table) and block.number:
                yield Entry(1, caption(block), block)
    yield from attachment_entries(document)


def attachment_entries(document: Document) -> Iterator[Entry]:
    for number, attachment in enumerate(document.attachments, 1):
        facts = {"number": number, "title": attachment.title}
        yield Entry(0, gettext("Appendix %(number)s. %(title)s") % facts, attachment)
