"""A site's map."""

from dataclasses import asdict, replace
from typing import Any

from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext
from ninja import Router

from calculations.method.plant import MapData, MapShapeData
from calculations.snapshot import load_reference

from ..access import get_record, lock, signed_in
from ..exchange._site_map import store_map
from ..exchange.json_input import ambiguous_numbers
from ..models import Role, Site
from ..models.site_map import MOST_SHAPES
from ..records import own_fields
from ..rules import Problem, clean_record
from ..rules._site_map import map_problems
from ..rules.fields import too_many
from ..snapshot import load_plant
from .errors import ApiError
from .schemas import REFUSALS, request_body
from .writing import body_of

router = Router(tags=["Map"])

_EXAMPLE = {
    "system": "МСК-89",
    "shapes": [
        {"kind": "boundary", "points": [[0, 0], [120, 0], [120, 80], [0, 80]]},
        {"kind": "zone", "distance_m": 300},
    ],
}
_BODY = request_body(MapData, _EXAMPLE, shapes={"type": "array", "items": {"type": "object"}})
_ANSWERS: dict[Any, Any] = {200: dict[str, Any], **REFUSALS}


@router.get("/sites/{int:pk}/map", response=_ANSWERS)
def read_map(request: HttpRequest, pk: int) -> Any:
    """As `map` in the site file: a point is [east, north] in metres."""
    return _plain(load_plant(get_record(signed_in(request), Site, pk)).map or MapData())


@router.put("/sites/{int:pk}/map", response=_ANSWERS, openapi_extra=_BODY)
def put_map(request: HttpRequest, pk: int) -> Any:
    """Replaces the whole map: a key or a shape that is left out is removed."""
    user = signed_in(request)
    site = get_record(user, Site, pk, Role.ENGINEER)
    new = _checked(body_of(request))
    with transaction.atomic():
        lock(site)
        old = load_plant(site).map
        store_map(site, old, _with_ids(new, old or MapData()), user, "api")
    return _plain(new)


def _plain(site_map: MapData) -> dict[str, Any]:
    return asdict(site_map, dict_factory=lambda items: {k: v for k, v in items if k != "id"})


def _checked(body: dict[str, Any]) -> MapData:
    given, reference = body.pop("shapes", None), load_reference()
    given = [] if given is None else given
    if not isinstance(given, list) or not all(isinstance(raw, dict) for raw in given):
        raise ApiError(422, [Problem("shapes", gettext("Expected a list of records."))])
    if len(given) > MOST_SHAPES:
        raise ApiError(422, [too_many(MOST_SHAPES).within("shapes")])
    site_map, problems = clean_record(MapData, body, reference)
    shapes: list[Any] = []
    for index, raw in enumerate(given):
        shape, found = clean_record(MapShapeData, raw, reference)
        found = found or list(ambiguous_numbers(own_fields(MapShapeData), raw))
        problems += (problem.within(f"shapes.{index}") for problem in found)
        shapes.append(shape)
    problems = problems or [problem.within("shapes") for problem in map_problems(shapes)]
    if problems or site_map is None:
        raise ApiError(422, problems)
    return replace(site_map, shapes=tuple(shapes))


def _with_ids(new: MapData, old: MapData) -> MapData:
    """Shapes are stored in order, so each takes over the row that stood in its place."""
    ids = iter([shape.id for shape in old.shapes])
    return replace(new, shapes=tuple(replace(shape, id=next(ids, None)) for shape in new.shapes))
