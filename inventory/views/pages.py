"""What every page about a record shares: its place, the user's role and the chosen year."""

import re
from collections.abc import Mapping
from typing import Any

from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.text import capfirst

from calculations.fields import FIRST_YEAR, LAST_YEAR
from calculations.history import value_text

from ..access import role_in, signed_in, site_of
from ..models import FuelRecord, Role, Site
from ..models.base import Owned

_YEARS_OFFERED = 10


def asked_year(request: HttpRequest) -> int | None:
    text = request.GET.get("year", "")
    is_year = re.fullmatch(r"[0-9]{4}", text) and FIRST_YEAR <= int(text) <= LAST_YEAR
    return int(text) if is_year else None


def reporting_year() -> int:
    """Inventories and returns are made for the year that has ended."""
    return timezone.localdate().year - 1


def chosen_year(request: HttpRequest, site: Site) -> int:
    """The year in the address, else the site's latest year with fuel, else last year."""
    if year := asked_year(request):
        return year
    latest = FuelRecord.objects.filter(engine__site=site).aggregate(year=Max("year"))["year"]
    return latest or reporting_year()


def year_choices(year: int) -> list[int]:
    this_year = reporting_year() + 1
    around = range(max(year - 2, FIRST_YEAR), min(year + 1, LAST_YEAR) + 1)
    return sorted({*around, *range(this_year - _YEARS_OFFERED, this_year + 2)}, reverse=True)


def render_page(
    request: HttpRequest,
    template: str,
    record: Owned,
    context: Mapping[str, Any],
    status: int = 200,
) -> HttpResponse:
    """Adds `trail`, `can_edit`, `is_owner` and, within a site, `site`, `year` and `years`."""
    trail = [each for each in (*record.lineage, record) if each.pk]
    role = role_in(signed_in(request), record) if trail else Role.OWNER
    shared: dict[str, Any] = {
        "trail": trail,
        "can_edit": role >= Role.ENGINEER,
        "is_owner": role >= Role.OWNER,
    }
    site = site_of(record)
    if site and site.pk:
        year = context.get("year") or chosen_year(request, site)
        shared |= {"site": site, "year": year, "years": year_choices(year)}
    return render(request, template, shared | dict(context), status=status)


def return_url(request: HttpRequest, default: str) -> str:
    """Where the user came from (`?next=`), else `default` in the year being looked at."""
    asked = request.GET.get("next", "")
    if asked.startswith("/") and url_has_allowed_host_and_scheme(asked, allowed_hosts=None):
        return asked
    year = asked_year(request)
    return f"{default}?year={year}" if year and "?" not in default else default


def go_back(request: HttpRequest, default: str) -> HttpResponse:
    return redirect(return_url(request, default))


def record_facts(record: Owned) -> list[tuple[str, str]]:
    """Labels and values of the record's filled fields."""
    facts = []
    for field in record._meta.concrete_fields:
        value = getattr(record, field.name)
        if field.editable and field.name not in ("id", record.PARENT) and value not in (None, ""):
            shown = dict(field.flatchoices).get(value, value) if field.choices else value
            if shown is not False:
                facts.append((capfirst(str(field.verbose_name)), value_text(shown)))
    return facts
