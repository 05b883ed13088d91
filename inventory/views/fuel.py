from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..access import get_record, lock, signed_in
from ..forms._month_grid import SPANS, MonthGridForm
from ..forms.fuel import FuelRecordForm
from ..forms.fuel_grid import FuelGridForm
from ..models import Engine, FuelRecord, Role, Site
from .editing import copy_of, delete_record, edit_record, writing
from .pages import chosen_year, go_back, render_page

_VIEWS = (
    ("", "fuel", _("For the year")),
    ("month", "fuel", _("By month")),
    ("quarter", "fuel", _("By quarter")),
    ("month", "hours", _("Hours by month")),
    ("quarter", "hours", _("Hours by quarter")),
)


def fuel_grid(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = signed_in(request), request.method == "POST"
    site = get_record(user, Site, pk, Role.ENGINEER if posted else Role.VIEWER)
    year = chosen_year(request, site)
    by = request.GET.get("by", "") if request.GET.get("by") in SPANS else ""
    amount = "hours" if request.GET.get("of") == "hours" else "fuel"
    data = request.POST if posted else None
    with writing(request):
        if posted:
            lock(site)
        form = MonthGridForm(site, year, by, amount, data) if by else FuelGridForm(site, year, data)
        if form.is_valid():
            saved = gettext("Saved. Records changed: %(count)s.") % {"count": form.save(user)}
            messages.success(request, saved)
            return go_back(request, f"{site.get_absolute_url()}?year={year}")
    context = {"form": form, "year": year, "by": by, "amount": amount, "views": _VIEWS}
    return render_page(request, "engines/fuel_grid.html", site, context)


def add_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    year = _first_free_year(engine, chosen_year(request, engine.site))
    return _fuel_form(request, FuelRecord(engine=engine, year=year))


def edit_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    return _fuel_form(request, get_record(signed_in(request), FuelRecord, pk, Role.ENGINEER))


def copy_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), FuelRecord, pk, Role.ENGINEER)
    year = _first_free_year(record.engine, record.year)
    return _fuel_form(request, copy_of(record, year=year, fuel_before_overhaul=None, periods=[]))


def delete_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    return delete_record(request, get_record(signed_in(request), FuelRecord, pk, Role.ENGINEER))


def _first_free_year(engine: Engine, year: int) -> int:
    taken = set(engine.years.values_list("year", flat=True))
    while year in taken:
        year += 1
    return year


def _fuel_form(request: HttpRequest, record: FuelRecord) -> HttpResponse:
    return edit_record(
        request,
        FuelRecordForm,
        record,
        gettext("Fuel in the year"),
        template="engines/fuel_form.html",
        after_save=lambda saved: f"{saved.get_absolute_url()}?year={saved.year}",
    )
