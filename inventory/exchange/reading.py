"""Reads whichever kind of file a command was given, telling them apart by content."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from django.utils.translation import gettext

from calculations.method.plant import Plant, SiteData
from calculations.snapshot import load_reference

from .refusal import RefusedError
from .sheets._workbook import WorkbookPlan, plan_workbook
from .sheets.choices import Choices
from .sheets.formats import read_sheets
from .sheets.grid import shown
from .sheets.remarks import Remarks, SheetError
from .site_file import SiteFile, read_site_file

_MOST_OPTIONS_EXPLAINED = 6
_MOST_OPTIONS = 25


def is_json(content: bytes) -> bool:
    start = content[:4096].decode(json.detect_encoding(content), "ignore").lstrip()
    return start.startswith(("{", "[", "//", "/*", "```json")) and not start.startswith("{\\rtf")


def read_plant_file(
    content: bytes, name: str, year: int, sheet: str = "", choices: Choices | None = None
) -> SiteFile:
    """A spreadsheet's site is named after the file. Fuel with no year is taken as `year`'s."""
    if is_json(content):
        return read_site_file(content)
    empty = Plant(site=SiteData(name=shown(PurePath(name).stem, 200)))
    choices = replace(choices or Choices(), sheet=sheet, fallback_year=year, file_name=name)
    reference = load_reference()
    plan = plan_workbook(read_sheets(content), [empty], lambda edition: reference, choices)
    if plan.error_count:
        refusals = [
            _on_sheet(title, message)
            for prefix, title, remarks in plan.all_remarks
            for message in (
                *(_with_remedy(e, prefix, remarks) for e in remarks.errors),
                *remarks.unread_columns,
            )
        ]
        raise RefusedError(refusals)
    if strays := list(_stray_answers(plan, choices)):
        raise RefusedError(strays)
    notices = (
        _on_sheet(t, notice) for _, t, remarks in plan.all_remarks for notice in remarks.notices()
    )
    return SiteFile(plan.destinations[0].plan.plant, notices=tuple(notices))


def _on_sheet(title: str, message: str) -> str:
    return f"{gettext('Sheet “%(name)s”') % {'name': title}}: {message}" if title else message


def _with_remedy(error: SheetError, prefix: str, remarks: Remarks) -> str:
    doubt = next((each for each in remarks.doubts.values() if each.name == error.doubt), None)
    if doubt is None:
        return str(error)
    is_short = len(doubt.options) <= _MOST_OPTIONS_EXPLAINED
    options = [
        f"{shown(answer, 25)} ({shown(meaning, 90)})" if is_short else shown(answer, 25)
        for answer, meaning in list(doubt.options.items())[:_MOST_OPTIONS]
    ]
    text = str(error)
    if doubt.rows[1:]:
        text += " " + gettext("Rows: %(rows)s.") % {"rows": shown(doubt.place.rows)}
    remedy = gettext("Settle it with --answer %(name)s=…, one of: %(options)s.")
    return f"{text} {remedy % {'name': prefix + doubt.name, 'options': '; '.join(options)}}"


def _stray_answers(plan: WorkbookPlan, choices: Choices) -> Iterator[str]:
    """A mistyped answer must not pass for one that was obeyed."""
    taken = {"headings", "leave"}
    for prefix, _, remarks in plan.all_remarks:
        taken |= {
            before + name
            for name in (*remarks.answered, "headings", "leave")
            for before in ("", prefix)
        }
    for name, answer in choices.answers.items():
        if name not in taken:
            message = gettext("--answer %(answer)s answers no question about this file.")
            yield message % {"answer": shown(f"{name}={answer}")}
