"""What an Excel number format makes of the number under it."""

import datetime
import re
from functools import lru_cache

from ..grid import EPOCH_1900, Broken, Cell, Formatted, cell_text

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\])[^\]]*\]|general', re.IGNORECASE)
_PIECE = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|(general|[0#?]+(?:e[-+]0+)?)|[_*].|\[[^\]]*\]|(.)', re.I
)
_DURATION = re.compile(r"P(?:([0-9]+)D)?T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?")
_TIME = re.compile(r"T?([0-9]{2}):([0-9]{2})(?::([0-9.]+))?Z?")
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
    if kind == "time":
        return Formatted(number * 24, "h")
    before, thousands, after = _around_number(number_format)
    return _with_words(number / 1000**thousands, before, after)


def _with_words(number: float, before: str, after: str) -> Cell:
    """A number between the words that its format puts around it: «ДГ-1», «350 кг»."""
    if any(letter.isalpha() for letter in before):
        return f"{before}{cell_text(number)}{after}".strip()
    has_unit = any(letter.isalpha() or letter in "₽$€" for letter in after)
    return Formatted(number, after.strip()) if has_unit else number


@lru_cache(maxsize=500)
def _around_number(number_format: str) -> tuple[str, int, str]:
    """The text before the digits, how often commas divide them by 1000, and the text after."""
    before: str | None = None
    text, thousands = "", 0
    for quoted, escaped, currency, digits, other in _PIECE.findall(number_format[:255]):
        if other == ";":
            break
        if digits:
            before, text, thousands = text if before is None else before, "", 0
        elif other == "," and before is not None and not text:
            thousands += 1
        elif other != "@":
            text += quoted + escaped + currency + other
    return ("", 0, "") if before is None else (before, min(thousands, 3), text)


def _iso_cell(text: str, number_format: str) -> Cell:
    """A date, a time or a duration in ISO 8601. What is none of them stays text."""
    try:
        if parts := _DURATION.fullmatch(text) or _TIME.fullmatch(text):
            *days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
            return Formatted(24 * sum(days) + hours + minutes / 60 + seconds / 3600, "h")
        moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return text
    if _kind(number_format) != "time":
        return moment.date()
    # Excel believes in 29 February 1900, so its first two months count from a day later.
    start = datetime.datetime.combine(EPOCH_1900, datetime.time())
    hours = (moment - start).total_seconds() / 3600
    return Formatted(hours - 24 if 24 <= hours < 61 * 24 else hours, "h")


@lru_cache(maxsize=500)
def _kind(number_format: str) -> str:
    code = _LITERALS.sub("", number_format[:255]).lower()
    if re.search("[0#?]", code) and not re.search("[:/]|ss", code):  # any letters are a unit's
        return "%" if "%" in code else ""
    if "d" in code or "y" in code:
        return "date"
    if "h" in code or "s" in code:
        return "time"
    if "m" in code:
        return "date"
    return "%" if "%" in code else ""
