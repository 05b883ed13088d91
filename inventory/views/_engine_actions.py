"""What an engine's page offers beyond editing: replacing, moving and multiplying it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext

from ..access import get_record, lock, signed_in
from ..exchange._copying import copy_of
from ..forms._engine_copies import CopiesForm, LoadHoursCopyForm
from ..forms._engine_succession import MoveForm, ReplacementForm
from ..forms.engines import next_engine_number
from ..models import Engine, Role
from .editing import edit_record, writing
from .pages import chosen_year, render_page, return_url


def replace_engine(request: HttpRequest, pk: int) -> HttpResponse:
    old = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    new = copy_of(
        old, number=next_engine_number(old.site), commissioned=None, retired=None, brought_from=""
    )
    forms: list[ReplacementForm] = []

    def form(*args: Any, **kwargs: Any) -> ReplacementForm:
        year = chosen_year(request, old.site)
        forms.append(ReplacementForm(*args, replaced=old, year=year, **kwargs))
        return forms[-1]

    note = gettext(
        "The new engine starts on the same stack, with the old one's details: change what differs. "
        "It takes over the fuel recorded from its first day on, and the maker's data sheets unless "
        "you change the model."
    )
    return edit_record(
        request,
        form,
        new,
        gettext("Replace engine %(number)s") % {"number": old.number},
        template="engines/form.html",
        context={
            "note": note,
            "replacing": True,
            "cancel_url": return_url(request, old.get_absolute_url()),
        },
        after_save=lambda saved: _handed_over(request, old, saved, forms[-1].fuel_spans_the_day),
    )


def move_engine(request: HttpRequest, pk: int) -> HttpResponse:
    def save(form: MoveForm) -> str:
        return _handed_over(request, form.engine, *form.save())

    return _act(
        request,
        pk,
        partial(MoveForm, user=signed_in(request)),
        save,
        title=gettext("Move engine %(number)s to another site"),
        note=gettext(
            "It is retired here on the day before, and earlier years stay with this site. Its "
            "overhauls, tests, abatement and later fuel go with it, and it gets a stack of the "
            "same size there."
        ),
        submit=gettext("Move"),
        all_sites=True,
    )


def make_copies(request: HttpRequest, pk: int) -> HttpResponse:
    def save(form: CopiesForm) -> str:
        done = gettext("Engines added: %(count)s.") % {"count": len(form.save())}
        messages.success(request, done)
        return return_url(request, reverse("engines", args=[form.engine.site_id]))

    return _act(
        request,
        pk,
        lambda data, engine: CopiesForm(
            data, engine=engine, year=chosen_year(request, engine.site)
        ),
        save,
        title=gettext("Make copies of engine %(number)s"),
        note=gettext(
            "Each copy gets the next number, the engine's details and its maker's data sheets. "
            "Overhauls, measurements and gas cleaning units belong to one engine and are not "
            "copied."
        ),
        submit=gettext("Make the copies"),
    )


def copy_load_hours(request: HttpRequest, pk: int) -> HttpResponse:
    def save(form: LoadHoursCopyForm) -> str:
        done = gettext("Saved. Records changed: %(count)s.") % {"count": form.save()}
        messages.success(request, done)
        return return_url(request, reverse("engine", args=[pk]))

    return _act(
        request,
        pk,
        lambda data, engine: LoadHoursCopyForm(
            data, engine=engine, year=chosen_year(request, engine.site)
        ),
        save,
        title=gettext("Copy the hours by load of engine %(number)s"),
        note=gettext(
            "An engine that has no fuel for the year is not listed. Enter its fuel first."
        ),
        submit=gettext("Copy"),
    )


def _act(
    request: HttpRequest,
    pk: int,
    form_class: Callable[..., Any],
    save: Callable[[Any], str],
    *,
    title: str,
    all_sites: bool = False,
    **page: str,
) -> HttpResponse:
    """Shows a form about an engine. `save` stores it and returns the address to go to."""
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    with writing(request):
        if posted := request.method == "POST":
            sites = engine.site.organisation.sites.order_by("pk") if all_sites else [engine.site]
            for site in sites:
                lock(site)
            engine = get_object_or_404(Engine, pk=pk)
        form = form_class(request.POST if posted else None, engine=engine)
        if form.is_valid():
            try:
                with transaction.atomic():
                    return redirect(save(form))
            except ValidationError as error:
                form.add_error(None, error)
    context = {
        "form": form,
        "title": title % {"number": engine.number},
        "cancel_url": return_url(request, engine.get_absolute_url()),
    }
    return render_page(request, "engines/action.html", engine, context | page)


def _handed_over(request: HttpRequest, old: Engine, new: Engine, fuel_spans_the_day: bool) -> str:
    assert new.commissioned
    if fuel_spans_the_day:
        advice = gettext(
            "Fuel of %(year)s that spans that day has stayed with engine %(number)s of “%(site)s”. "
            "Take from it what was burnt from that day on, and enter that here."
        )
        facts = {"year": new.commissioned.year, "number": old.number, "site": old.site.name}
        messages.warning(request, advice % facts)
    return f"{new.get_absolute_url()}?year={new.commissioned.year}"
