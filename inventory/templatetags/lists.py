from typing import Any

from django import template

from ..views.lists import Listing

register = template.Library()


@register.inclusion_tag("lists/sort_heading.html", takes_context=True)
def sort_heading(
    context: template.Context, listing: Listing, key: str, label: str, css: str = ""
) -> dict[str, Any]:
    query = context["request"].GET.copy()
    query["sort"] = f"-{key}" if listing.sort == key else key
    query.pop("page", None)
    order = {key: "ascending", f"-{key}": "descending"}.get(listing.sort)
    return {"query": query.urlencode(), "label": label, "order": order, "css": css}


@register.inclusion_tag("lists/pager.html", takes_context=True)
def pager(context: template.Context, page: Any, parameter: str = "page") -> dict[str, Any]:
    query = context["request"].GET.copy()

    def address(number: int) -> str:
        query[parameter] = number
        return f"?{query.urlencode()}" + ("" if parameter == "page" else f"#{parameter}")

    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1)
    links = [(str(n), address(n) if isinstance(n, int) else "", n == page.number) for n in numbers]
    return {"page": page, "links": links}
