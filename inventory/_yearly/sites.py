"""The sites of a year, from the database, from a file or as they were frozen."""

import json
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache
from uuid import UUID

from django.db.models import QuerySet

from calculations.fields import FIRST_YEAR
from calculations.method._declaration import SiteFee
from calculations.method._narrowing import narrowed
from calculations.method.plant import Plant, number_order
from calculations.method.results import SiteResult
from calculations.method.site import calculate
from calculations.snapshot import load_reference

from ..frozen import FrozenInputs
from ..models import Site
from ..snapshot import load_plants

Sites = Mapping[str, SiteFee]  # by the site's UUID, in order of name


def load_sites(sites: QuerySet[Site], year: int, *, with_previous: bool = False) -> Sites:
    """In a fixed number of queries. The year before is needed only for the advances."""
    uids = dict(sites.values_list("pk", "uid"))
    reference = cache(load_reference)

    def results(of_year: int) -> dict[int, SiteResult]:
        plants = load_plants(list(uids), year=of_year)
        return {pk: calculate(p, reference(p.site.edition), of_year) for pk, p in plants.items()}

    before = results(year - 1) if with_previous and year > FIRST_YEAR else {}
    previous = {uids[pk]: _due_rub(result) for pk, result in before.items()}
    return sites_of({uids[pk]: result for pk, result in results(year).items()}, previous)


def sites_of(
    results: Mapping[UUID, SiteResult], previous: Mapping[UUID, Decimal | None] | None = None
) -> Sites:
    ordered = sorted(
        results,
        key=lambda uid: (number_order(results[uid].plant.site.name), results[uid].plant.site.id),
    )
    return {str(uid): SiteFee(results[uid], (previous or {}).get(uid)) for uid in ordered}


def load_site(site: Site, year: int, *, with_previous: bool = False) -> SiteFee:
    [found] = load_sites(
        Site.objects.filter(pk=site.pk), year, with_previous=with_previous
    ).values()
    return found


def previous_rub(plant: Plant, year: int) -> Decimal | None:
    """What was due for the year before `year`. The plant has all its years."""
    edition = plant.as_in(year - 1).site.edition
    return _due_rub(calculate(plant, load_reference(edition), year - 1))


def _due_rub(result: SiteResult) -> Decimal | None:
    return SiteFee(result).summary.rows["171"]


def _frozen(site: SiteFee) -> dict[str, str | None]:
    plant, previous = site.result.plant, site.previous_rub
    inputs = FrozenInputs(plant, narrowed(site.result.reference, plant))
    return {"inputs": inputs.json, "previous_rub": None if previous is None else str(previous)}


def fee_inputs(site: Site, year: int) -> tuple[str, dict[str, str | None]]:
    """The inputs and the options of a job that makes one site's fee."""
    options = _frozen(load_site(site, year, with_previous=True))
    return options.pop("inputs") or "", options


def freeze_sites(sites: Iterable[tuple[str, SiteFee]]) -> str:
    return json.dumps({uid: _frozen(site) for uid, site in sites}, ensure_ascii=False)


def frozen_inputs(text: str) -> dict[str, FrozenInputs]:
    return {uid: FrozenInputs.from_json(each["inputs"]) for uid, each in json.loads(text).items()}


def thaw_sites(text: str, year: int) -> Sites:
    return {
        uid: SiteFee(
            FrozenInputs.from_json(each["inputs"]).calculate(year),
            None if each["previous_rub"] is None else Decimal(each["previous_rub"]),
        )
        for uid, each in json.loads(text).items()
    }
