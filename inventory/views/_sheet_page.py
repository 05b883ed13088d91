"""What the preview of a spreadsheet shows."""

from typing import Any

from ..exchange.sheets._questions import questions
from ..exchange.sheets._sheet_view import shown_columns, shown_rows, totals
from ..exchange.sheets._workbook import Table, WorkbookPlan
from ..exchange.sheets.columns import _MEANINGS
from ..exchange.sheets.preview import preview
from ..exchange.sheets.remarks import _spans
from ..forms.exchange import ChoicesForm

_FIRST_ROWS = 100  # shared between the sheets
_LEAST_FIRST_ROWS = 5


def describe(plan: WorkbookPlan, form: ChoicesForm) -> dict[str, Any]:
    matters = {name for _, _, remarks in plan.all_remarks for name in remarks.questions}
    for table in plan.tables:
        form._show(table.choices, matters)
    error_count = plan.error_count + len(form.errors)
    previews = [
        (each.before.site, preview(each.plan, each.before))
        for each in ([] if error_count else plan.destinations)
    ]
    asked = questions(plan)
    errors = [
        (prefix, sheet, error)
        for prefix, sheet, remarks in plan.all_remarks
        for error in remarks.gathered_errors()
    ]
    first_of_layout = {t.layout.header.signature: t for t in reversed(plan.tables)}
    first_rows = max(_FIRST_ROWS // max(len(plan.tables), 1), _LEAST_FIRST_ROWS)
    return {
        "tables": [
            _table(table, form, first_rows, first_of_layout[table.layout.header.signature])
            for table in plan.tables
        ],
        "sheet_choice": "*"
        if plan.reads_several
        else "".join(t.layout.sheet.name for t in plan.tables),
        "meanings": _MEANINGS.values(),
        "questions": [form[n] for n in form.QUESTIONS if n in matters or form[n].value()],
        "doubts": [question for question in asked if not question.is_optional],
        "offers": [question for question in asked if question.is_optional],
        "open_count": sum(question.is_open for question in asked),
        "must_choose_sheet": plan.must_choose_sheet,
        "errors": [error for _, _, error in errors],
        "faults": [each for each in errors if not each[2].doubt],
        "error_count": error_count,
        "fault_count": error_count - sum(bool(error.doubt) for _, _, error in errors),
        "notices": [
            f"{sheet}: {notice}" if sheet else notice
            for _, sheet, remarks in plan.all_remarks
            for notice in remarks.notices()
        ],
        "previews": previews,
        "preview": previews[0][1] if previews else None,
        "has_changes": any(each.added.count or each.changed.count for _, each in previews),
        "has_answers": any(plan.remembered.values()),
    }


def _table(table: Table, form: ChoicesForm, first_rows: int, first: Table) -> dict[str, Any]:
    prefix, remarks = table.prefix, table.remarks
    rows = shown_rows(table, first_rows)
    years = ((place, f"{prefix}year-{place.index}") for place in table.layout.columns)
    of_columns = remarks.answered - {doubt.name for doubt in remarks.doubts.values()}
    return {
        "prefix": prefix,
        "layout": table.layout,
        "columns": [(place, form.errors.get(name), form.data.get(name)) for place, name in years],
        "columns_as_in": None if first is table else first.layout.sheet,
        # With no list of its own columns to carry them, the answers about those are kept here.
        "carried": [
            (name, remarks.answers[name]) for name in sorted(of_columns) if first is not table
        ],
        "shown_columns": shown_columns(table),
        "rows": rows,
        "heading_rows": _spans(list(table.layout.header.rows)),
        "other_chosen_rows": _spans(sorted(remarks.chosen_rows - {row.number for row in rows})),
        "totals": totals(table) if table.lines else [],
    }
