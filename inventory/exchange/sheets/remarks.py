"""What a reading of a sheet has to say: errors, which stop the import, and notices."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from django.utils.translation import gettext

from .grid import column_letter

MOST_ERRORS = 1000
_MOST_ROWS_NAMED = 20


class CellError(Exception):
    def __init__(self, message: str, of_whole_column: bool = False):
        super().__init__(message)
        self.message, self.of_whole_column = message, of_whole_column


@dataclass(frozen=True)
class SheetError:
    message: str
    row: int | None = None
    column: int | None = None
    heading: str = ""
    later_rows: tuple[int, ...] = ()  # with the same error

    @property
    def rows(self) -> str:
        return _spans([] if self.row is None else [self.row, *self.later_rows])

    @property
    def column_name(self) -> str:
        letter = "" if self.column is None else column_letter(self.column)
        return f"{letter} ({self.heading})" if letter and self.heading else letter or self.heading

    def __str__(self) -> str:
        places = []
        if self.row is not None:
            places.append(gettext("row %(row)s") % {"row": self.row})
        if self.column_name:
            places.append(gettext("column %(column)s") % {"column": self.column_name})
        return f"{', '.join(places)}: {self.message}" if places else self.message


def _spans(rows: list[int]) -> str:
    """6, 7, 8, 12 as “6–8, 12”."""
    runs = groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0])
    spans = ([row for _, row in run] for _, run in runs)
    return ", ".join(f"{span[0]}–{span[-1]}" if span[1:] else str(span[0]) for span in spans)


class Remarks:
    def __init__(self) -> None:
        self.questions: set[str] = set()  # fields of `Choices` that matter for this file
        self.unread_columns: list[str] = []  # notices that may explain an error, too
        self._errors: dict[SheetError, None] = {}  # in order, each once
        self._unlisted = 0
        self._rows_by_notice: dict[str, list[int]] = defaultdict(list)

    def error(self, error: SheetError) -> None:
        if len(self._errors) < MOST_ERRORS:
            self._errors[error] = None
        elif error not in self._errors:
            self._unlisted += 1

    @property
    def error_count(self) -> int:
        return len(self._errors) + self._unlisted

    def notice(self, message: str, row: int | None = None) -> None:
        """One message is given once, with all of its rows."""
        rows = self._rows_by_notice[message]
        if row is not None and row not in rows[-1:]:
            rows.append(row)

    @property
    def errors(self) -> list[SheetError]:
        listed = sorted(self._errors, key=lambda error: (error.row or 0, error.column or 0))
        if more := self._unlisted:
            listed.append(SheetError(gettext("… and %(more)s more.") % {"more": more}))
        return listed

    def gathered_errors(self) -> list[SheetError]:
        """What is wrong in the same way down a column is given once, with all of its rows."""
        alike = defaultdict(list)
        for error in self.errors:
            alike[replace(error, row=None), error.row is None].append(error)
        return [
            replace(first, later_rows=tuple(error.row for error in later if error.row))
            for first, *later in alike.values()
        ]

    def notices(self) -> Iterator[str]:
        yield from self.unread_columns
        for message, rows in self._rows_by_notice.items():
            named = ", ".join(map(str, sorted(rows)[:_MOST_ROWS_NAMED]))
            if len(rows) > _MOST_ROWS_NAMED:
                named += f" … ({len(rows)})"
            where = gettext("Rows: %(rows)s.") % {"rows": named}
            yield f"{message} {where}" if rows else message
