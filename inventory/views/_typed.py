"""What a refused form held, in words, for when the form itself can no longer be shown."""

from collections.abc import Iterator

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext

from calculations.conflicts import SEEN

from ..forms.base import SectionedForm

_NOT_TYPED = ("csrfmiddlewaretoken", "next", SEEN)


def typed_values(request: HttpRequest) -> list[tuple[str, str]]:
    """Labels and values. Empty unless one of our own pages sent the form."""
    if request.method != "POST" or not getattr(request, "csrf_processing_done", False):
        return []
    posted = [
        (name, text)
        for name, texts in request.POST.lists()
        for text in texts
        if text.strip() and name not in _NOT_TYPED and "password" not in name
    ]
    fields = _fields_of_likeliest_form({name.rpartition(".")[2] for name in request.POST})
    values = []
    for name, text in posted:
        row, _, own_name = name.rpartition(".")  # a grid's cells are named as in 12.fuel
        field = fields.get(own_name)
        if field is None or not field.label:
            values.append((name, text))
        elif not isinstance(field, forms.ModelChoiceField):  # an id would say nothing
            label = f"{field.label} ({row})" if row else str(field.label)
            values.append((label, _in_words(field, text)))
    return values


def _fields_of_likeliest_form(names: set[str]) -> dict[str, forms.Field]:
    """The view gave up before it made its form. Other forms fill the gaps."""
    kinds = [getattr(form, "base_fields", {}) for form in _descendants(SectionedForm)]
    kinds.sort(key=lambda fields: len(fields.keys() & names))
    return {name: field for fields in kinds for name, field in fields.items()}


def _descendants(parent: type) -> Iterator[type]:
    child: type
    for child in parent.__subclasses__():
        yield child
        yield from _descendants(child)


def _in_words(field: forms.Field, text: str) -> str:
    if isinstance(field, forms.BooleanField) and text == "on":
        return gettext("yes")
    return {str(key): str(label) for key, label in getattr(field, "choices", ())}.get(text, text)
