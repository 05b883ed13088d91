from dataclasses import replace

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from ..access import get_record, lock, signed_in
from ..exchange.storing import site_file_of, store_site
from ..forms.sites import NewSiteForm, SiteForm
from ..models import IssuedReport, Organisation, Role, Site
from .editing import delete_record, edit_record
from .pages import record_facts, render_page, return_url


def add_site(request: HttpRequest) -> HttpResponse:
    asked = request.GET.get("organisation")
    form = _new_site_form(request, {"organisation": asked} if asked else {})
    if form.is_valid():
        with transaction.atomic():
            site = _organisation(request, form).sites.create(name=form.cleaned_data["name"])
        return redirect("engine-add", site.pk)
    context = {
        "form": form,
        "title": gettext("New site"),
        "submit": gettext("Continue"),
        "cancel_url": return_url(request, reverse("home")),
    }
    return render(request, "sites/new.html", context)


def copy_site(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    site = get_record(user, Site, pk, Role.ENGINEER)
    name = gettext("%(name)s (copy)") % {"name": site.name}
    form = _new_site_form(request, {"name": name, "organisation": site.organisation_id})
    if form.is_valid():
        with transaction.atomic():
            lock(site)
            original = site_file_of(site)
            renamed = replace(original.plant.site, name=form.cleaned_data["name"])
            # Copied payments would count twice in a declaration.
            copied = replace(original, plant=replace(original.plant, site=renamed, yearly=()))
            copy = store_site(copied, user, _organisation(request, form), via="copy")
        messages.success(
            request,
            gettext("The site is copied without its issued reports, payments and measures."),
        )
        return redirect(copy)
    context = {
        "form": form,
        "title": gettext("Copy the site"),
        "cancel_url": site.get_absolute_url(),
    }
    return render_page(request, "forms/record.html", site, context)


def _new_site_form(request: HttpRequest, initial: dict[str, object]) -> NewSiteForm:
    data = request.POST if request.method == "POST" else None
    return NewSiteForm(signed_in(request), data, initial=initial)


def _organisation(request: HttpRequest, form: NewSiteForm) -> Organisation:
    organisation: Organisation | None = form.cleaned_data.get("organisation")
    if organisation is None:
        organisation = Organisation.objects.create(name=form.cleaned_data["organisation_name"])
        organisation.memberships.create(user=signed_in(request), role=Role.OWNER)
    return organisation


@require_safe
def site_overview(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    return render_page(request, "sites/overview.html", site, {"facts": record_facts(site)})


def edit_site(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    return edit_record(request, SiteForm, site, gettext("Site details"))


def delete_site(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    kept = gettext("Its issued reports are kept, on the organisation's page.")
    issued = IssuedReport.objects.filter(site_uid=site.uid).exists()
    return delete_record(request, site, consequences=[kept] if issued else [])
