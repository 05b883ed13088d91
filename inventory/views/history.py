from django.apps import apps
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from ..access import get_record, signed_in
from ..history import history_of
from ..models.base import PlantRecord
from .pages import render_page

_PER_PAGE = 50
_MODELS = {
    model._meta.model_name: model for model in apps.get_models() if issubclass(model, PlantRecord)
}


@require_safe
def history(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    if kind not in _MODELS:
        raise Http404
    record = get_record(signed_in(request), _MODELS[kind], pk)
    asked = request.GET.get("page", "")
    page = max(int(asked), 1) if asked.isdecimal() and len(asked) < 6 else 1
    entries = history_of(record, (page - 1) * _PER_PAGE, _PER_PAGE + 1)
    context = {
        "record": record,
        "entries": entries[:_PER_PAGE],
        "newer": page - 1,
        "older": page + 1 if len(entries) > _PER_PAGE else 0,
    }
    return render_page(request, "history/page.html", record, context)
