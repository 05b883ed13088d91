"""Showing and saving a grid with a row for each substance."""

from collections.abc import Callable, Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext

from ..access import lock
from ..forms._tanks import PumpedGrid
from ..forms.substance_grids import EmissionsGrid, PermitsGrid
from ..models.base import Owned
from .editing import writing
from .pages import go_back, render_page, return_url


def edit_grid(
    request: HttpRequest,
    record: Owned,
    make_grid: Callable[[Any], EmissionsGrid | PermitsGrid | PumpedGrid],
    back: str,
    template: str,
    context: Mapping[str, Any],
) -> HttpResponse:
    """`make_grid` takes the posted data, or None, and reads the stored values under the lock."""
    posted = request.method == "POST"
    with writing(request):
        if posted:
            lock(record)
            get_object_or_404(type(record), pk=record.pk)  # it may have gone during the wait
        grid = make_grid(request.POST if posted else None)
        if grid.is_valid():
            grid.save()
            messages.success(request, gettext("Saved."))
            return go_back(request, back)
    page = {"form": grid, "record": record, "cancel_url": return_url(request, back)}
    return render_page(request, template, record, page | dict(context))
