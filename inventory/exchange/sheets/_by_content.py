"""Columns whose headings say too little, and whose cells or neighbours say the rest."""

from collections.abc import Callable, Collection, Mapping, Sequence

from ._lines import likeness
from ._periods import WHOLE_YEAR
from ._row_words import is_total
from ._vocabulary import stems
from .choices import Choices
from .grid import Cell, cell_text
from .header import Header
from .headings import Meaning, _split
from .numbers import looks_numeric
from .spelling import squeezed

_Cells = Mapping[int, Sequence[Cell]]
_OF_A_TOTAL = stems("итого итог всего сумма за год total year")


def mostly_among(
    cells: Sequence[Cell], known: Collection[str], key: Callable[[str], object] = likeness
) -> bool:
    """Only worded cells count, as a 1 or a 2 may be anything."""
    keys = set(map(key, known))
    texts = [text for text in map(cell_text, cells) if not is_total(text)]
    return sum(key(t) in keys and not looks_numeric(t) for t in texts) * 2 > len(texts)


def by_records(
    found: dict[int, Meaning], cells: _Cells, choices: Choices, has_numbers: bool
) -> None:
    """«ДЭС» may hold the names of sites, and «Агрегат» the numbers of engines."""

    def take(key: str, known: Collection[str], spelling: Callable[[str], object]) -> None:
        free = (index for index, meaning in found.items() if meaning.key in ("", "name"))
        fitting = [index for index in free if known and mostly_among(cells[index], known, spelling)]
        if len(fitting) == 1:
            found[fitting[0]] = Meaning(key)

    def lacks_sites() -> bool:
        return all(meaning.key != "site" for meaning in found.values())

    if lacks_sites():
        take("site", choices.site_names, squeezed)
    if lacks_sites():
        found |= {i: Meaning("site") for i, meaning in found.items() if meaning.key == "site_code"}
    if not has_numbers:
        take("number", choices.engine_numbers, likeness)


def total_of_months(found: dict[int, Meaning], cells: _Cells, header: Header) -> None:
    """A bare «Итого» after the fuel of January to December checks those months."""
    months = {i: m for i, m in found.items() if m.key == "fuel" and m.months}
    index = max(months, default=-2) + 1
    if index not in found or found[index].key or found[index].unit:
        return
    own = stems(" ".join(_split(header.parts.get(index, ()))[1]))
    spans = sorted(meaning.months or WHOLE_YEAR for meaning in months.values())
    kinds = {(meaning.unit, meaning.year) for meaning in months.values()}
    is_one_year = spans == [(month, month) for month in range(1, 13)] and len(kinds) == 1
    if own and own <= _OF_A_TOTAL and is_one_year and any(map(looks_numeric, cells[index])):
        found[index] = Meaning("fuel", *kinds.pop(), weak=True, months=WHOLE_YEAR)
