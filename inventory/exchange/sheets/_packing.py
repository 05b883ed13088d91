"""Sheets as bytes, so that an upload is read once however often its preview is refreshed."""

import datetime
import json
import zlib
from typing import Any

from .grid import Broken, Cell, Formatted, Merge, Sheet

_MOST_CHARACTERS = 20_000_000
_AS_THEY_ARE = ("name", "hidden", "delimiter", "unfinished_row", "code_page")


def _plain(cell: Any) -> list[Any]:
    if isinstance(cell, datetime.date):
        return [cell.toordinal()]
    return [cell.text] if isinstance(cell, Broken) else [cell.number, cell.unit]


def _cell(plain: list[Any]) -> Cell:
    if plain[1:]:
        return Formatted(*plain)
    return Broken(*plain) if isinstance(plain[0], str) else datetime.date.fromordinal(*plain)


def pack(sheets: list[Sheet]) -> bytes:
    """Nothing where cells share long texts, which would take too much room once written out."""
    cells = (cell for sheet in sheets for row in sheet.rows.values() for cell in row.values())
    if sum(len(cell) for cell in cells if isinstance(cell, str)) > _MOST_CHARACTERS:
        return b""
    documents = [
        {name: getattr(sheet, name) for name in _AS_THEY_ARE}
        | {
            "rows": [(n, list(row), list(row.values())) for n, row in sheet.rows.items()],
            "merges": [
                (m.rows.start, m.rows.stop, m.columns.start, m.columns.stop) for m in sheet.merges
            ],
            "hidden_rows": list(sheet.hidden_rows),
            "struck": [(number, list(columns)) for number, columns in sheet.struck.items()],
            "field_counts": list(sheet.field_counts.items()),
            "epoch": sheet.epoch.toordinal(),
        }
        for sheet in sheets
    ]
    return zlib.compress(json.dumps(documents, default=_plain).encode(), 1)


def unpack(content: bytes) -> list[Sheet]:
    return [
        Sheet(
            **{name: document[name] for name in _AS_THEY_ARE},
            rows={
                number: {
                    i: _cell(c) if isinstance(c, list) else c for i, c in zip(*row, strict=True)
                }
                for number, *row in document["rows"]
            },
            merges=[Merge(range(*ends[:2]), range(*ends[2:])) for ends in document["merges"]],
            hidden_rows=set(document["hidden_rows"]),
            struck={number: set(columns) for number, columns in document["struck"]},
            field_counts=dict(document["field_counts"]),
            epoch=datetime.date.fromordinal(document["epoch"]),
        )
        for document in json.loads(zlib.decompress(content))
    ]
