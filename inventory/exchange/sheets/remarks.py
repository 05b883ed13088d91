"""What a reading of a sheet has to say: errors and doubts, which stop the import, and notices."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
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
    doubt: str = ""  # the name of the one whose answer would settle it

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


@dataclass
class _Doubt:
    """What would change a figure and the sheet does not settle. One may cover many rows."""

    name: str
    first: SheetError
    options: Mapping[str, str]  # each answer, in words
    answer: str
    is_optional: bool = False
    suggestion: str = ""
    rows: list[int] = field(default_factory=list)

    @property
    def place(self) -> SheetError:
        rows = sorted(set(self.rows))
        return replace(self.first, row=rows[0], later_rows=tuple(rows[1:])) if rows else self.first


class Remarks:
    def __init__(self) -> None:
        self.answers: Mapping[str, str] = {}  # given for this file, by the doubt's name
        self.answered: set[str] = set()  # the names of those that were used
        self.remembered: Mapping[str, str] = {}  # given for this layout before, by subject
        self.settled: dict[str, str] = {}  # what to remember of this file, by subject
        self.doubts: dict[str, _Doubt] = {}  # by subject, answered or not
        self.left_out: dict[int, str] = {}  # why, by row
        self.chosen_rows: set[int] = set()  # those of them that the engineer picked
        self.total_rows: set[int] = set()  # and those that are totals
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

    def ask(
        self,
        name: str,
        subject: str,
        error: SheetError,
        options: Mapping[str, str],
        *,
        lasting: Collection[str] | None = None,
        default: str = "",
        suggestion: str = "",
    ) -> str:
        """The answer, or nothing and an error.

        `name` is short enough to type. `subject` says what the doubt is about in words that hold
        for next month's file too. `lasting` are the answers to remember, if not all are.
        With a `default` it is an offer that needs no answer.
        """
        doubt = self.doubts.get(subject)
        if doubt is None:
            recalled = self.remembered.get(subject)
            recalled = recalled if lasting is None or recalled in lasting else None
            answer = next((a for a in (self.answers.get(name), recalled) if a in options), "") or ""
            if answer == self.answers.get(name):
                self.answered.add(name)
            if answer:
                self.settled[subject] = answer if lasting is None or answer in lasting else ""
            doubt = _Doubt(name, error, options, answer or default, bool(default), suggestion)
            self.doubts[subject] = doubt
            if not doubt.answer:
                self.error(replace(error, doubt=name))
        if error.row is not None:
            doubt.rows.append(error.row)
        return doubt.answer

    def leave_out(self, row: int, reason: str) -> None:
        self.left_out[row] = reason
        self.notice(reason, row)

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
