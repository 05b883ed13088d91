import base64
from typing import Any

from django import template

from ..models import Site, SitePlan

register = template.Library()


@register.simple_tag
def report_parts(site: Site, year: int) -> dict[str, Any]:
    return {
        "details": site.reports.filter(year=year).first(),
        "attachments": list(site.attachments.all()),
        "plan": SitePlan.objects.filter(site=site).first(),
    }


@register.filter
def jpeg_url(content: bytes) -> str:
    return f"data:image/jpeg;base64,{base64.b64encode(content).decode()}"
