from django import template

register = template.Library()


@register.simple_tag
def document_buttons(kind: str, record: object, year: int | None = None) -> str:
    return ""
