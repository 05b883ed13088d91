"""A site's stacks, or its engines, in one grid."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext

from ..access import get_record, lock, signed_in
from ..forms.site_grids import EngineGridForm, StackGridForm
from ..models import Role, Site
from ._past import Past
from .editing import writing
from .pages import render_page, return_url


def stack_grid(request: HttpRequest, pk: int) -> HttpResponse:
    return _grid(request, pk, StackGridForm, "sites/stack_grid.html", "stacks")


def engine_grid(request: HttpRequest, pk: int) -> HttpResponse:
    return _grid(request, pk, EngineGridForm, "engines/grid.html", "engines")


def _grid(
    request: HttpRequest,
    pk: int,
    form_class: type[EngineGridForm | StackGridForm],
    template: str,
    list_route: str,
) -> HttpResponse:
    user, posted = signed_in(request), request.method == "POST"
    site = get_record(user, Site, pk, Role.ENGINEER)
    back = return_url(request, reverse(list_route, args=[pk]))
    past = Past()
    with writing(request):
        if posted:
            lock(site)
        form = form_class(site, request.POST if posted else None)
        if form.is_valid():
            with past.kept(request, [pk]):
                count = form.save(user)
            if not past.years:
                saved = gettext("Saved. Records changed: %(count)s.") % {"count": count}
                messages.success(request, saved)
                return redirect(back)
    return render_page(request, template, site, {"form": form, "cancel_url": back, "past": past})
