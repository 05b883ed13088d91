from functools import cache

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from calculations.method._carbon import co2_t
from calculations.method.plant import number_order
from calculations.method.site import calculate
from calculations.method.totals import annual_total, known_sum, total
from calculations.snapshot import load_reference

from .._yearly.filed import YearOfSites, filings
from .._yearly.overview import Overview
from .._yearly.papers import papers_of
from .._yearly.sites import load_sites, sites_of
from ..access import get_record, signed_in
from ..filings._recalculation import corrections_to
from ..forms.organisations import OrganisationForm
from ..models import Organisation, Role
from ..snapshot import load_plants
from .editing import copy_of, delete_record, edit_record
from .home import site_states, year_for
from .lists import listing
from .pages import record_facts, render_page, year_choices

_SITES_AT_A_TIME = 50


@require_safe
def organisations(request: HttpRequest) -> HttpResponse:
    memberships = signed_in(request).memberships.select_related("organisation")
    found = listing(
        request,
        memberships.annotate(site_count=Count("organisation__sites")),
        lambda m: f"{m.organisation.name} {m.organisation.short_name} {m.organisation.inn}",
        {
            "name": lambda membership: number_order(str(membership.organisation)),
            "inn": lambda membership: membership.organisation.inn,
            "sites": lambda membership: membership.site_count,
            "role": lambda membership: membership.role,
        },
    )
    return render(request, "organisations/list.html", {"listing": found})


@require_safe
def organisation(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Organisation, pk)
    context = site_states(request, record.sites.all())
    found, year, today = context["listing"], context["year"], timezone.localdate()
    sites = sites_of({state.uid: state.result for state in found.page if state.result})
    # Calculating more than a page of sites takes too long to do unasked.
    is_whole = found.total <= found.page.paginator.per_page or "all" in request.GET
    if is_whole and len(sites) < found.total:
        sites = load_sites(record.sites.all(), year)
    overview = Overview(sites, filings(pk, year, papers_of(sites), is_whole=is_whole), year)
    for state in found.page:
        if own := overview.sites.get(str(state.uid)):
            state.yearly = own
            state.deadline = own.next_deadline(today, state.correction and state.correction.due)
    shown = [state.pk for state in found.page]
    checked = record.sites.values_list("pk", flat=True) if is_whole else shown
    year_before = YearOfSites(pk, checked, year - 1)
    context |= {
        "organisation": record,
        "overview": overview if is_whole else None,
        "today": today,
        "amend_before": year_before.amendment_notice(),
        "last_years_dues": year_before.dues(today),
        "facts": record_facts(record),
    }
    return render_page(request, "organisations/page.html", record, context)


@require_safe
def organisation_reports(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Organisation, pk)
    reports = list(record.issued_reports.all())
    if only_corrected := "corrected" in request.GET:
        standing = {(each.site_uid, each.year): each for each in reversed(reports)}
        reports = [report for report in standing.values() if corrections_to(report)]
    found = listing(
        request,
        reports,
        lambda report: f"{report.number} {report.site_name} {report.author} {report.reason}",
        {
            "newest": lambda report: -report.pk,
            "site": lambda report: number_order(report.site_name),
            "year": lambda report: report.year,
        },
    )
    context = {
        "organisation": record,
        "listing": found,
        "reports": found.page,
        "only_corrected": only_corrected,
    }
    return render_page(request, "organisations/reports.html", record, context)


@require_safe
def organisation_totals(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Organisation, pk)
    year = year_for(request, record.sites.all())
    reference = cache(load_reference)
    ids = list(record.sites.values_list("pk", flat=True))
    sites, parts, carbon = [], [], []
    for start in range(0, len(ids), _SITES_AT_A_TIME):
        for plant in load_plants(ids[start : start + _SITES_AT_A_TIME], year=year).values():
            result = calculate(plant, reference(plant.site.edition), year)
            parts.append(("", result.totals))
            carbon.append(co2_t(result))
            t_yr = annual_total(result.totals)
            sites.append((plant.site, t_yr, result.complete, len(result.annual_findings)))
    totals = total(parts, {})
    sites.sort(key=lambda row: -(row[1] or 0))
    context = {
        "organisation": record,
        "year": year,
        "years": year_choices(year),
        "totals": [(reference("").substances[code], mass.t_yr) for code, mass in totals.items()],
        "grand_total": annual_total(totals),
        "co2_t": known_sum(carbon),
        "incomplete": sum(not complete for _, _, complete, _ in sites),
        "sites": Paginator(sites, 50).get_page(request.GET.get("page")),
    }
    return render_page(request, "organisations/totals.html", record, context)


def add_organisation(request: HttpRequest) -> HttpResponse:
    return _create(request, Organisation())


def copy_organisation(request: HttpRequest, pk: int) -> HttpResponse:
    """The requisites only: sites are copied one by one, and members are not."""
    original = get_record(signed_in(request), Organisation, pk, Role.ENGINEER)
    name = gettext("%(name)s (copy)") % {"name": original.name}
    return _create(request, copy_of(original, name=name, short_name=""))


def _create(request: HttpRequest, new: Organisation) -> HttpResponse:
    def make_owner(saved: Organisation) -> str | None:
        saved.memberships.create(user=signed_in(request), role=Role.OWNER)
        return reverse("organisation-import", args=[saved.pk]) if "import" in request.GET else None

    title = gettext("New organisation")
    return edit_record(request, OrganisationForm, new, title, after_save=make_owner)


def edit_organisation(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Organisation, pk, Role.ENGINEER)
    return edit_record(request, OrganisationForm, record, gettext("Organisation"))


def delete_organisation(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Organisation, pk, Role.OWNER)

    def refusal() -> str:
        if record.issued_reports.exists():
            return gettext("The organisation has issued reports, which are kept for good.")
        if record.filed_forms.exists():
            return gettext("The organisation has filed forms, which are kept for good.")
        return ""

    return delete_record(request, record, refusal=refusal, back=reverse("organisations"))
