from typing import Any

from django import template
from django.urls import reverse

from ..forms import _earlier
from ..history import history_of
from ..models.base import PlantRecord

register = template.Library()

_RECENT = 8


@register.inclusion_tag("history/recent.html")
def recent_history(record: PlantRecord) -> dict[str, Any]:
    return {
        "entries": history_of(record, 0, _RECENT),
        "url": reverse("history", args=[record._meta.model_name, record.pk]),
    }


@register.inclusion_tag("history/earlier.html", takes_context=True)
def earlier_values(context: template.Context, record: PlantRecord) -> dict[str, Any]:
    if not getattr(record, "earlier", None):
        return {}
    return {
        "rows": _earlier.earlier_values(record),
        "url": reverse("earlier-edit", args=[record._meta.model_name, record.pk]),
        "can_edit": context.get("can_edit"),
        "request": context.get("request"),
    }
