"""Reads whichever kind of file a command was given, telling them apart by content."""

import json
from pathlib import PurePath

from calculations.method.plant import Plant, SiteData
from calculations.snapshot import load_reference

from .refusal import RefusedError
from .sheets.choices import Choices
from .sheets.formats import read_sheets
from .sheets.grid import shown
from .sheets.planning import plan_import
from .site_file import SiteFile, read_site_file


def is_json(content: bytes) -> bool:
    start = content[:4096].decode(json.detect_encoding(content), "ignore").lstrip()
    return start.startswith(("{", "[", "//", "/*", "```json")) and not start.startswith("{\\rtf")


def read_plant_file(content: bytes, name: str, year: int, sheet: str = "") -> SiteFile:
    """A spreadsheet's site is named after the file. Fuel with no year is taken as `year`'s."""
    if is_json(content):
        return read_site_file(content)
    empty = Plant(site=SiteData(name=shown(PurePath(name).stem, 200)))
    choices = Choices(sheet=sheet, fallback_year=year)
    plan = plan_import(read_sheets(content), empty, load_reference(), choices)
    if plan.remarks.error_count:
        raise RefusedError([*map(str, plan.remarks.errors), *plan.remarks.unread_columns])
    return SiteFile(plan.plant, notices=tuple(plan.remarks.notices()))
