"""The checklist and the findings on the Report tab, and accepting a warning."""

from collections.abc import Hashable, Iterable
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext

from calculations.method.findings import Finding

from .._checklist.lacks import Target
from .._checklist.review import Item, Review
from .._previous import review_of
from ..access import get_record, lock, signed_in
from ..forms.filings import _AcceptanceForm
from ..models import ReportDetails, Role, Site
from ..snapshot import calculate_site
from ..wording._alike import gathered, likeness, place_of_all
from .editing import writing
from .findings import shown_findings
from .pages import chosen_year, render_page

_MOST_LINKS = 8


def shown_review(request: HttpRequest, review: Review, site_id: int, year: int) -> dict[str, Any]:
    """In the shape of `Review.as_text`, with links. Errors come first, accepted warnings last."""
    errors = (item.finding for item in review.findings if item.finding and item.is_error)
    warnings = sorted(
        (item for item in review.findings if not item.is_error),
        key=lambda item: bool(item.accepted),
    )
    return {
        "findings": [
            *(
                vars(each) | {"links": [(each.place, each.url)]}
                for each in shown_findings(request, errors, site_id, year)
            ),
            *_shown(request, warnings, site_id, year),
        ],
        "clauses": [
            vars(clause)
            | {"state": clause.state, "items": _shown(request, clause.items, site_id, year)}
            for clause in review.clauses
        ],
    }


def _shown(
    request: HttpRequest, items: Iterable[Item], site_id: int, year: int
) -> list[dict[str, Any]]:
    query = urlencode({"year": year, "next": f"{request.path}?year={year}"})
    accept_url = f"{reverse('warning-accept', args=[site_id])}?year={year}"

    def link(target: Target) -> tuple[str, str]:
        label = target.label or gettext("Fill in")
        if target.pk is None:  # in the reference data
            return label, reverse(target.route) if request.user.is_staff else ""
        anchor = f"#id_{target.field}" if target.field else ""
        return label, f"{reverse(target.route, args=[target.pk])}?{query}{anchor}"

    shown = []
    for alike in gathered(items, _likeness):
        item = alike[0]
        targets = item.lack.targets if item.lack else ()
        findings = shown_findings(request, _findings(alike), site_id, year)
        links = [*map(link, targets[:_MOST_LINKS]), *((f.place, f.url) for f in findings)]
        shown.append(
            item.as_text()
            | {
                "code": item.key.partition(":")[0],
                "links": links,
                "more": len(targets[_MOST_LINKS:]),
                "accept_url": f"{accept_url}&{urlencode({'key': item.key})}",
            }
        )
    return shown


def _likeness(item: Item) -> Hashable:
    same = likeness(item.finding)
    return same and (same, item.accepted and item.accepted.reason)


def _findings(items: Iterable[Item]) -> list[Finding]:
    return [item.finding for item in items if item.finding]


def accept(request: HttpRequest, pk: int) -> HttpResponse:
    """One reason covers all the warnings that are shown as one."""
    user, posted = signed_in(request), request.method == "POST"
    site = get_record(user, Site, pk, Role.ENGINEER)
    year = chosen_year(request, site)
    back = f"{reverse('filing', args=[pk])}?year={year}"
    with writing(request):
        if posted:
            lock(site)
        warnings = review_of(site, calculate_site(site, year)).warnings
        item = warnings.get(request.GET.get("key", ""))
        if item is None:
            messages.warning(
                request, gettext("That warning has changed or is gone. Nothing was saved.")
            )
            return redirect(back)
        alike = next(each for each in gathered(warnings.values(), _likeness) if item in each)
        keys = [each.key for each in alike]
        initial = {"reason": item.accepted.reason} if item.accepted else {}
        form = _AcceptanceForm(request.POST if posted else None, initial=initial)
        withdrawn = "withdraw" in request.POST
        if withdrawn or form.is_valid():
            details = site.reports.filter(year=year).first() or ReportDetails(site=site, year=year)
            others = warnings.keys() - set(keys)  # reasons that have lapsed are dropped
            details.accepted = [each for each in details.accepted if each["key"] in others]
            if not withdrawn:
                author = user.get_full_name() or user.get_username()
                details.accepted += [
                    {"key": k, "author": author, **form.cleaned_data} for k in keys
                ]
            details.save()
            messages.success(request, gettext("Saved."))
            return redirect(f"{back}#{'checklist' if item.lack else 'findings'}")
    context = {
        "form": form,
        "item": item,
        "place": place_of_all(_findings(alike)) if item.finding else item.place,
        "year": year,
        "title": gettext("Accept a warning"),
        "cancel_url": back,
    }
    return render_page(request, "filings/accept.html", site, context)
