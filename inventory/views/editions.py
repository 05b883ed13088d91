"""What another edition of the factor tables would change for a site."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext

from calculations.method.site import calculate
from calculations.snapshot import load_reference

from ..access import get_record, lock, signed_in
from ..forms.sites import usable_editions
from ..models import Role, Site
from ..snapshot import calculate_site
from ._past import Past
from .comparison import compare_totals, masses_of
from .findings import doubts
from .pages import chosen_year, go_back, render_page


def compare_editions(request: HttpRequest, pk: int) -> HttpResponse:
    posted = request.method == "POST"
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER if posted else Role.VIEWER)
    year = chosen_year(request, site)
    now = calculate_site(site, year)
    others = [each for each in usable_editions() if each.name != now.reference.edition.name]
    asked = (request.POST if posted else request.GET).get("edition")
    other = next((each for each in others if str(each.pk) == asked), None)
    past = Past()
    if posted and other:
        with transaction.atomic():
            lock(site)
            with past.kept(request, [pk]):
                stored = Site.objects.get(pk=pk)
                stored.edition = other
                stored.save()
    if posted and other and not past.years:
        messages.success(request, gettext("The site now uses %(name)s.") % {"name": other.name})
        return go_back(request, site.get_absolute_url())
    other = other or next(iter(others), None)
    context = {"year": year, "current": now.reference.edition, "others": others, "other": other}
    context |= {"past": past, **doubts(request, now.findings, pk, year)}
    if other:
        then = calculate(now.plant, load_reference(other.name), year)
        context["comparison"] = compare_totals(masses_of(now), masses_of(then), now.reference)
        context["regrouped"] = [
            (old.engine, old.group.group, new.group.group)
            for old, new in zip(now.engines, then.engines, strict=True)
            if old.group.group != new.group.group
        ]
    return render_page(request, "sites/editions.html", site, context)
