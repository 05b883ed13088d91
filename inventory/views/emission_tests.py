"""A maker's data sheet or a measurement: its page, its form, and copies of a data sheet."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext

from calculations.method import cycles
from calculations.method.plant import EmissionTestData
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from ..access import get_record, lock, signed_in
from ..exchange.storing import create_all
from ..forms.data_sheet_copy import DataSheetCopyForm
from ..forms.emission_tests import EmissionTestForm
from ..models import EmissionTest, Engine, Role
from ..records import freeze
from ..reports import protocol_tables as tables
from ..reports.load_chart import chart_legend, load_chart
from ..snapshot import load_plant
from ..wording import emission_tests as words
from ..wording.emission_working import working_lines
from .editing import copy_of, delete_record, edit_record, writing
from .findings import doubts
from .pages import chosen_year, go_back, render_page, return_url

_FORM = "emission_tests/form.html"


def emission_test(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), EmissionTest, pk)
    plant = load_plant(record.engine.site, record.engine)
    year = max(chosen_year(request, record.engine.site), record.date.year)
    reference = load_reference(plant.as_in(year).site.edition)
    engine, test = plant.as_in(record.date.year).engines[0], freeze(record)
    cycle = reference.cycles.get(test.cycle)
    findings = calculate(plant, reference, year).findings
    own = (f for f in findings if isinstance(f.record, EmissionTestData) and f.record.id == pk)
    page = {
        "year": year,
        **doubts(request, own, record.engine.site_id, year),
        "test": record,
        "facts": tables.emission_test_facts(test, reference).items,
        "warnings": [*words.mode_warnings(engine, test, reference), *words.missing_readings(test)],
        "weighted": tables.weighted_table(engine, test, reference),
        "no_result": words.no_result_reason(test),
        "emissions": tables.emission_tables(test),
        "inputs": [tables.modes_table(engine, test, reference), tables.readings_table(test)],
        "charts": [load_chart(test, cycle, [p]) for p in cycles.pollutants_read(test)],
        "legend": chart_legend(test, cycle),
        "working": list(working_lines(test, reference)),
    }
    return render_page(request, "emission_tests/test.html", record, page)


def add(request: HttpRequest, pk: int) -> HttpResponse:
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    if request.GET.get("kind") == "maker":
        record, title = EmissionTest(engine=engine, kind="maker"), gettext("New data sheet")
    else:
        record, title = EmissionTest(engine=engine, kind="measurement"), gettext("New measurement")
    return _form(request, record, title)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), EmissionTest, pk, Role.ENGINEER)
    return _form(request, record, gettext("Edit the test"))


def _form(request: HttpRequest, record: EmissionTest, title: str) -> HttpResponse:
    """A post with `preview` only redraws the grid: its "modes" for a cycle, or their "targets"."""
    stored = freeze(record) if record.pk and record.kind == "maker" else None

    def copies() -> list[EmissionTest]:
        on_site = EmissionTest.objects.filter(engine__site=record.engine.site_id, kind="maker")
        namesakes = on_site.filter(document=record.document).exclude(engine=record.engine)
        return [each for each in namesakes if freeze(each) == stored]

    def change_copies(saved: EmissionTest) -> None:
        if "copies_too" in request.POST and saved.kind == "maker":
            for each in copies():
                copy_of(saved, pk=each.pk, engine=each.engine).save()

    more = {"copies": len(copies()) if stored else 0}
    preview = request.POST.get("preview")
    if not preview:
        return edit_record(
            request,
            EmissionTestForm,
            record,
            title,
            template=_FORM,
            context=more,
            after_save=change_copies,
        )
    page = more | {
        "form": EmissionTestForm(request.POST, instance=record, preview=preview),
        "title": title,
        "cancel_url": return_url(request, record.engine.get_absolute_url()),
    }
    return render_page(request, _FORM, record, page)


def copy(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    sheet = get_record(user, EmissionTest, pk, Role.ENGINEER)
    posted = request.POST if request.method == "POST" and sheet.kind == "maker" else None
    with writing(request):
        if posted is not None:
            for site in sheet.engine.site.organisation.sites.order_by("pk"):
                lock(site)
        form = DataSheetCopyForm(posted, sheet=sheet)
        if form.is_valid():
            copies = create_all([copy_of(sheet, engine=each) for each in form.chosen], user, "")
            done = gettext("The data sheet is copied. Engines that got it: %(count)s.")
            messages.success(request, done % {"count": len(copies)})
            return go_back(request, sheet.get_absolute_url())
    page = {
        "test": sheet,
        "form": form,
        "title": gettext("Copy the data sheet to other engines"),
        "cancel_url": return_url(request, sheet.get_absolute_url()),
    }
    return render_page(request, "emission_tests/copy.html", sheet, page)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), EmissionTest, pk, Role.ENGINEER)
    fallback = gettext("Pollutants that it gave will come from another test or from the tables.")
    return delete_record(request, record, consequences=[fallback])
