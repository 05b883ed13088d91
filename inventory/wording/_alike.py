"""Says once what holds for many engines or sources."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import TypeVar

from django.utils.translation import gettext

from calculations.method.findings import Finding
from calculations.method.plant import StackData

from .findings import finding_message, finding_place

T = TypeVar("T")

_FEWEST_GATHERED = 3
_MOST_NAMED = 6


def numbers_text(numbers: Sequence[str], most: int | None = None) -> str:
    """Three or more in a row become a range: "0001–0012, 0020". After `most` parts comes "…"."""

    def run_of(item: tuple[int, str]) -> Hashable:
        position, number = item
        counted = re.fullmatch(r"(.*?)([0-9]{1,9})", number)
        return (counted[1], int(counted[2]) - position) if counted else position

    parts: list[str] = []
    for _, items in groupby(enumerate(numbers), run_of):
        run = [number for _, number in items]
        parts += [f"{run[0]}–{run[-1]}"] if len(run) >= _FEWEST_GATHERED else run
    return ", ".join(parts[:most]) + ("…" if most and parts[most:] else "")


def gathered(items: Iterable[T], key: Callable[[T], Hashable]) -> Iterator[list[T]]:
    """Three or more with one key come together. A key of None is like no other."""
    groups = defaultdict(list)
    for index, item in enumerate(items):
        groups[key(item) or index].append(item)
    for alike in groups.values():
        yield from [alike] if len(alike) >= _FEWEST_GATHERED else ([each] for each in alike)


def likeness(finding: Finding | None) -> Hashable:
    """Equal for findings that say the same of different engines or sources."""
    if finding is None or not _number(finding):
        return None
    return type(finding.record), finding.code, finding.field_name, *finding.facts.items()


def place_of_all(alike: Sequence[Finding]) -> str:
    numbers = list(dict.fromkeys(map(_number, alike)))
    if len(numbers) == 1:
        return finding_place(alike[0])
    if alike[0].engine:
        text = gettext("Engines %(numbers)s (%(count)s in all)")
    elif isinstance(alike[0].record, StackData):
        text = gettext("Stacks %(numbers)s (%(count)s in all)")
    else:
        text = gettext("Sources %(numbers)s (%(count)s in all)")
    return text % {"numbers": numbers_text(numbers, _MOST_NAMED), "count": len(numbers)}


def findings_in_words(findings: Iterable[Finding]) -> list[str]:
    return [
        f"{place_of_all(alike)}. {finding_message(alike[0])}"
        for alike in gathered(findings, likeness)
    ]


def _number(finding: Finding) -> str:
    return getattr(finding.engine or finding.record, "number", "")
