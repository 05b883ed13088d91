"""Freezes stored sites for a calculation, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.db.models import Q

from calculations.method import plant as data
from calculations.method._charges import EXEMPT_CATEGORY
from calculations.method._dated import as_in
from calculations.method.results import SiteResult
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from . import models
from .records import MODEL_OF, NAMED_BY, build, own_fields

# Frozen records by the id of their parent.
_ByParent = Mapping[int, Sequence[Any]]
_AT_MOST_ONE = ("tank",)


def calculate_site(site: models.Site, year: int) -> SiteResult:
    """The result's plant holds only that year's fuel and figures."""
    plant = load_plants([site.pk], year=year)[site.pk]
    return calculate(plant, load_reference(plant.site.edition), year)


def load_plant(site: models.Site, engine: models.Engine | None = None) -> data.Plant:
    """The whole site, or the site with only one of its engines."""
    return load_plants([site.pk], engine_id=engine.pk if engine else None)[site.pk]


def load_plants(
    site_ids: Sequence[int], *, year: int | None = None, engine_id: int | None = None
) -> dict[int, data.Plant]:
    """Several sites at once. With `year`, they are as they were then, without other years' fuel."""
    of_site = Q(site__in=site_ids)
    of_engine = Q(engine=engine_id) if engine_id else Q(engine__site__in=site_ids)
    in_year = Q(year=year) if year else Q()

    overhauls = defaultdict(list)
    for engine, day in models.Overhaul.objects.filter(of_engine).values_list("engine", "date"):
        overhauls[engine].append(day)
    engines = _load(
        data.EngineData,
        of_site & (Q(pk=engine_id) if engine_id else Q()),
        overhauls=overhauls,
        years=_load(data.YearData, of_engine & in_year),
        tests=_load(data.EmissionTestData, of_engine),
        abatement=_load(data.AbatementData, of_engine),
    )
    emissions = _load(data.SourceEmissionData, Q(source__site__in=site_ids) & in_year)
    pumped = _load(data.TankYearData, Q(tank__source__site__in=site_ids) & in_year)
    tanks = _load(data.TankData, Q(source__site__in=site_ids), years=pumped)
    lists = {
        "engines": engines,
        "stacks": _load(data.StackData, of_site),
        "run_groups": _load(data.RunGroupData, of_site),
        "other_sources": _load(data.OtherSourceData, of_site, emissions=emissions, tank=tanks),
        "reports": _load(data.ReportDetailsData, of_site),
        "permits": _load(data.PermitData, of_site),
        "yearly": _load(data.YearlyDetailsData, of_site & in_year),
        "attachments": _load(data.AttachmentData, of_site),
        "receptors": _load(data.ReceptorData, of_site),
        "background": _load(data.BackgroundData, of_site),
    }
    climates = _load(data.ClimateData, of_site)
    plans = _load(data.SitePlanData, of_site)
    maps = _load(data.MapData, of_site, shapes=_load(data.MapShapeData, Q(map__site__in=site_ids)))
    sites = _load(data.SiteData, Q(pk__in=site_ids))
    organisations = _load(data.OrganisationData, Q(pk__in=list(sites)))
    plants = {
        site.id: data.Plant(
            organisation=organisations[organisation_id][0],
            site=site,
            plan=next(iter(plans.get(site.id, ())), None),
            climate=next(iter(climates.get(site.id, ())), None),
            map=next(iter(maps.get(site.id, ())), None),
            **{name: tuple(records.get(site.id, ())) for name, records in lists.items()},
        )
        for organisation_id, its_sites in sites.items()
        for site in its_sites
    }
    plants = {pk: plant.as_in(year) for pk, plant in plants.items()} if year else plants
    return plants | _with_other_categories(plants, year)


def _with_other_categories(
    plants: Mapping[int, data.Plant], year: int | None
) -> dict[int, data.Plant]:
    """Whether a category IV site pays depends on its organisation's other sites."""
    unsettled = {
        pk: plant.organisation
        for pk, plant in plants.items()
        if plant.site.category == EXEMPT_CATEGORY
        and plant.organisation
        and plant.organisation.only_category_iv is None
    }
    sites = _load(data.SiteData, Q(organisation__in={each.id for each in unsettled.values()}))
    paying = {
        organisation_id
        for organisation_id, own in sites.items()
        if any((as_in(site, year) if year else site).category != EXEMPT_CATEGORY for site in own)
    }
    return {
        pk: replace(plants[pk], organisation=replace(organisation, only_category_iv=False))
        for pk, organisation in unsettled.items()
        if organisation.id in paying
    }


def _load(data_class: type, which: Q, **children: _ByParent) -> _ByParent:
    model = MODEL_OF[data_class]
    fields = own_fields(data_class)
    columns = [f"{name}__{NAMED_BY[name]}" if name in NAMED_BY else name for name in fields]
    relations = [name for name, field in fields.items() if field.is_relation]
    by_parent = defaultdict(list)
    rows = model._default_manager.filter(which).values_list(model.PARENT or "pk", "pk", *columns)
    for parent_id, pk, *row in rows:
        values = dict(zip(fields, row, strict=True), id=pk)
        for name in relations:
            values[name] = values[name] or ""
        for name, records in children.items():
            found = tuple(records.get(pk, ()))
            values[name] = next(iter(found), None) if name in _AT_MOST_ONE else found
        by_parent[parent_id].append(build(data_class, values))
    return by_parent
