"""The list of a site's engines, and the forms of engines and overhauls."""

from collections.abc import Callable
from functools import partial

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from calculations.method.groups import choose_group
from calculations.method.plant import number_order
from calculations.method.service import in_service
from calculations.snapshot import load_edition

from ..access import get_record, signed_in
from ..exchange._copying import copy_what_the_maker_gave
from ..forms.engines import EngineForm, GroupQuestionForm, OverhaulForm, next_engine_number
from ..models import Engine, Overhaul, Role, Site
from ..snapshot import load_plants
from ..wording.groups import group_hint
from .editing import copy_of, delete_record, edit_record
from .lists import listing
from .pages import chosen_year, render_page


@require_safe
def engines(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, site)
    plant = load_plants([pk], year=year)[pk]
    edition = load_edition(plant.site.edition)
    found = listing(
        request,
        plant.engines,
        lambda e: f"{e.number} {e.name} {e.model} {e.workshop} {e.stack} {e.run_group}",
        {
            "number": lambda engine: number_order(engine.number),
            "name": lambda engine: number_order(engine.name or engine.model),
            "stack": lambda engine: engine.stack,
            "power": lambda engine: engine.rated_power_kw,
            "speed": lambda engine: engine.speed_rpm or 0,
        },
    )
    rows = [
        (
            engine,
            choose_group(
                edition, engine.rated_power_kw, engine.speed_rpm, engine.cylinders, engine.group
            ),
            engine.record_for(year),
            in_service(engine.commissioned, engine.retired, year),
        )
        for engine in found.page
    ]
    context = {"year": year, "listing": found, "rows": rows}
    return render_page(request, "engines/list.html", site, context)


def add_engine(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    return _new_engine(request, Engine(site=site, number=next_engine_number(site)))


def copy_engine(request: HttpRequest, pk: int) -> HttpResponse:
    original = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    number = next_engine_number(original.site)
    copy = copy_of(
        original, number=number, stack=None, commissioned=None, retired=None, brought_from=""
    )

    def copy_data_sheets(saved: Engine) -> None:
        if saved.model == original.model:
            copy_what_the_maker_gave(original, saved)

    note = gettext(
        "The maker's data sheets are copied too, unless you change the model. "
        "Fuel, overhauls, measurements and abatement belong to one engine and are not."
    )
    several = f"{reverse('engine-copies', args=[pk])}?year={chosen_year(request, original.site)}"
    note = format_html('{} <a href="{}">{}</a>', note, several, gettext("Make several copies"))
    return _new_engine(request, copy, copy_data_sheets, note)


def _new_engine(
    request: HttpRequest,
    engine: Engine,
    complete: Callable[[Engine], None] | None = None,
    note: str = "",
) -> HttpResponse:
    site = engine.site

    def onward(saved: Engine) -> str:
        if complete:
            complete(saved)
        year = saved.years.values_list("year", flat=True).first() or chosen_year(request, site)
        route = "engine-add" if "another" in request.POST else "site"
        return f"{reverse(route, args=[site.pk])}?year={year}"

    return _engine_form(request, engine, gettext("New engine"), after_save=onward, note=note)


def edit_engine(request: HttpRequest, pk: int) -> HttpResponse:
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    return _engine_form(request, engine, gettext("Engine %(number)s") % {"number": engine.number})


def _engine_form(
    request: HttpRequest,
    engine: Engine,
    title: str,
    after_save: Callable[[Engine], str] | None = None,
    note: str = "",
) -> HttpResponse:
    return edit_record(
        request,
        partial(EngineForm, year=chosen_year(request, engine.site)),
        engine,
        title,
        template="engines/form.html",
        context={"note": note},
        after_save=after_save,
    )


def delete_engine(request: HttpRequest, pk: int) -> HttpResponse:
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    advice = gettext(
        "If the engine was taken out of service, enter the date of that instead, "
        "and earlier years keep their figures."
    )
    back = reverse("engines", args=[engine.site_id])
    return delete_record(request, engine, consequences=[advice], back=back)


@require_safe
def engine_group(request: HttpRequest, pk: int) -> HttpResponse:
    """The group for what is being typed. The server answers, so that the rule is written once."""
    site = get_record(signed_in(request), Site, pk)
    form = GroupQuestionForm(request.GET)
    if not form.is_valid():
        text = gettext("Enter the power and the speed, and the group is found for you.")
        return JsonResponse({"text": text, "settled": False, "ask": False})
    edition = load_edition(site.edition.name if site.edition else "")
    typed = form.cleaned_data
    choice = choose_group(
        edition, typed["rated_power_kw"], typed["speed_rpm"], typed["cylinders"], typed["group"]
    )
    waiting_for_speed = typed["speed_rpm"] is None and not typed["group"]
    return JsonResponse(
        {
            "text": group_hint(choice, edition, speed_known=not waiting_for_speed),
            "settled": choice.is_only_fit,
            "ask": not choice.is_only_fit,
        }
    )


def add_overhaul(request: HttpRequest, pk: int) -> HttpResponse:
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    return edit_record(request, OverhaulForm, Overhaul(engine=engine), gettext("Major overhaul"))


def edit_overhaul(request: HttpRequest, pk: int) -> HttpResponse:
    overhaul = get_record(signed_in(request), Overhaul, pk, Role.ENGINEER)
    return edit_record(request, OverhaulForm, overhaul, gettext("Major overhaul"))


def copy_overhaul(request: HttpRequest, pk: int) -> HttpResponse:
    overhaul = get_record(signed_in(request), Overhaul, pk, Role.ENGINEER)
    return edit_record(request, OverhaulForm, copy_of(overhaul), gettext("Major overhaul"))


def delete_overhaul(request: HttpRequest, pk: int) -> HttpResponse:
    return delete_record(request, get_record(signed_in(request), Overhaul, pk, Role.ENGINEER))
