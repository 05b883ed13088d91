"""A site's import and export tab, its downloads, and the upload of a site file."""

from dataclasses import replace
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext

from ..access import get_record, lock, signed_in
from ..downloads import download, plain_name
from ..exchange.reading import is_json
from ..exchange.refusal import RefusedError
from ..exchange.sheets import writing
from ..exchange.sheets.grid import shown
from ..exchange.site_file import SiteFile, read_site_file, write_site_file
from ..exchange.storing import site_file_of, store_site
from ..forms.exchange import SheetUploadForm, SiteFileForm
from ..models import Organisation, Role, SheetUpload, Site
from ..snapshot import load_plant
from .pages import render_page


def site_exchange(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    if request.method != "POST":
        return exchange_page(request, get_record(user, Site, pk), SheetUploadForm())
    site = get_record(user, Site, pk, Role.ENGINEER)
    form = SheetUploadForm(request.POST, request.FILES)
    if _keep_upload(request, site, form):
        return redirect("sheet-preview", site.pk)
    return exchange_page(request, site, form)


def organisation_import(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = get_record(signed_in(request), Organisation, pk, Role.ENGINEER)
    is_posted = request.method == "POST"
    form = SheetUploadForm(request.POST, request.FILES) if is_posted else SheetUploadForm()
    if is_posted and _keep_upload(request, organisation, form):
        return redirect("organisation-preview", pk)
    context = _upload_context(request, organisation, form, "organisation-preview")
    context["organisation"] = organisation
    return render_page(request, "exchange/organisation.html", organisation, context)


def _keep_upload(request: HttpRequest, target: Site | Organisation, form: SheetUploadForm) -> bool:
    content = form.cleaned_data["file"].read() if form.is_valid() else b""
    if content and is_json(content):
        message = gettext("This looks like a site file. Use “Add a site from a file”.")
        form.add_error("file", message)
    if form.errors:
        return False
    whose = {
        "user": signed_in(request),
        "site" if isinstance(target, Site) else "organisation": target,
    }
    with transaction.atomic():
        lock(target)
        SheetUpload.objects.filter(**whose).delete()
        SheetUpload.objects.create(
            **whose,
            name=shown(form.cleaned_data["file"].name, 200),
            content=content,
            expires=timezone.now() + SheetUpload.KEPT_FOR,
        )
    return True


def _upload_context(
    request: HttpRequest, target: Site | Organisation, form: SheetUploadForm, preview_route: str
) -> dict[str, Any]:
    waiting = SheetUpload.current(signed_in(request), target).filter(imported=False)
    return {
        "form": form,
        "waiting": waiting.values_list("name", flat=True).first(),
        "preview_url": reverse(preview_route, args=[target.pk]),
        "most_mb": settings.MAX_UPLOAD_BYTES // 2**20,
    }


def exchange_page(
    request: HttpRequest, site: Site, form: SheetUploadForm, too_large: bool = False
) -> HttpResponse:
    context = _upload_context(request, site, form, "sheet-preview") | {
        "has_files": site.attachments.exists() or hasattr(site, "plan"),
        "too_large": too_large,
    }
    return render_page(request, "exchange/site.html", site, context)


def _download(content: bytes, name: str, suffix: str) -> FileResponse:
    return download(content, (plain_name(name) or "site") + suffix)


def sheet_template(request: HttpRequest) -> FileResponse:
    name = gettext("Engines and fuel template")
    return _download(writing.write_sheet(), name, ".xlsx")


def sheet_export(request: HttpRequest, pk: int) -> FileResponse:
    site = get_record(signed_in(request), Site, pk)
    content = writing.write_sheet(load_plant(site))
    return _download(content, site.name, ".xlsx")


def site_file_download(request: HttpRequest, pk: int) -> HttpResponseBase:
    site = get_record(signed_in(request), Site, pk)
    if request.GET.get("attachments") == "no":
        site_file = SiteFile(replace(load_plant(site), attachments=(), plan=None))
    else:
        site_file = site_file_of(site)
    content = write_site_file(site_file)
    if site_file.files and len(content) > settings.MAX_UPLOAD_BYTES:
        return exchange_page(request, site, SheetUploadForm(), too_large=True)
    return _download(content, site.name, ".site.json")


def site_file_upload(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if request.method != "POST":
        form = SiteFileForm(user, initial={"organisation": request.GET.get("organisation")})
        return render(request, "exchange/site_file.html", {"form": form})
    form = SiteFileForm(user, request.POST, request.FILES)
    refusals: list[str] = []
    try:
        if form.is_valid():
            site = _store(request, form)
            messages.success(request, gettext("The site is added."))
            return redirect(site)
    except RefusedError as error:
        refusals = error.messages
    return render(request, "exchange/site_file.html", {"form": form, "refusals": refusals})


def _store(request: HttpRequest, form: SiteFileForm) -> Site:
    content = form.cleaned_data["file"].read()
    if not is_json(content):
        raise RefusedError(
            gettext(
                "This is not a site file. To import a spreadsheet, "
                "add a site and open its “Import and export” tab."
            )
        )
    site_file = read_site_file(content)
    with transaction.atomic():
        if organisation := form.cleaned_data["organisation"]:
            lock(organisation)
        return store_site(site_file, signed_in(request), organisation, "site-file")
