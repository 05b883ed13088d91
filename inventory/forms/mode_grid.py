"""The grid of a test's modes as posted text, and how a cycle rearranges it.

A cell is named `modes.<row>.<column>`, where a column is a key of a mode or a pollutant.
"""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.http import QueryDict

from calculations.form_fields import NumberField
from calculations.method.reference import POLLUTANTS
from calculations.method.targets import Target, match_modes

from ..models.base import MOST_POWER_KW
from ..models.emission_tests import MODES

QUANTITIES = tuple(name for name in MODES.columns if name not in ("values", "units"))
COLUMNS = (*QUANTITIES, *POLLUTANTS)
_CELL = re.compile(r"modes\.([0-9]{1,3})\.")

TypedRow = dict[str, str]


def cell_name(row: int | str, column: str) -> str:
    return f"modes.{row}.{column}"


def typed_rows(data: Mapping[str, Any]) -> list[TypedRow]:
    count = max((int(cell[1]) + 1 for key in data if (cell := _CELL.match(key))), default=0)
    return [
        {column: str(data.get(cell_name(row, column), "")).strip() for column in COLUMNS}
        for row in range(count)
    ]


def holds_data(row: TypedRow) -> bool:
    """A mode number alone is only the layout."""
    return any(text for column, text in row.items() if column != "mode")


def typed_number(text: str) -> Decimal | None:
    """None for what is empty or, so far, not a number that a target could be worked out from."""
    try:
        number: Decimal | None = NumberField().to_python(text)
    except ValidationError:
        return None
    return number if number is not None and 0 <= number <= MOST_POWER_KW else None


def mode_number(row: TypedRow) -> int | None:
    number = typed_number(row["mode"])
    return int(number) if number and number == number.to_integral_value() else None


def laid_out(data: QueryDict, targets: Mapping[int, Target]) -> QueryDict:
    """The same post with a row for every target. A row that holds data is never dropped."""
    rows = [row for row in typed_rows(data) if holds_data(row)]
    taken = {mode_number(row) for row in rows}
    free = {number: target for number, target in targets.items() if number not in taken}
    unnumbered = [row for row in rows if not row["mode"]]
    powers_kw = [typed_number(row["power_kw"]) for row in unnumbered]
    for position, number in match_modes(powers_kw, free).items():
        unnumbered[position]["mode"] = str(number)
        del free[number]
    for number in free:
        later = (at for at, row in enumerate(rows) if (mode_number(row) or number + 1) > number)
        rows.insert(next(later, len(rows)), dict.fromkeys(COLUMNS, "") | {"mode": str(number)})

    result = data.copy()
    for key in [key for key in data if _CELL.match(key)]:
        del result[key]
    for index, row in enumerate(rows):
        for column, text in row.items():
            result[cell_name(index, column)] = text
    return result
