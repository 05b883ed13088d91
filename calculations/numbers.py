"""Numbers as people type them: decimal commas or dots, and spaces between thousands."""

import re
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import get_language, gettext

_MOST_CHARACTERS = 60
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)
    (?P<whole>[0-9]*|[1-9][0-9]{0,2}(?P<thousands>[ '.,])[0-9]{3}(?:(?P=thousands)[0-9]{3})*)
    (?:(?P<point>[.,])(?P<fraction>[0-9]*|(?:[0-9]{3}\ )+[0-9]{1,3}))?
    (?P<exponent>[eEеЕ][-+]?[0-9]{1,3})?""",
    re.VERBOSE,
)
_COMMA_OR_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def in_russian() -> bool:
    return (get_language() or "").startswith("ru")


def decimal_separator() -> str:
    return "," if in_russian() else "."


def parse_number(text: str) -> Decimal:
    """A lone comma or dot is the decimal sign; with both, or several, the last kind is."""
    typed = " ".join(text.split()).replace("−", "-").replace("’", "'")
    match = _NUMBER.fullmatch(typed) if len(typed) <= _MOST_CHARACTERS else None
    if (
        match is None
        or not (match["whole"] or match["fraction"])
        or (match["point"] and match["point"] == match["thousands"])
    ):
        raise ValidationError(
            gettext("“%(text)s” is not a number.") % {"text": typed[:_MOST_CHARACTERS]},
            code="invalid",
        )
    whole, fraction = (re.sub(r"\D", "", match[part] or "") for part in ("whole", "fraction"))
    exponent = f"e{match['exponent'][1:]}" if match["exponent"] else ""
    return Decimal(f"{match['sign']}{whole or 0}.{fraction}{exponent}")


def refuse_ambiguous_comma(text: str) -> None:
    """For readers of English, to whom 1,250 may be either of two numbers."""
    typed = text.strip()
    if _COMMA_OR_THOUSANDS.fullmatch(typed):
        raise ValidationError(
            gettext("“%(text)s” can be read two ways. Write %(decimal)s or %(whole)s.")
            % {"text": typed, "decimal": typed.replace(",", "."), "whole": typed.replace(",", "")},
            code="ambiguous",
        )
