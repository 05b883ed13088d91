"""The page that edits a record's earlier values."""

from typing import Any

from django.apps import apps
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext

from ..access import get_record, lock, signed_in
from ..forms._earlier import EarlierValuesForm
from ..models import Role
from ..models.base import PlantRecord
from .editing import writing
from .pages import go_back, render_page, return_url

_MODELS: dict[Any, Any] = {
    model._meta.model_name: model
    for model in apps.get_models()
    if issubclass(model, PlantRecord) and hasattr(model, "earlier")
}


def edit_earlier_values(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    if kind not in _MODELS:
        raise Http404
    record = get_record(signed_in(request), _MODELS[kind], pk, Role.ENGINEER)
    with writing(request):
        if posted := request.method == "POST":
            lock(record)
            record = get_object_or_404(_MODELS[kind], pk=pk)
        form = EarlierValuesForm(record, request.POST if posted else None)
        if form.is_valid():
            record.save()
            messages.success(request, gettext("Saved."))
            return go_back(request, record.get_absolute_url())
    page = {
        "form": form,
        "title": f"{gettext('Earlier values')}: {record}",
        "cancel_url": return_url(request, record.get_absolute_url()),
    }
    return render_page(request, "history/earlier_form.html", record, page)
