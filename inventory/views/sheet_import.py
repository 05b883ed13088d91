"""The preview of an uploaded spreadsheet, and its confirmation: for a site or an organisation."""

import gc
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext

from calculations.method.plant import YearData
from calculations.snapshot import load_reference

from .._yearly.filed import YearOfSites
from ..access import get_record, lock, signed_in
from ..downloads import download
from ..exchange.refusal import RefusedError
from ..exchange.sheets._answers import write_answers
from ..exchange.sheets._packing import pack, unpack
from ..exchange.sheets._workbook import WorkbookPlan, plan_workbook
from ..exchange.sheets.applying import VIA, apply_plan
from ..exchange.sheets.formats import read_sheets
from ..exchange.sheets.grid import Sheet
from ..exchange.sheets.preview import fingerprint
from ..exchange.storing import create_all, unsaved
from ..forms.exchange import ChoicesForm
from ..models import Organisation, Role, SheetUpload, Site
from ..models.sheet_uploads import SheetAnswers
from ..snapshot import load_plants
from ._past import Past
from ._sheet_page import describe
from .pages import render_page

_Target = Site | Organisation


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large sheet's objects all live to the end, and sweeping them is a tenth of the work."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def sheet_preview(request: HttpRequest, pk: int) -> HttpResponseBase:
    return _preview(request, get_record(signed_in(request), Site, pk, Role.ENGINEER))


def organisation_preview(request: HttpRequest, pk: int) -> HttpResponseBase:
    return _preview(request, get_record(signed_in(request), Organisation, pk, Role.ENGINEER))


def _back_to_upload(target: _Target) -> HttpResponse:
    return redirect(
        "site-exchange" if isinstance(target, Site) else "organisation-import", target.pk
    )


def _organisation_of(target: _Target) -> Organisation:
    return target.organisation if isinstance(target, Site) else target


@_collector_paused()
def _preview(request: HttpRequest, target: _Target) -> HttpResponseBase:
    upload = SheetUpload.current(signed_in(request), target).first()
    if upload is None or upload.imported:
        return _nothing_to_import(request, target, upload)
    is_this_file = request.POST.get("upload") == str(upload.pk)
    action = request.POST.get("action") if is_this_file else None
    if request.method == "POST" and not is_this_file:
        messages.warning(request, gettext("You have since uploaded another file. Here it is."))
    if action == "cancel":
        upload.delete()
        return _back_to_upload(target)
    form = ChoicesForm(request.POST if is_this_file else None)
    past = Past()
    try:
        sheets = _sheets_of(upload)
        if action == "confirm" and (done := _confirm(request, target, upload, sheets, form, past)):
            return done
        plan = _plan(target, upload, sheets, form)
    except RefusedError as error:
        upload.delete()
        messages.error(request, f"{upload.name}: {' '.join(error.messages)}")
        return _back_to_upload(target)
    if action == "answers":
        return download(write_answers(plan.remembered), "answers.json")
    context = {"upload": upload, "sheets": sheets, "target": target, "seen": _seen(plan)}
    context |= {"by_site": isinstance(target, Organisation), "past": past}
    return render_page(request, "exchange/preview.html", target, context | describe(plan, form))


def _sheets_of(upload: SheetUpload) -> list[Sheet]:
    if upload.cells:
        return unpack(bytes(upload.cells))
    sheets = read_sheets(bytes(upload.content))
    if cells := pack(sheets):
        SheetUpload.objects.filter(pk=upload.pk, imported=False).update(cells=cells, content=b"")
    return sheets


def _nothing_to_import(
    request: HttpRequest, target: _Target, upload: SheetUpload | None
) -> HttpResponse:
    if upload:
        messages.info(request, gettext("“%(name)s” is already imported.") % {"name": upload.name})
        return redirect(target)
    messages.warning(request, gettext("The preview has expired. Upload the file again."))
    return _back_to_upload(target)


def _plan(
    target: _Target, upload: SheetUpload, sheets: list[Sheet], form: ChoicesForm
) -> WorkbookPlan:
    site_ids = (
        [target.pk] if isinstance(target, Site) else target.sites.values_list("pk", flat=True)
    )
    plants = sorted(load_plants(list(site_ids)).values(), key=lambda plant: plant.site.name)
    remembered = SheetAnswers.of(_organisation_of(target))
    choices = replace(form.choices(), remembered=remembered, file_name=upload.name)
    return plan_workbook(
        sheets, plants, cache(load_reference), choices, isinstance(target, Organisation)
    )


def _seen(plan: WorkbookPlan) -> dict[str, str]:
    """What the engineer was shown, to be sent back with the confirmation."""
    before = [each.before for each in plan.destinations]
    changes = [[change.new for change in each.plan.changes] for each in plan.destinations]
    return {
        "site_seen": fingerprint([(p.site.id, p.stacks, p.run_groups, p.engines) for p in before]),
        "plan_seen": fingerprint([p.site.name if p.site.id else p.site for p in before], changes),
    }


def _sites_with_edits(plan: WorkbookPlan) -> list[int]:
    """Those where a value that holds for every year would change. Fuel is one year's alone."""
    return [
        each.before.site.id
        for each in plan.destinations
        if each.before.site.id
        and any(c.changed_fields and not isinstance(c.new, YearData) for c in each.plan.changes)
    ]


def _after_import(request: HttpRequest, target: _Target, plan: WorkbookPlan) -> HttpResponse:
    """Opens the year whose fuel came in, and says if that year's filed forms no longer hold."""
    sites_by_year = defaultdict(set)
    for each in plan.destinations:
        for change in each.plan.changes:
            if isinstance(change.new, YearData) and (change.old is None or change.changed_fields):
                sites_by_year[change.new.year].add(each.before.site.id or 0)
    for year, ids in sorted(sites_by_year.items()):
        if notice := YearOfSites(_organisation_of(target).pk, ids, year).amendment_notice():
            messages.warning(request, notice)
    if len(sites_by_year) == 1:
        return redirect(f"{target.get_absolute_url()}?year={min(sites_by_year)}")
    return redirect(target)


@transaction.atomic
def _confirm(
    request: HttpRequest,
    target: _Target,
    upload: SheetUpload,
    sheets: list[Sheet],
    form: ChoicesForm,
    past: Past,
) -> HttpResponse | None:
    """None if the preview must be shown again."""
    lock(target)
    sites = (
        [target] if isinstance(target, Site) else target.sites.select_for_update().order_by("pk")
    )
    by_id = {site.pk: site for site in sites}
    stored = SheetUpload.objects.filter(pk=upload.pk)
    if not stored.filter(imported=False).exists():  # another click got the lock first
        return _nothing_to_import(request, target, stored.first())
    plan = _plan(target, upload, sheets, form)
    seen = _seen(plan)
    is_sound = not (plan.error_count or form.errors)
    if is_sound and request.POST.get("site_seen") != seen["site_seen"]:
        reason = gettext("Nothing was imported: the site has changed since the preview.")
    elif not is_sound or request.POST.get("plan_seen") != seen["plan_seen"]:
        reason = gettext("Nothing was imported: your choices have changed since the preview.")
    else:
        user, organisation = signed_in(request), _organisation_of(target)
        with past.kept(request, _sites_with_edits(plan), via=VIA):
            for each in plan.destinations:
                site = by_id.get(each.before.site.id or 0)
                if site is None:
                    new = unsaved(each.before.site, organisation=organisation)
                    [site] = create_all([new], user, VIA)
                apply_plan(each.plan, site, user)
        if past.years:
            return None
        SheetAnswers.remember(organisation, plan.remembered)
        stored.update(imported=True, content=b"", cells=b"")
        changes = [change for each in plan.destinations for change in each.plan.changes]
        counts = {
            "name": upload.name,
            "added": sum(change.old is None for change in changes),
            "changed": sum(bool(change.changed_fields) for change in changes),
        }
        message = gettext("“%(name)s” is imported. Records added: %(added)s, changed: %(changed)s.")
        messages.success(request, message % counts)
        return _after_import(request, target, plan)
    messages.warning(request, reason + " " + gettext("Look it over again, then confirm."))
    return None
