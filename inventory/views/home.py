"""Every site's state for a year."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from calculations.method._months import is_up_to_date
from calculations.method.findings import Finding
from calculations.method.plant import number_order
from calculations.method.results import SiteResult
from calculations.method.service import in_service
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from .._checklist.review import acceptances, key_of
from ..access import permitted, signed_in
from ..filings.corrections import CorrectionNotice, _correction_notices, _judged_until
from ..models import Engine, FuelRecord, IssuedReport, Site
from ..snapshot import load_plants
from .lists import listing
from .pages import asked_year, reporting_year, year_choices

_FUEL_MISSING = ("missing-fuel", "fuel-part-year")
_KNOWN_AT_THE_YEARS_END = ("missing-fuel", "missing-source-figures")
_SITES_PER_PAGE = 25


@dataclass
class SiteState:
    pk: int
    uid: UUID
    name: str
    code: str
    town: str
    organisation_id: int
    organisation_name: str
    organisation_short_name: str
    revision: int = 0
    report_id: int = 0
    engines: int = 0
    fuel_missing: int = 0
    errors: int = 0
    warnings: int = 0
    report_year: int = 0  # of the standing inventory, which `revision` and `report_id` are of
    correction: CorrectionNotice | None = None
    result: SiteResult | None = None
    awaited: int = 0  # figures of the running year that cannot be known yet
    logs_up_to_date: int = 0
    is_fuel_late: bool = False

    @property
    def organisation(self) -> str:
        return self.organisation_short_name or self.organisation_name


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    context = site_states(request, permitted(signed_in(request), Site))
    return render(request, "sites/home.html", context | {"with_organisation": True})


def year_for(request: HttpRequest, sites: QuerySet[Site]) -> int:
    """The year in the address, else last year, until any of the sites has this year's fuel."""
    if year := asked_year(request):
        return year
    this_year = reporting_year() + 1
    begun = FuelRecord.objects.filter(year=this_year, engine__site__in=sites).exists()
    return this_year if begun else reporting_year()


def site_states(request: HttpRequest, sites: QuerySet[Site]) -> dict[str, Any]:
    """Only the sites of the page being shown are checked."""
    year = year_for(request, sites)
    organisation = ("organisation", "organisation__name", "organisation__short_name")
    rows = sites.values_list("pk", "uid", "name", "code", "town", *organisation)
    states = {row[1]: SiteState(*row) for row in rows}
    last_year = _judged_until(year)
    issued = IssuedReport.objects.filter(year__lte=last_year, site_uid__in=sites.values("uid"))
    for uid, *report in issued.order_by("year", "revision").values_list(
        "site_uid", "pk", "year", "revision"
    ):
        if state := states.get(uid):
            state.report_id, state.report_year, state.revision = report
    without_fuel = cache(lambda: _engines_without_fuel(sites, year))
    found = listing(
        request,
        states.values(),
        lambda s: f"{s.name} {s.code} {s.town} {s.organisation_name} {s.organisation_short_name}",
        {
            "name": lambda state: number_order(state.name),
            "organisation": lambda state: number_order(state.organisation),
            "fuel": lambda state: -without_fuel()[state.pk],
            "issued": lambda state: (state.report_year, state.revision),
        },
        _SITES_PER_PAGE,
    )
    _check(list(found.page), year, last_year)
    return {"listing": found, "year": year, "years": year_choices(year)}


def _engines_without_fuel(sites: QuerySet[Site], year: int) -> Counter[int]:
    fuel = FuelRecord.objects.filter(engine=OuterRef("pk"), year=year)
    engines = Engine.objects.filter(~Exists(fuel), site__in=sites)
    rows = engines.values_list("site", "commissioned", "retired")
    return Counter(site for site, first, last in rows if in_service(first, last, year))


def _is_awaited(finding: Finding, year: int) -> bool:
    """It asks only for figures of a month, a quarter or a year that has not ended."""
    today = timezone.localdate()
    if year < today.year:
        return False
    if finding.code == "fuel-part-year" and finding.engine:
        return is_up_to_date(finding.engine, year, today)
    return finding.code in _KNOWN_AT_THE_YEARS_END


def _check(states: Sequence[SiteState], year: int, last_year: int) -> None:
    plants = load_plants([state.pk for state in states], year=year)
    reference = cache(load_reference)
    results = {}
    for state in states:
        if plant := plants.get(state.pk):
            result = results[state.pk] = calculate(plant, reference(plant.site.edition), year)
            awaited: list[Finding] = []
            findings: list[Finding] = []
            for finding in result.findings:
                (awaited if _is_awaited(finding, year) else findings).append(finding)
            state.result, state.awaited = result, len(awaited)
            state.engines = len(result.engines)
            state.logs_up_to_date = sum(finding.code == "fuel-part-year" for finding in awaited)
            lacking = sum(finding.code in _FUEL_MISSING for finding in result.findings)
            state.fuel_missing = lacking - state.logs_up_to_date
            state.is_fuel_late = any(finding.code in _FUEL_MISSING for finding in findings)
            state.errors = sum(finding.level == "error" for finding in findings)
            accepted = acceptances(result)
            warnings = [finding for finding in findings if finding.level != "error"]
            state.warnings = sum(not accepted or key_of(each) not in accepted for each in warnings)
    standing = {state.pk: state.report_id for state in states if state.report_id}
    notices = _correction_notices(standing, last_year, reference, results)
    for state in states:
        state.correction = notices.get(state.pk)
