"""Adding, editing, copying and deleting a record, the same way for every kind."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar

from django.contrib import messages
from django.contrib.admin.utils import NestedObjects
from django.db import DEFAULT_DB_ALIAS, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.text import capfirst
from django.utils.translation import gettext

from ..access import lock, site_of
from ..exchange._copying import copy_of
from ..forms.base import RecordForm
from ..models.base import Owned, PlantRecord
from ._past import Past
from .pages import go_back, render_page, return_url

__all__ = ["copy_of", "delete_record", "edit_record", "writing"]

R = TypeVar("R", bound=Owned)


def writing(request: HttpRequest) -> AbstractContextManager[Any]:
    """A transaction for a POST. A GET takes none, since on SQLite it would block writers."""
    return transaction.atomic() if request.method == "POST" else nullcontext()


def edit_record(
    request: HttpRequest,
    form_class: Callable[..., RecordForm],
    record: R,
    title: str,
    *,
    template: str = "forms/record.html",
    context: Mapping[str, Any] | None = None,
    after_save: Callable[[R], str | None] | None = None,
) -> HttpResponse:
    """Shows and saves the form of a stored record, or of a new one with its parent set.

    `after_save` runs in the same transaction and may return the address to go to.
    """
    stored = record.pk is not None
    site = site_of(record)
    dated = stored and hasattr(record, "earlier")
    past = Past() if site and (dated or hasattr(form_class, "changes_dated_values")) else None
    if request.method != "POST":
        form = form_class(instance=record)
    else:
        with transaction.atomic():
            lock(record)
            # A fresh instance: the wait for the lock may have let another edit in.
            fresh = get_object_or_404(type(record), pk=record.pk) if stored else record
            form = form_class(request.POST, request.FILES, instance=fresh)
            if form.is_valid():
                with past.kept(request, [site.pk]) if past and site else nullcontext():
                    saved = form.save()
                    onward = after_save(saved) if after_save else None
                if not (past and past.years):
                    messages.success(request, gettext("Saved."))
                    if warning := getattr(form, "warning", ""):
                        messages.warning(request, warning)
                    return go_back(request, onward or saved.get_absolute_url())
    shown = record if stored else record.parent
    page = {
        "form": form,
        "past": past,
        "title": title,
        "record": record if stored else None,
        "cancel_url": return_url(request, shown.get_absolute_url() if shown else "/"),
    }
    return render_page(request, template, record, page | dict(context or {}))


def delete_record(
    request: HttpRequest,
    record: Owned,
    *,
    consequences: Sequence[str] = (),
    refusal: Callable[[], str] = str,
    back: str = "",
) -> HttpResponse:
    """Says what goes with the record, and deletes on POST unless `refusal` gives a reason."""
    with writing(request):
        if request.method == "POST":
            lock(record)
        reason = refusal()
        if request.method == "POST" and not reason:
            name = str(record)
            onward = back or (record.parent.get_absolute_url() if record.parent else "/")
            record.delete()
            messages.success(request, gettext("Deleted: %(name)s.") % {"name": name})
            return go_back(request, onward)
    page = {
        "record": record,
        "kind": record._meta.verbose_name,
        "dependants": _dependants(record),
        "consequences": consequences,
        "refusal": reason,
        "cancel_url": return_url(request, record.get_absolute_url()),
    }
    return render_page(request, "forms/delete.html", record, page)


def _dependants(record: Owned) -> list[tuple[str, int]]:
    collector = NestedObjects(using=DEFAULT_DB_ALIAS)
    collector.collect([record])
    counts = Counter(
        capfirst(str(each._meta.verbose_name_plural))
        for records in collector.model_objs.values()
        for each in records
        if each != record and isinstance(each, PlantRecord)
    )
    return sorted(counts.items())
