from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

register = template.Library()

_TABS = {
    "site": _("Emissions"),
    "charts": _("Charts"),
    "engines": _("Engines"),
    "stacks": _("Stacks"),
    "fuel-grid": _("Fuel"),
    "other-sources": _("Other sources"),
    "filing": _("Report"),
    "form-2tp": _("Form 2-TP"),
    "fee": _("Fee"),
    "site-exchange": _("Import and export"),
    "site-overview": _("Details"),
}


@register.inclusion_tag("sites/tabs.html", takes_context=True)
def site_tabs(context: template.Context) -> dict[str, Any]:
    tabs = []
    for name, label in _TABS.items():
        path = reverse(name, args=[context["site"].pk])
        current = path == context["request"].path
        tabs.append({"url": f"{path}?year={context['year']}", "label": label, "current": current})
    return {"tabs": tabs}
