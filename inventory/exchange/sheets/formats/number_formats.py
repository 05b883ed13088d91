"""What an Excel number format makes of the number under it."""

import datetime
import re
from functools import lru_cache

from ..grid import Broken, Cell, Formatted

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|general', re.IGNORECASE)
_BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "d"),
    **dict.fromkeys((*range(18, 22), 45, 46, 47), "h"),
}


def built_in_format(format_id: int) -> str:
    return _BUILT_IN.get(format_id, "")


def number_cell(number: float, number_format: str, epoch: datetime.date) -> Cell:
    kind = _kind(number_format)
    if kind == "date":
        try:
            return epoch + datetime.timedelta(days=int(number))
        except (OverflowError, ValueError):
            return Broken("####")
    if kind == "%":
        return Formatted(number * 100, "%")
    return Formatted(number * 24, "h") if kind == "time" else number


@lru_cache(maxsize=500)
def _kind(number_format: str) -> str:
    code = _LITERALS.sub("", number_format[:255]).lower()
    if "d" in code or "y" in code:
        return "date"
    if "h" in code or "s" in code:
        return "time"
    if "m" in code:
        return "date"
    return "%" if "%" in code else ""
