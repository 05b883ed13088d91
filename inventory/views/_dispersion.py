"""The dispersion's page, its one form, and what its map asks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from calculations import dispersion
from calculations.method.findings import Finding
from calculations.snapshot import load_reference

from ..access import get_record, lock, signed_in
from ..exchange._climate import store_climate
from ..forms._climate import ClimateForm
from ..forms._trial import TrialForm, trial_query
from ..models import Role, Site
from ..models.base import MOST_COORDINATE_M
from ..reports._dispersion import results as tables
from ..snapshot import calculate_site, load_plant
from ..wording import _dispersion as words
from ..wording._advice import engines_counted, options
from ._isolines import map_state
from .editing import writing
from .findings import _EDIT_ROUTES, ShownFinding, doubts, shown_findings
from .pages import chosen_year, go_back, render_page, return_url

_NOTABLE_SHARE, _FEWEST_ROWS = 0.1, 5  # the other rows are folded
_MOST_ADVISED_AT_ONCE = 40  # sources; more take seconds, and wait to be asked
_MOST_PLUMES_SHOWN = 60
_MOST_STEPS_SHOWN = 200


@require_safe
def verdict(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, site)
    case = dispersion.prepare(calculate_site(site, year))
    page: dict[str, Any] = {"year": year, "caveat": words.caveat(), "case": case}
    if case.errors:
        page["findings"] = _shown(request, case.findings, pk, year)
        return render_page(request, "dispersion/tab.html", site, page)
    assessment = dispersion.assess(case)
    failing = [assessment.checks[index] for index in assessment.failing]
    is_slow = len(case.sources) > _MOST_ADVISED_AT_ONCE and "advice" not in request.GET
    if failing and not is_slow:
        page |= _advice(assessment)
    leading = [source for each in assessment.verdicts for source, _ in each.sources[:3]]
    nearest = sorted(assessment.verdicts, key=lambda each: each.total)[-1:]
    cut = [code for check in (*failing, *(r.check for r in nearest)) for code in check.limits_mg_m3]
    form = TrialForm(case, request.GET, leading, cut)
    rows = _rows(assessment, pk)
    notable = max(sum(row["reading"].total >= _NOTABLE_SHARE for row in rows), _FEWEST_ROWS)
    page |= {
        "assessment": assessment,
        "headline": words.headline(assessment),
        "engines_counted": engines_counted(case),
        "findings": _shown(request, assessment.findings, pk, year),
        "rows": rows[:notable],
        "minor_rows": rows[notable:],
        "notable_share": words.number(_NOTABLE_SHARE),
        "advice_waits": failing and is_slow,
        "form": form,
        "trial": _trial(assessment, form),
        "state": map_state(assessment, site),
        "points": _entered_points(assessment, pk),
        "plumes_table": tables.plumes_table(case, case.sources[:_MOST_PLUMES_SHOWN]),
        "more_plumes": len(case.sources[_MOST_PLUMES_SHOWN:]),
        **doubts(request, case.doubts, pk, year),
    }
    return render_page(request, "dispersion/tab.html", site, page)


def _rows(assessment: dispersion.Assessment, site_id: int) -> list[dict[str, Any]]:
    """The worst first."""
    case = assessment.case
    return [
        {
            "reading": each,
            "name": words.check_name(each.check, case),
            "point": words.point_name(each.receptor, case),
            "url": _point_url(site_id, case, each.check, each.receptor),
            "own": words.share(each.own),
            "total": words.share(each.total),
            "allowed": words.number(each.allowed) if each.allowed not in (None, 1) else "",
            "wind": words.wind_text(each.wind),
            "sources": words.leading_text(each),
            "outcome": words.outcome(each),
        }
        for each in sorted(assessment.verdicts, key=lambda each: (each.passes, -each.total))
    ]


def _advice(assessment: dispersion.Assessment) -> dict[str, Any]:
    case, advice = assessment.case, dispersion.advise(assessment)
    year = {"year": str(case.result.year)}
    remedies = [
        (text, f"?{urlencode(year | trial_query(trial, case))}#trial" if trial else "")
        for text, trial in options(advice, case)
    ]
    return {"remedies": remedies, "largest_table": tables.largest_table(case, advice)}


def _trial(today: dispersion.Assessment, form: TrialForm) -> dict[str, Any] | None:
    if not (form.is_valid() and (trial := form.trial())):
        return None
    case = dispersion.tried_case(today.case, trial)
    if case.errors:
        return {"refusals": words.refusals(case)}
    tried = dispersion.assess(case)
    pairs = sorted(zip(today.verdicts, tried.verdicts, strict=True), key=lambda p: -p[0].total)
    rows = [
        {
            "name": words.check_name(each.check, case),
            "shares": [(words.share(r.total), words.outcome(r), r) for r in (each, old)],
        }
        for rank, (old, each) in enumerate(pairs)
        if rank < _FEWEST_ROWS or max(old.total, each.total) >= _NOTABLE_SHARE
    ]
    return {
        "passes": tried.passes,
        "headline": words.headline(tried),
        "rows": rows,
        "can_be_entered": bool(replace(trial, cuts_pct={})),
        "has_cuts": bool(trial.cuts_pct),
    }


def _entered_points(assessment: dispersion.Assessment, site_id: int) -> list[dict[str, Any]]:
    """Each with the check that comes nearest to its limit there."""
    case, points = assessment.case, []
    for index, receptor in enumerate(assessment.receptors):
        if receptor.entered:
            check, total = assessment.worst_check(index)
            points.append(
                {
                    "name": words.point_name(receptor, case),
                    "check": words.check_name(check, case),
                    "total": words.share(total),
                    "url": _point_url(site_id, case, check, receptor),
                }
            )
    return points


def _point_url(
    site_id: int, case: dispersion.Case, check: dispersion.Check, receptor: dispersion.Receptor
) -> str:
    query = {"year": case.result.year, "check": check.key, "point": receptor.number}
    return f"{reverse('dispersion-point', args=[site_id])}?{urlencode(query)}"


@require_safe
def point(request: HttpRequest, pk: int) -> HttpResponse:
    """The working at the point numbered `point`, or at `east` and `north`."""
    site = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, site)
    case = dispersion.prepare(calculate_site(site, year))
    keys, receptor = [check.key for check in case.checks], None
    if not case.errors and request.GET.get("check") in keys:
        receptor = _asked_point(request, case)
    if receptor is None:  # the site has changed since the link was made
        return redirect(f"{reverse('dispersion', args=[pk])}?year={year}")
    index = keys.index(request.GET["check"])
    reading, steps = dispersion.working(dispersion.assess(case), index, receptor)
    limits = (
        f"{code}: {words.number(mg_m3)}" for code, mg_m3 in reading.check.limits_mg_m3.items()
    )
    page = {
        "year": year,
        "caveat": words.caveat(),
        "reading": reading,
        "name": words.check_name(reading.check, case),
        "point": words.point_name(receptor, case),
        "limits": "; ".join(limits),
        "divisor": words.number(reading.check.divisor),
        "shares": {
            name: words.share(getattr(reading, name)) for name in ("own", "background", "total")
        },
        "outcome": words.outcome(reading),
        "wind": words.wind_text(reading.wind),
        "annual_rule": words.annual_rule(case),
        "table": tables.working_table(reading, steps[:_MOST_STEPS_SHOWN]),
        "more": len(steps[_MOST_STEPS_SHOWN:]),
    }
    return render_page(request, "dispersion/point.html", site, page)


def _asked_point(request: HttpRequest, case: dispersion.Case) -> dispersion.Receptor | None:
    if "point" in request.GET:
        return next((r for r in case.receptors if r.number == request.GET["point"]), None)
    try:
        east, north = (float(request.GET[name]) for name in ("east", "north"))
    except (KeyError, ValueError):
        raise Http404 from None
    if not (abs(east) <= MOST_COORDINATE_M and abs(north) <= MOST_COORDINATE_M):
        raise Http404
    return dispersion.Receptor("", "beyond", (east, north))


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = signed_in(request), request.method == "POST"
    site = get_record(user, Site, pk, Role.ENGINEER)
    year, back = chosen_year(request, site), reverse("dispersion", args=[pk])
    emitted = set(calculate_site(site, year).totals)
    with writing(request):
        if posted:
            lock(site)
        stored = load_plant(site)
        form = ClimateForm(stored, load_reference(), emitted, request.POST if posted else None)
        if form.is_valid():
            store_climate(site, stored, form.new, user, via="")
            messages.success(request, gettext("Saved."))
            return go_back(request, back)
    page = {
        "form": form,
        "year": year,
        "title": gettext("Climate, background and points"),
        "cancel_url": return_url(request, back),
    }
    return render_page(request, "dispersion/form.html", site, page)


def _shown(
    request: HttpRequest, findings: Sequence[Finding | dispersion.Notice], site_id: int, year: int
) -> list[ShownFinding]:
    query = urlencode({"year": year, "next": f"{request.path}?year={year}"})
    shown = [
        ShownFinding(
            each.level,
            each.code,
            words.place_of(each),
            words.message_of(each),
            f"{reverse(route, args=[pk])}?{query}#{anchor}",
        )
        for each in findings
        if not isinstance(each, Finding)
        for route, pk, anchor in [_target(each, site_id)]
    ]
    shown += shown_findings(request, (f for f in findings if isinstance(f, Finding)), site_id, year)
    return sorted(shown, key=lambda each: each.level != "error")


_TARGETS = {
    "missing-climate": ("dispersion-edit", "id_a"),
    "wind-raised": ("dispersion-edit", "id_wind_max_m_s"),
    "missing-background": ("dispersion-edit", "background"),
    "peak-beyond-zone": ("dispersion-edit", "points"),
    "no-judged-points": ("site-map", "map"),
    "annual-unknown": ("site", "doubts"),
    "dust-as-gas": ("other-sources", "content"),
    "no-limit": ("other-sources", "content"),
    "mobile-left-out": ("other-sources", "content"),
    "nothing-emitted": ("engines", "content"),
}


def _target(notice: dispersion.Notice, site_id: int) -> tuple[str, int | None, str]:
    if notice.code in _TARGETS:
        route, anchor = _TARGETS[notice.code]
        return route, site_id, anchor
    return _EDIT_ROUTES[type(notice.record)], notice.record.id, f"id_{notice.field_name}"
