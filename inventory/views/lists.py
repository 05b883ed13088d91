"""Search, sorting and paging. Done in Python, since SQLite folds the case of ASCII only."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

T = TypeVar("T")


@dataclass(frozen=True)
class Listing:
    page: Page
    query: str
    sort: str  # a key, with "-" before it for descending order
    total: int  # before searching


def folded(text: str) -> str:
    return text.casefold().replace("ё", "е")


def listing(
    request: HttpRequest,
    rows: Iterable[T],
    text_of: Callable[[T], str],
    sorts: Mapping[str, Callable[[T], Any]],
    per_page: int = 50,
) -> Listing:
    """The first of `sorts` is the default order and settles ties."""
    everything = list(rows)
    query = request.GET.get("q", "").strip()
    words = folded(query).split()
    found = [row for row in everything if all(word in folded(text_of(row)) for word in words)]
    default = next(iter(sorts))
    sort = request.GET.get("sort", "")
    if sort.removeprefix("-") not in sorts:
        sort = default
    found.sort(key=sorts[default])
    if sort != default:
        found.sort(key=sorts[sort.removeprefix("-")], reverse=sort.startswith("-"))
    page = Paginator(found, per_page).get_page(request.GET.get("page"))
    return Listing(page, query, sort, len(everything))
