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
        pgettext_lazy("group of tabs", "Documents"),
        {
            "filing": _("Report"),
            "forms-due": pgettext_lazy("tab", "Yearly forms"),
        },
    ),
)
# A second row, shown on these pages only: with it the first would not fit a laptop's screen.
_YEARLY = {
    "forms-due": _("What to file"),
    "site-permits": _("Permits"),
    "form-2tp": _("Form 2-TP"),
    "fee": _("Fee"),
    "pek": _("PEK"),
    "dvos": _("DVOS"),
}
# Pages that have no tab of their own, and the tab that leads to each.
_UNDER = {
    "dispersion-point": "dispersion",
    "site-map-printed": "site-map",
    "site-editions": "site-overview",
}


@register.inclusion_tag("sites/tabs.html", takes_context=True)
def site_tabs(context: template.Context) -> dict[str, Any]:
    here = context["request"].resolver_match.url_name

    def tab(name: str, label: object, above: str | None = None) -> dict[str, object]:
        url = f"{reverse(name, args=[context['site'].pk])}?year={context['year']}"
        current = "page" if name == here else "true" if name == above else ""
        return {"url": url, "label": label, "current": current}

    is_yearly = here in _YEARLY
    above = "forms-due" if is_yearly else _UNDER.get(here)
    return {
        "groups": [(title, [tab(*t, above) for t in tabs.items()]) for title, tabs in _GROUPS],
        "yearly": [tab(*each) for each in _YEARLY.items()] if is_yearly else [],
    }
