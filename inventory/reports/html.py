"""A document's table on a web page."""

from itertools import count
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from .document import Table
from .grid import Grid, Placed, caption, table_grid

_CLASSES = {"left": "", "center": "text-center", "right": "text-end"}
_working_ids = count()  # a page has several tables


def table_html(table: Table) -> SafeString:
    grid = table_grid(table)
    context = {
        "caption": caption(table),
        "head": [[placed.cell for placed in row] for row in grid.head],
        "body": [[_cell(grid, placed) for placed in row] for row in grid.body],
        "notes": table.notes,
    }
    return render_to_string("reports/table.html", context)


def _cell(grid: Grid, placed: Placed) -> dict[str, Any]:
    cell, align = placed.cell, grid.align(placed)
    classes = "num" if cell.value is not None and align == "right" else _CLASSES[align]
    return {
        "cell": cell,
        "classes": f"{classes} fw-semibold".strip() if cell.bold else classes,
        "working": "\n".join(cell.working),
        "id": f"working-{next(_working_ids)}" if cell.working else "",
    }
