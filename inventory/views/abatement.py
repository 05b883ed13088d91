"""An engine's gas cleaning devices and fuel measures."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext

from ..access import get_record, signed_in
from ..forms.abatement import AbatementForm
from ..models import Abatement, Engine, Role
from .editing import delete_record, edit_record

_FORM = "emission_tests/abatement_form.html"


def add(request: HttpRequest, pk: int) -> HttpResponse:
    measure = Abatement(engine=get_record(signed_in(request), Engine, pk, Role.ENGINEER))
    title = gettext("New abatement measure")
    return edit_record(request, AbatementForm, measure, title, template=_FORM)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    measure = get_record(signed_in(request), Abatement, pk, Role.ENGINEER)
    title = gettext("Edit the abatement measure")
    return edit_record(request, AbatementForm, measure, title, template=_FORM)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    measure = get_record(signed_in(request), Abatement, pk, Role.ENGINEER)
    advice = gettext(
        "It will no longer be credited in any year. If it was taken out of use, "
        "enter its last year instead."
    )
    return delete_record(request, measure, consequences=[advice])
