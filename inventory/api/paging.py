from collections.abc import Callable
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Schema

T = TypeVar("T")


class Paging(Schema):
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=1_000_000_000)


class Page(Schema, Generic[T]):
    count: int
    next: str | None
    items: list[T]


def page_of(
    request: HttpRequest, paging: Paging, records: QuerySet[Any], shown: Callable[[Any], Any]
) -> dict[str, Any]:
    count, end = records.count(), paging.offset + paging.limit
    query = request.GET.copy()
    query["offset"] = str(end)
    return {
        "count": count,
        "next": request.build_absolute_uri(f"?{query.urlencode()}") if end < count else None,
        "items": [shown(record) for record in records[paging.offset : end]],
    }
