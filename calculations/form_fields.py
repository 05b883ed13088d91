"""Form fields that take numbers and dates as Russians and Excel write them."""

from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, gettext_lazy

from .method.printing import exact
from .numbers import decimal_separator, in_russian, parse_number, refuse_ambiguous_comma


def whole_number(value: Decimal) -> int:
    if value != value.to_integral_value():
        raise ValidationError(gettext("Enter a whole number."), code="invalid")
    return int(value)


class NumberField(forms.Field):
    """A text input, because `<input type="number">` blanks a decimal comma."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"inputmode": "decimal", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return exact(value, decimal_separator()) if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        if value is None or isinstance(value, Decimal):
            return value
        text = str(value).strip()
        if not text:
            return None
        if not in_russian():
            refuse_ambiguous_comma(text)
        return parse_number(text)


class WholeNumberField(NumberField):
    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return super().widget_attrs(widget) | {"inputmode": "numeric"}

    def to_python(self, value: Any) -> int | None:
        number = super().to_python(value)
        return None if number is None else whole_number(number)


class DayField(forms.DateField):
    """Day first in both languages; a text input, so that a date can be pasted."""

    input_formats = ["%d.%m.%Y", "%Y-%m-%d", "%d.%m.%y"]
    default_error_messages = {"invalid": gettext_lazy("Enter a real date, such as 31.12.2025.")}

    def __init__(self, **kwargs: Any):
        attrs = {"placeholder": gettext_lazy("DD.MM.YYYY"), "autocomplete": "off"}
        kwargs["widget"] = forms.DateInput(attrs, format="%d.%m.%Y")
        super().__init__(**kwargs)
