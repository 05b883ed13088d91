from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

register = template.Library()

# In the order of the work. A tab is the name of a route that takes the site, and its label.
_GROUPS = (
    (
        pgettext_lazy("group of tabs", "The plant"),
        {
            "site-overview": _("Details"),
            "engines": _("Engines"),
            "stacks": _("Stacks"),
            "other-sources": _("Other sources"),
            "site-map": _("Map"),
            "site-exchange": _("Import and export"),
        },
    ),
    (
        pgettext_lazy("group of tabs", "The year's emissions"),
        {
            "fuel-grid": _("Fuel"),
            "site": _("Emissions"),
            "charts": _("Charts"),
            "dispersion": _("Dispersion"),
        },
    ),
    (
        pgettext_lazy("group of tabs", "Inventory"),
        {
            "filing": _("Report"),
        },
    ),
    (
        pgettext_lazy("group of tabs", "Yearly forms"),
        {
            "site-permits": _("Permits"),
            "form-2tp": _("Form 2-TP"),
            "fee": _("Fee"),
            "pek": _("PEK"),
            "dvos": _("DVOS"),
        },
    ),
)
# Pages that have no tab of their own, and the tab that leads to each.
_UNDER = {
    "dispersion-point": "dispersion",
    "site-map-printed": "site-map",
    "site-editions": "site-overview",
}


@register.inclusion_tag("sites/tabs.html", takes_context=True)
def site_tabs(context: template.Context) -> dict[str, Any]:
    here = context["request"].resolver_match.url_name

    def tab(name: str, label: object) -> dict[str, object]:
        url = f"{reverse(name, args=[context['site'].pk])}?year={context['year']}"
        current = "page" if name == here else "true" if name == _UNDER.get(here) else ""
        return {"url": url, "label": label, "current": current}

    groups = [(title, [tab(*each) for each in tabs.items()]) for title, tabs in _GROUPS]
    return {"groups": groups}
