"""Inputs for grid cells. Widget templates would cost seconds on a grid of thousands of cells."""

from django import forms, template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

register = template.Library()

_MOST_CODE_CHARACTERS = 100  # a field that takes more holds words


@register.filter
def cell_input(field: forms.BoundField) -> SafeString:
    """A text input or a drop-down list, named for screen readers by the field's label."""
    value = "" if field.value() is None else str(field.value())
    attributes = format_html(
        'name="{}" id="{}" aria-label="{}"', field.html_name, field.auto_id, field.label
    )
    if field.errors:
        attributes += format_html(' aria-invalid="true" aria-describedby="{}_error"', field.auto_id)
    if (getattr(field.field, "max_length", None) or 0) > _MOST_CODE_CHARACTERS:
        return format_html('<input {} value="{}" class="words">', attributes, value)
    if not isinstance(field.field.widget, forms.Select):
        return format_html(
            '<input {} value="{}" inputmode="decimal" autocomplete="off">', attributes, value
        )
    options = (
        (key, " selected" if str(key) == value else "", label)
        for key, label in field.field.widget.choices
    )
    return format_html(
        "<select {}>{}</select>",
        attributes,
        format_html_join("", '<option value="{}"{}>{}</option>', options),
    )
