"""A plan's doubts as the preview asks them."""

from dataclasses import dataclass

from ._workbook import WorkbookPlan
from .remarks import SheetError

_MOST_QUESTIONS = 300
_MOST_BUTTONS = 5


@dataclass(frozen=True)
class Question:
    name: str
    sheet: str
    place: SheetError
    options: list[tuple[str, str]]
    selected: str
    is_open: bool
    is_optional: bool

    @property
    def is_list(self) -> bool:
        return self.is_optional or len(self.options) > _MOST_BUTTONS


def questions(plan: WorkbookPlan) -> list[Question]:
    """Sheets of one layout share a question for as long as they share its answer."""
    found = []
    first_answers: dict[tuple[str, str], str] = {}
    signatures = ["", *(table.layout.header.signature for table in plan.tables)]
    for signature, (prefix, sheet, remarks) in zip(signatures, plan.all_remarks, strict=True):
        for subject, doubt in remarks.doubts.items():
            is_shared = first_answers.get((signature, subject)) == doubt.answer
            first_answers.setdefault((signature, subject), doubt.answer)
            if (
                is_shared
                and prefix
                and not doubt.is_optional
                and doubt.name not in remarks.answered
            ):
                continue
            options, selected = list(doubt.options.items()), doubt.answer or doubt.suggestion
            question = Question(
                prefix + doubt.name,
                sheet,
                doubt.place,
                options,
                selected,
                not doubt.answer,
                doubt.is_optional,
            )
            found.append(question)
    answered = [question for question in found if not question.is_open]
    return [question for question in found if question.is_open][:_MOST_QUESTIONS] + answered
