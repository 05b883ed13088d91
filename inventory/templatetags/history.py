from django import template

register = template.Library()


@register.simple_tag
def recent_history(record: object) -> str:
    return ""
