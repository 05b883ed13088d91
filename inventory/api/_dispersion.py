"""A site's climate, background and points, and the dispersion that follows from them."""

import datetime
from dataclasses import asdict
from typing import Annotated, Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import Router, Status
from pydantic import Field

from calculations import dispersion
from calculations.dispersion._bounds import FEWEST_SPEEDS, MOST_SPEEDS
from calculations.method.plant import BackgroundData, ClimateData, Plant, ReceptorData
from calculations.snapshot import load_reference

from ..access import get_record, lock, signed_in
from ..exchange._climate import store_climate
from ..exchange._dispersion_json import checked_grid, dispersion_document, grid_document, ready
from ..exchange.refusal import RefusedError
from ..exchange.site_file import _Reader
from ..frozen import FrozenInputs
from ..jobs._isolines import grid_jobs, request_grid, shares_of
from ..jobs.failures import failure_text
from ..models import Role, Site
from ..records import own_fields
from ..rules import Problem
from ..rules.fields import too_many, unknown_key
from ..rules.plant import plant_problems
from ..snapshot import load_plant
from .errors import ApiError
from .plant import Year
from .schemas import REFUSALS, Errors, Progress, _object
from .writing import body_of

router = Router(tags=["Dispersion"])

_KEYS = ["climate", "receptors", "background"]
_RETRY_AFTER_S = 2
_FAILURE_TOLD_FOR = datetime.timedelta(hours=1)
_MOST_SOURCES_BY_SPEEDS_BY_POINTS = 2_000_000  # points answer at once, so they must be quick
_ANSWERS: dict[Any, Any] = {200: dict[str, Any], **REFUSALS}
_EXAMPLE = {
    "climate": {"a": 200, "summer_c": 24, "winter_c": -20, "wind_max_m_s": 7},
    "receptors": [{"number": "1", "kind": "housing", "x_m": 420, "y_m": 0}],
    "background": [{"substance": "0301", "mg_m3": 0.055}],
}


def _body() -> dict[str, Any]:
    climate = _object(own_fields(ClimateData))
    climate["properties"]["wind_rose_pct"] |= {"type": "array", "items": {"type": "number"}}
    properties = {"climate": climate} | {
        key: {"type": "array", "items": _object(own_fields(data_class))}
        for key, data_class in (("receptors", ReceptorData), ("background", BackgroundData))
    }
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    content = {"application/json": {"schema": schema, "example": _EXAMPLE}}
    return {"requestBody": {"required": True, "content": content}}


@router.get("/sites/{int:pk}/dispersion", response=_ANSWERS)
def read_dispersion_inputs(request: HttpRequest, pk: int) -> Any:
    """`climate`, `receptors` and `background`, as in the site file."""
    return _plain(load_plant(get_record(signed_in(request), Site, pk)))


@router.put("/sites/{int:pk}/dispersion", response=_ANSWERS, openapi_extra=_body())
def put_dispersion_inputs(request: HttpRequest, pk: int) -> Any:
    """Replaces all three: what is left out is removed."""
    user = signed_in(request)
    site = get_record(user, Site, pk, Role.ENGINEER)
    new = _checked(body_of(request))
    with transaction.atomic():
        lock(site)
        store_climate(site, load_plant(site), new, user, "api")
    return _plain(new)


@router.get(
    "/sites/{int:pk}/dispersion/{int:year}",
    response={202: Progress, frozenset({429, 503}): Errors, **_ANSWERS},
)
def read_dispersion(
    request: HttpRequest,
    response: HttpResponse,
    pk: int,
    year: Year,
    speeds: Annotated[int, Field(ge=FEWEST_SPEEDS, le=MOST_SPEEDS)] | None = None,
    grid: str | None = None,
    advice: bool = False,
) -> Any:
    """The same JSON as `disperse --json`: a preliminary calculation by MRR-2017.

    With `grid=X0,Y0,X1,Y1,STEP` the answer is 202 until the grid is made: ask again after
    Retry-After. Missing inputs give 409.
    """
    user = signed_in(request)
    site = get_record(user, Site, pk)
    inputs = FrozenInputs.of(site, year=year)
    case = _or_refuse(409, "", ready, dispersion.prepare(inputs.calculate(year), speeds))
    most_speeds = (
        _MOST_SOURCES_BY_SPEEDS_BY_POINTS // len(case.sources) // (len(case.receptors) + 1)
    )
    if speeds and speeds > most_speeds:
        raise ApiError(422, [too_many(most_speeds).within("speeds")])
    more = {}
    if grid is not None:
        asked = _or_refuse(422, "grid", checked_grid, case, grid)
        recent = grid_jobs(pk, case, asked).filter(created__gt=timezone.now() - _FAILURE_TOLD_FOR)
        if (last := recent.last()) and last.state == "failed":
            raise ApiError(503, failure_text(last.failure))
        job = _or_refuse(429, "", request_grid, user, site, inputs, case, asked)
        if job.state != "done":
            response["Retry-After"] = str(_RETRY_AFTER_S)
            return Status(202, job)
        more["grid"] = grid_document(case, asked, shares_of(job))
    return dispersion_document(dispersion.assess(case), advice=advice) | more


def _or_refuse(status: int, field: str, step: Any, *arguments: Any) -> Any:
    try:
        return step(*arguments)
    except RefusedError as error:
        raise ApiError(status, [Problem(field, message) for message in error.messages]) from None


def _plain(plant: Plant) -> dict[str, Any]:
    def values(record: Any) -> dict[str, Any]:
        return {key: value for key, value in asdict(record).items() if key != "id"}

    return {
        "climate": plant.climate and values(plant.climate),
        "receptors": list(map(values, plant.receptors)),
        "background": list(map(values, plant.background)),
    }


def _checked(body: dict[str, Any]) -> Plant:
    """By the site file's own reader."""
    if unknown := [unknown_key(key, _KEYS) for key in body if key not in _KEYS]:
        raise ApiError(422, unknown)
    reader = _Reader(load_reference())
    plant = reader.plant({"site": {"name": "-"}, "engines": [], **body})
    if problems := reader.problems or list(plant_problems(plant)):
        raise ApiError(422, problems)
    return plant
