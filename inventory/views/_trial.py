"""Entering a trial's stacks and run groups in the site's data, all at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations import dispersion
from calculations.method.plant import number_order

from ..access import get_record, lock, signed_in
from ..forms._engine_copies import free_group_name
from ..forms._trial import TrialForm
from ..models import Role, RunGroup, Site
from ..snapshot import calculate_site
from ..wording._alike import numbers_text
from ..wording.figures import exact
from ._past import Past, _answer
from .editing import writing
from .pages import chosen_year, render_page

_Change = tuple[Any, str, Any]  # a record, its field and the new value


def enter(request: HttpRequest, pk: int) -> HttpResponse:
    """The trial is in the address, as on the dispersion's page."""
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    year, past, address = chosen_year(request, site), Past(), reverse("dispersion", args=[pk])
    back = f"{address}?{request.GET.urlencode()}#trial"
    with writing(request):
        if posted := request.method == "POST":
            lock(site)
        case = dispersion.prepare(calculate_site(site, year))
        form = None if case.errors else TrialForm(case, request.GET)
        changes = list(_changes(site, form.trial())) if form and form.is_valid() else []
        if not changes:
            messages.warning(request, gettext("The trial differs in nothing that can be entered."))
            return redirect(back)
        rows = _rows(changes)
        if posted:
            with past.kept(request, [pk]):
                _save(site, changes)
            if not past.years:
                messages.success(request, gettext("Saved."))
                return redirect(f"{address}?year={max(year, _answer(request).from_year or year)}")
    title = gettext("Enter this in the site's data")
    page = {"title": title, "year": year, "rows": rows, "past": past, "cancel_url": back}
    return render_page(request, "dispersion/enter.html", site, page)


def _changes(site: Site, trial: dispersion.Trial) -> Iterator[_Change]:
    sources: list[Any] = [*site.stacks.all(), *site.other_sources.all()]
    sources.sort(key=lambda source: number_order(source.number))
    for name, sizes in (("height_m", trial.heights_m), ("diameter_m", trial.diameters_m)):
        for source in sources:
            if sizes.get(source.number) not in (None, getattr(source, name)):
                yield source, name, sizes[source.number]
    groups = {group.name: group for group in site.run_groups.all()}
    groups[""] = RunGroup(
        site=site,
        name=free_group_name(site, gettext("All engines")),
        running_at_once=site.engines.filter(run_group=None).count(),
    )
    for name, count in trial.at_once.items():
        if count != groups[name].running_at_once:
            yield groups[name], "running_at_once", count


def _rows(changes: list[_Change]) -> list[tuple[str, ...]]:
    alike = defaultdict(list)
    for record, name, value in changes:
        label = capfirst(record._meta.get_field(name).verbose_name)
        place = record.name if isinstance(record, RunGroup) else record.number
        if record.pk is None:
            place = gettext("A new run group, of all the engines that have none")
        alike[label, exact(getattr(record, name)), exact(value)].append(place)
    return [(numbers_text(places), *change) for change, places in alike.items()]


def _save(site: Site, changes: list[_Change]) -> None:
    for record, name, value in changes:
        setattr(record, name, value)
        if name == "diameter_m":
            record.mouth_length_m = record.mouth_width_m = None
    for record in {id(record): record for record, _, _ in changes}.values():
        is_new_group = record.pk is None
        record.save()
        for engine in site.engines.filter(run_group=None) if is_new_group else ():
            engine.run_group = record
            engine.save()
