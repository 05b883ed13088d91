"""Numbers in cells. 1,250 and 1.250 are read by how the rest of the file writes numbers."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from calculations.numbers import parse_number

from .grid import Cell, Formatted, as_decimal, cell_text, shown
from .remarks import CellError, Remarks

_MOST_CHARACTERS = 80
_WITH_UNIT = re.compile(
    r"([-+−]?[0-9.,](?:[0-9.,'’ ]*)(?:[eEеЕ][-+]?[0-9]+)?)\s*((?:[^\W\d]|[%°]).*)?"
)
_TWO_WAYS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}([.,])[0-9]{3}(?:\1[0-9]{3})*(?:\1[0-9]{3}|([.,])[0-9]+)")
_DECIMAL = re.compile(r"[-+]?[0-9 '’]*([.,])[0-9]+")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,4}):([0-5][0-9])(?::00)?")
_MADE_A_DATE = re.compile(
    r"\b(?:янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек"
    r"|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\b|^[0-9]{2}\.[0-9]{2}\.[0-9]{4}$",
    re.IGNORECASE,
)


def split_unit(text: str) -> tuple[str, str]:
    """ "30 кВт" as ("30", "кВт"). The first is empty if the text does not start with a number."""
    # Superscripts are kept from becoming digits: 10³ is not 103.
    plain = unicodedata.normalize("NFKC", re.sub("(?<=[0-9])[²³¹⁰⁴-⁹]", "^", text))
    match = _WITH_UNIT.fullmatch(plain.lstrip("'")) if len(plain) <= _MOST_CHARACTERS else None
    return (match[1].strip(), match[2] or "") if match else ("", "")


def looks_numeric(cell: Cell | None) -> bool:
    if isinstance(cell, str):
        return bool(split_unit(cell)[0])
    return isinstance(cell, float | Formatted)


def made_a_date(cell: Cell) -> CellError:
    return CellError(
        gettext(
            "“%(text)s” is a date: the spreadsheet may have made one of what was typed. "
            "Change the cell's format and type it again."
        )
        % {"text": shown(cell)}
    )


@lru_cache(maxsize=4096)
def _finite(number: float) -> Decimal:
    if not (value := as_decimal(number or 0.0)).is_finite():
        raise not_a_number(number)
    return value


class NumberReader:
    """`texts` are the file's numbers; `large_texts` those of columns where 1.5 is impossible."""

    def __init__(
        self,
        texts: Iterable[str],
        large_texts: Iterable[str],
        delimiter: str,
        chosen_sign: str,
        remarks: Remarks,
    ):
        self.chosen_sign, self.remarks = chosen_sign, remarks
        self.decimal_signs: set[str] = set()
        large = (_TWO_WAYS.fullmatch(split_unit(text)[0]) for text in large_texts)
        self.thousands_signs = {two_ways[1] for two_ways in large if two_ways}
        for text in texts:
            digits = split_unit(text)[0] if "," in text or "." in text else ""
            if grouped := _GROUPED.fullmatch(digits):
                self.thousands_signs.add(grouped[1])
                self.decimal_signs.update(grouped[2] or "")
            elif not _TWO_WAYS.fullmatch(digits) and (decimal := _DECIMAL.fullmatch(digits)):
                self.decimal_signs.add(decimal[1])
        if not (self.decimal_signs or self.thousands_signs):
            # Excel separates by semicolons exactly where the decimal sign is a comma.
            self.decimal_signs.update({";": ",", ",": "."}.get(delimiter, ""))

    def read(self, cell: Cell, is_large: bool) -> tuple[Decimal, str]:
        """The number, and the unit if the cell has its own."""
        if isinstance(cell, float):
            return _finite(cell), ""
        if isinstance(cell, Formatted):
            return _finite(cell.number), cell.unit
        text = cell_text(cell)
        if isinstance(cell, datetime.date) or _MADE_A_DATE.search(text):
            raise made_a_date(cell)
        if duration := _HOURS_AND_MINUTES.fullmatch(text):
            return as_decimal(int(duration[1]) + int(duration[2]) / 60), "h"
        digits, unit = split_unit(text)
        if two_ways := _TWO_WAYS.fullmatch(digits):
            sign = two_ways[1]
            digits = digits.replace(sign, "") if is_large else self._settled(digits, sign)
        try:
            return as_decimal(parse_number(digits)), unit
        except ValidationError:
            raise not_a_number(cell) from None

    def _settled(self, digits: str, sign: str) -> str:
        whole = digits.replace(sign, "")
        self.remarks.questions.add("decimal_sign")
        if self.chosen_sign:
            return digits if sign == self.chosen_sign else whole
        if (sign in self.decimal_signs) != (sign in self.thousands_signs):
            return digits if sign in self.decimal_signs else whole
        raise CellError(
            gettext(
                "“%(text)s” can be read two ways, and the rest of the file does not tell which. "
                "Write %(whole)s, or %(decimal)s for a fraction."
            )
            % {"text": digits, "whole": whole, "decimal": digits + "0"}
        )


def not_a_number(cell: Cell) -> CellError:
    return CellError(gettext("“%(text)s” is not a number.") % {"text": shown(cell)})
