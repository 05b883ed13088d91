"""CSV and tab-separated text, in the encodings that Windows and Excel save."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext

from ...refusal import RefusedError
from .. import grid
from ..grid import Row, Sheet, Workbook
from ..headings import recognise
from .refusals import not_a_spreadsheet

_DELIMITERS = ";\t,|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ("windows-1251", "cp866", "koi8-r", "mac-cyrillic")
_UTF8_CYRILLIC = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")
_OTHER_FORMAT = re.compile(r"\s*(?:%PDF|\{\\rtf|<[!?a-zA-Z])|.PNG")
_CONTROL = re.compile("[\x00-\x08]")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports keep Excel from dropping zeros
_SAMPLE_BYTES = 2**16
_MOST_LINE_CHARACTERS = 2**17


def read_text(content: bytes) -> list[Sheet]:
    samples = {
        encoding: content[:_SAMPLE_BYTES].decode(encoding, "replace")
        for encoding in _possible_encodings(content)
    }
    sample = next(iter(samples.values()))
    if _OTHER_FORMAT.match(sample) or len(_CONTROL.findall(sample)) > 5 + len(sample) // 100:
        raise not_a_spreadsheet()
    # csv.Sniffer would take the decimal commas of a Russian file for delimiters.
    encoding, delimiter = max(
        ((encoding, delimiter) for encoding in samples for delimiter in _DELIMITERS),
        key=lambda pair: _likelihood(samples[pair[0]], pair[1]),
    )
    try:
        finished = content.decode(encoding).endswith(("\n", "\r"))
    except UnicodeDecodeError as error:
        raise RefusedError(
            gettext("Line %(line)s has a damaged character. Save the file again as UTF-8.")
            % {"line": content.count(b"\n", 0, error.start) + 1}
        ) from None
    try:
        sheet = _read(content, encoding, delimiter, strict=True)
    except csv.Error:
        sheet = _read(content, encoding, delimiter, strict=False)
    sheet.code_page = encoding if encoding in _CODE_PAGES else ""
    sheet.unfinished_row = None if finished else max(sheet.rows, default=None)
    return [sheet]


def _possible_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return (encoding,)
    # In UTF-16 every other byte of Latin and Cyrillic text is 0 or 4.
    for encoding, high_bytes in (("utf-16-le", content[1:200:2]), ("utf-16-be", content[:200:2])):
        if high_bytes.count(0) + high_bytes.count(4) > 0.8 * len(high_bytes):
            return (encoding,)
    if not _UTF8_CYRILLIC.search(content):
        try:
            content.decode()
        except UnicodeDecodeError:
            return _CODE_PAGES
    return ("utf-8",)


def _likelihood(sample: str, delimiter: str) -> tuple[int, int]:
    """The most known headings in one row; failing that, how often the delimiter occurs."""
    rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    known = 0
    with suppress(csv.Error):
        for row in islice(rows, grid.MOST_HEADING_ROWS):
            meanings = (recognise((field,)) for field in row[: grid.MOST_COLUMNS])
            known = max(known, len({meaning.key for meaning in meanings if meaning.key}))
    return (known if known > 1 else 0), sample.count(delimiter)


def _lines(content: bytes, encoding: str) -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
    while line := stream.readline(_MOST_LINE_CHARACTERS):
        if len(line) == _MOST_LINE_CHARACTERS:
            raise not_a_spreadsheet()
        yield line


def _read(content: bytes, encoding: str, delimiter: str, strict: bool) -> Sheet:
    """Leniency lets `"Резерв" 2` pass, but not an open quote that swallows the next lines."""
    workbook = Workbook()
    sheet = workbook.add_sheet(Sheet(delimiter=delimiter))
    lines = _lines(content, encoding)
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    number = 0
    try:
        for number, fields in enumerate(rows, start=1):
            if not strict and any("\n" in field or "\r" in field for field in fields):
                raise _open_quote(number)
            if number == 1 and fields[:1] and re.fullmatch("sep=.?", fields[0], re.IGNORECASE):
                continue  # Excel's note of the separator
            if any(fields) and (cells := _cells(fields)):
                workbook.add_row(number, cells)
                sheet.field_counts[number] = len(fields)
    except csv.Error:
        if strict:
            raise
        raise _open_quote(number + 1) from None
    return sheet


def _cells(fields: list[str]) -> Row:
    cells: Row = {}
    for column, field in enumerate(fields):
        text = field.strip().strip("\x00\x1a\ufeff")
        if text.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(text)):
            text = kept[1]
        if text:
            cells[column] = text
    return cells


def _open_quote(row: int) -> RefusedError:
    return RefusedError(
        gettext("Row %(row)s, or one after it, opens a quotation mark and does not close it.")
        % {"row": row}
    )
