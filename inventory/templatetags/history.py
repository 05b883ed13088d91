from typing import Any

from django import template
from django.urls import reverse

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
