"""Model fields that keep what was entered exactly, and alike on SQLite and PostgreSQL."""

import datetime
import re
from decimal import Decimal
from typing import Any, TypeVar

import simplejson
from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext

from .form_fields import DayField, NumberField, WholeNumberField, whole_number
from .method.printing import exact
from .numbers import decimal_separator, parse_number

FIRST_YEAR, LAST_YEAR = 1900, 2100
MOST_DECIMALS = 30

# Neither PostgreSQL nor the XML inside DOCX and XLSX can hold these.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")

_Set = TypeVar("_Set", contravariant=True)
_Get = TypeVar("_Get", covariant=True)


def _check_range(value: Decimal | int, lowest: Decimal, highest: Decimal) -> None:
    if not lowest <= value <= highest:
        separator = decimal_separator()
        raise ValidationError(
            gettext("Must be from %(lowest)s to %(highest)s.")
            % {"lowest": exact(lowest, separator), "highest": exact(highest, separator)},
            code="out-of-range",
        )


def _to_decimal(value: object) -> Decimal:
    if isinstance(value, str):
        return parse_number(value)
    if isinstance(value, bool) or not isinstance(value, Decimal | int | float):
        raise ValidationError(gettext("Enter a number."), code="invalid")
    number = value if isinstance(value, Decimal) else Decimal(repr(value))
    if not number.is_finite():
        raise ValidationError(gettext("Enter a finite number."), code="invalid")
    return number


class QuantityField(models.Field[_Set, _Get]):
    """A `Decimal` within a sane range, stored as text: SQLite would turn it into a float.

    The range is a rule, not a column type, so it stays out of migrations.
    """

    empty_strings_allowed = False
    _pyi_private_set_type: Decimal | int | str
    _pyi_private_get_type: Decimal
    _pyi_lookup_exact_type: Decimal

    def __init__(
        self, *args: Any, lowest: int | str = 0, highest: int | str = 10**12, **kwargs: Any
    ):
        self.lowest, self.highest = Decimal(lowest), Decimal(highest)
        super().__init__(*args, **kwargs)

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *args: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None or value == "" else _to_decimal(value)

    def validate(self, value: Any, model_instance: models.Model | None) -> None:
        super().validate(value, model_instance)
        if value is None:
            return
        _check_range(value, self.lowest, self.highest)
        if value.as_tuple().exponent < -MOST_DECIMALS:
            raise ValidationError(gettext("This number has too many decimal places."))

    def get_prep_value(self, value: Any) -> str | None:
        number = self.to_python(value)
        return None if number is None else exact(number or Decimal(0), ".")

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(**{"form_class": NumberField, **kwargs})


class CountField(models.IntegerField[_Set, _Get]):
    """A whole number within a sane range. 2.5 is refused, not cut to 2."""

    def __init__(
        self, *args: Any, lowest: int = FIRST_YEAR, highest: int = LAST_YEAR, **kwargs: Any
    ):
        self.lowest, self.highest = Decimal(lowest), Decimal(highest)
        super().__init__(*args, **kwargs)

    def to_python(self, value: Any) -> int | None:
        if value is None or value == "":
            return None
        number = _to_decimal(value)
        _check_range(number, self.lowest, self.highest)
        return whole_number(number)

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        number = self.to_python(value)
        self.validate(number, model_instance)
        return number

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        kwargs.pop("widget", None)  # the admin would pass a number input
        return super().formfield(**{"form_class": WholeNumberField, **kwargs})


class CalendarDayField(models.DateField[_Set, _Get]):
    def to_python(self, value: Any) -> datetime.date | None:
        if value is None or value == "":
            return None
        day = value.date() if isinstance(value, datetime.datetime) else value
        if not isinstance(day, datetime.date):
            try:
                day = datetime.date.fromisoformat(day)
            except (TypeError, ValueError):
                raise ValidationError(
                    gettext("Enter a real date, such as 2025-12-31."), code="invalid"
                ) from None
        if not FIRST_YEAR <= day.year <= LAST_YEAR:
            raise ValidationError(
                gettext("The year must be from %(lowest)s to %(highest)s.")
                % {"lowest": FIRST_YEAR, "highest": LAST_YEAR}
            )
        return day

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(**{"form_class": DayField, **kwargs})


def _printable(value: Any) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        raise ValidationError(gettext("Enter text."), code="invalid")
    if _UNPRINTABLE.search(value):
        raise ValidationError(gettext("The text holds a control character."), code="invalid")
    return value


class LineField(models.CharField[_Set, _Get]):
    """One line of text, with its white space folded."""

    def to_python(self, value: Any) -> str:
        return re.sub(r"[ \t\r\n]+", " ", _printable(value)).strip()


class ProseField(models.TextField[_Set, _Get]):
    """Paragraphs of text."""

    MOST_CHARACTERS = 20_000

    def to_python(self, value: Any) -> str:
        text = re.sub(r"\r\n?", "\n", _printable(value)).strip()
        if len(text) > self.MOST_CHARACTERS:
            raise ValidationError(
                gettext("The text is longer than %(most)s characters.")
                % {"most": self.MOST_CHARACTERS}
            )
        return text

    def formfield(self, *args: Any, **kwargs: Any) -> forms.Field | None:
        return super().formfield(**{"widget": forms.Textarea({"rows": 3}), **kwargs})


def dump_json(value: object, indent: int | None = None) -> str:
    """JSON in which a `Decimal` is a number with all its digits, and a date is ISO text."""
    return simplejson.dumps(
        value, ensure_ascii=False, use_decimal=True, default=datetime.date.isoformat, indent=indent
    )


def load_json(text: str) -> Any:
    return simplejson.loads(text, parse_float=Decimal, parse_int=Decimal)


class ExactJSONField(models.Field[Any, Any]):
    """Lists and mappings whose numbers are `Decimal`s. `JSONField` would make them floats."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *args: Any) -> Any:
        return self.to_python(value)

    def to_python(self, value: Any) -> Any:
        if value == "[]":  # by far the commonest, and parsing it shows on a large site
            return []
        return load_json(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> str:
        return "[]" if value == [] else dump_json(value)

    def value_to_string(self, obj: models.Model) -> str:
        return dump_json(self.value_from_object(obj))
