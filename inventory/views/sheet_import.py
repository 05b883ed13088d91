"""The preview of an uploaded spreadsheet, and its confirmation."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext

from calculations.method.plant import Plant
from calculations.snapshot import load_reference

from ..access import get_record, lock, signed_in
from ..exchange.refusal import RefusedError
from ..exchange.sheets.applying import apply_plan
from ..exchange.sheets.columns import COLUMNS
from ..exchange.sheets.formats import read_sheets
from ..exchange.sheets.grid import Sheet
from ..exchange.sheets.planning import Plan, plan_import
from ..exchange.sheets.preview import fingerprint, preview
from ..forms.exchange import ChoicesForm
from ..models import Role, SheetUpload, Site
from ..snapshot import load_plant
from .pages import render_page


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large sheet's objects all live to the end, and sweeping them is a tenth of the work."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_collector_paused()
def sheet_preview(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    site = get_record(user, Site, pk, Role.ENGINEER)
    upload = SheetUpload.current(user, site).first()
    if upload is None or upload.imported:
        return _nothing_to_import(request, site, upload)
    is_this_file = request.POST.get("upload") == str(upload.pk)
    action = request.POST.get("action") if is_this_file else None
    if request.method == "POST" and not is_this_file:
        messages.warning(request, gettext("You have since uploaded another file. Here it is."))
    if action == "cancel":
        upload.delete()
        return redirect("site-exchange", site.pk)
    form = ChoicesForm(request.POST if is_this_file else None)
    try:
        sheets = read_sheets(bytes(upload.content))
        if action == "confirm" and (done := _confirm(request, site, upload, sheets, form)):
            return done
        plant, plan = _plan(site, sheets, form)
    except RefusedError as error:
        upload.delete()
        messages.error(request, f"{upload.name}: {' '.join(error.messages)}")
        return redirect("site-exchange", site.pk)
    context = {"upload": upload, "sheets": sheets, **_describe(plant, plan, form)}
    return render_page(request, "exchange/preview.html", site, context)


def _nothing_to_import(
    request: HttpRequest, site: Site, upload: SheetUpload | None
) -> HttpResponse:
    if upload:
        messages.info(request, gettext("“%(name)s” is already imported.") % {"name": upload.name})
        return redirect(site)
    messages.warning(request, gettext("The preview has expired. Upload the file again."))
    return redirect("site-exchange", site.pk)


def _plan(site: Site, sheets: list[Sheet], form: ChoicesForm) -> tuple[Plant, Plan]:
    plant = load_plant(site)
    return plant, plan_import(sheets, plant, load_reference(plant.site.edition), form.choices())


def _seen(plant: Plant, plan: Plan) -> dict[str, str]:
    """What the engineer was shown, to be sent back with the confirmation."""
    return {
        "site_seen": fingerprint(plant.stacks, plant.run_groups, plant.engines),
        "plan_seen": fingerprint([change.new for change in plan.changes]),
    }


@transaction.atomic
def _confirm(
    request: HttpRequest, site: Site, upload: SheetUpload, sheets: list[Sheet], form: ChoicesForm
) -> HttpResponse | None:
    """None if the preview must be shown again."""
    lock(site)
    stored = SheetUpload.objects.filter(pk=upload.pk)
    if not stored.filter(imported=False).exists():  # another click got the lock first
        return _nothing_to_import(request, site, stored.first())
    plant, plan = _plan(site, sheets, form)
    seen = _seen(plant, plan)
    if request.POST.get("site_seen") != seen["site_seen"]:
        reason = gettext("Nothing was imported: the site has changed since the preview.")
    elif (
        request.POST.get("plan_seen") != seen["plan_seen"]
        or plan.remarks.error_count
        or form.errors
    ):
        reason = gettext("Nothing was imported: your choices have changed since the preview.")
    else:
        apply_plan(plan, site, signed_in(request))
        stored.update(imported=True, content=b"")
        counts = {
            "name": upload.name,
            "added": sum(change.old is None for change in plan.changes),
            "changed": sum(bool(change.changed_fields) for change in plan.changes),
        }
        message = gettext("“%(name)s” is imported. Records added: %(added)s, changed: %(changed)s.")
        messages.success(request, message % counts)
        return redirect(site)
    messages.warning(request, reason + " " + gettext("Look it over again, then confirm."))
    return None


def _describe(plant: Plant, plan: Plan, form: ChoicesForm) -> dict[str, Any]:
    remarks = plan.remarks
    asked = [
        form[name] for name in form.QUESTIONS if name in remarks.questions or form[name].value()
    ]
    columns = [
        (place, form.errors.get(f"year-{place.index}"), form.data.get(f"year-{place.index}"))
        for place in plan.layout.columns
    ]
    return {
        "layout": plan.layout,
        "columns": columns,
        "meanings": COLUMNS.values(),
        "questions": asked,
        "must_choose_sheet": "sheet" in remarks.questions,
        "errors": remarks.gathered_errors(),
        "error_count": remarks.error_count + len(form.errors),
        "notices": list(remarks.notices()),
        "preview": None if remarks.error_count or form.errors else preview(plan, plant),
        "seen": _seen(plant, plan),
    }
