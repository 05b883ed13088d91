"""Sites, engines and fuel records."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Path, Query, Router, Status

from calculations.fields import FIRST_YEAR, LAST_YEAR
from calculations.method.plant import EngineData, YearData

from ..access import get_record, lock, permitted, signed_in
from ..exchange.editing import raw_values
from ..models import Engine, FuelRecord, Role, Site
from ..records import freeze
from . import schemas
from .paging import Page, Paging, page_of
from .schemas import REFUSALS, request_body
from .writing import _save_period, body_of, save_engine, save_fuel

router = Router()

Year = Annotated[int, Path(ge=FIRST_YEAR, le=LAST_YEAR)]
_Month = Annotated[int, Path(ge=1, le=12)]
_OVERHAULS = {"type": "array", "items": {"type": "string", "format": "date"}}
_ENGINE_BODY = request_body(
    EngineData, {"number": "5", "rated_power_kw": 220.5, "speed_rpm": 1500}, overhauls=_OVERHAULS
)
_FUEL_BODY = request_body(YearData, {"fuel": 142.55, "fuel_unit": "t", "hours": 4100})
_PERIOD_BODY = request_body(YearData, {"fuel": 12.5, "fuel_unit": "t", "hours": 410})
_SITES, _ENGINES, _FUEL = ["Sites"], ["Engines"], ["Fuel"]


@contextmanager
def _editing(request: HttpRequest, pk: int) -> Iterator[tuple[Engine, dict[str, Any]]]:
    """The engine under its site's lock, and the request's body."""
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    body = body_of(request)
    with transaction.atomic():
        lock(engine)
        yield get_object_or_404(Engine, pk=pk), body  # the wait may have let another edit in


def _plain(record: Any) -> dict[str, Any]:
    return {"id": record.pk, **raw_values(freeze(record))}


def _engine(engine: Engine) -> dict[str, Any]:
    days = [overhaul.date for overhaul in engine.overhauls.all()]
    return _plain(engine) | {"site_id": engine.site_id, "overhauls": days}


def _fuel(record: FuelRecord) -> dict[str, Any]:
    return _plain(record) | {"engine_id": record.engine_id, "engine_number": record.engine.number}


def _fuel_page(request: HttpRequest, paging: Paging, records: QuerySet[FuelRecord]) -> Any:
    in_order = records.select_related("engine").order_by("engine_id", "year")
    return page_of(request, paging, in_order, _fuel)


@router.get("/sites", response={200: Page[schemas.SiteSummary], **REFUSALS}, tags=_SITES)
def list_sites(request: HttpRequest, paging: Query[Paging]) -> Any:
    """The sites of every organisation that the token's user belongs to."""
    sites = permitted(signed_in(request), Site).select_related("organisation").order_by("pk")
    return page_of(request, paging, sites, lambda site: site)


@router.get("/sites/{int:pk}", response={200: schemas.Site, **REFUSALS}, tags=_SITES)
def read_site(request: HttpRequest, pk: int) -> Any:
    site = get_record(signed_in(request), Site, pk)
    return _plain(site) | {
        "organisation": _plain(site.organisation),
        "stacks": [_plain(stack) for stack in site.stacks.all()],
        "run_groups": [_plain(group) for group in site.run_groups.all()],
    }


@router.get(
    "/sites/{int:pk}/engines", response={200: Page[schemas.Engine], **REFUSALS}, tags=_ENGINES
)
def list_engines(
    request: HttpRequest,
    pk: int,
    paging: Query[Paging],
    number: Annotated[str, Query(pattern=r"^[^\x00]*$")] = "",
) -> Any:
    """`number` finds the one engine that has it."""
    engines = get_record(signed_in(request), Site, pk).engines.all()
    engines = engines.select_related("stack", "run_group").prefetch_related("overhauls")
    return page_of(request, paging, engines.filter(number=number) if number else engines, _engine)


@router.post(
    "/sites/{int:pk}/engines",
    response={201: schemas.Engine, **REFUSALS},
    openapi_extra=_ENGINE_BODY,
    tags=_ENGINES,
)
def create_engine(request: HttpRequest, pk: int) -> Any:
    """`number` and `rated_power_kw` are required. A stack or a run group must exist already."""
    user = signed_in(request)
    engine = Engine(site=get_record(user, Site, pk, Role.ENGINEER))
    body = body_of(request)
    with transaction.atomic():
        lock(engine)
        save_engine(engine, body, user)
    return Status(201, _engine(engine))


@router.get("/engines/{int:pk}", response={200: schemas.Engine, **REFUSALS}, tags=_ENGINES)
def read_engine(request: HttpRequest, pk: int) -> Any:
    return _engine(get_record(signed_in(request), Engine, pk))


@router.patch(
    "/engines/{int:pk}",
    response={200: schemas.Engine, **REFUSALS},
    openapi_extra=_ENGINE_BODY,
    tags=_ENGINES,
)
def update_engine(request: HttpRequest, pk: int) -> Any:
    """A key left out keeps its value; null empties it. `overhauls` replaces the whole list."""
    with _editing(request, pk) as (engine, body):
        save_engine(engine, body, signed_in(request))
    return _engine(engine)


@router.get(
    "/sites/{int:pk}/fuel", response={200: Page[schemas.FuelRecord], **REFUSALS}, tags=_FUEL
)
def list_site_fuel(
    request: HttpRequest,
    pk: int,
    paging: Query[Paging],
    year: Annotated[int | None, Query(ge=FIRST_YEAR, le=LAST_YEAR)] = None,
) -> Any:
    records = FuelRecord.objects.filter(engine__site=get_record(signed_in(request), Site, pk))
    return _fuel_page(request, paging, records.filter(year=year) if year else records)


@router.get(
    "/engines/{int:pk}/fuel", response={200: Page[schemas.FuelRecord], **REFUSALS}, tags=_FUEL
)
def list_engine_fuel(request: HttpRequest, pk: int, paging: Query[Paging]) -> Any:
    return _fuel_page(request, paging, get_record(signed_in(request), Engine, pk).years.all())


@router.get(
    "/engines/{int:pk}/fuel/{int:year}", response={200: schemas.FuelRecord, **REFUSALS}, tags=_FUEL
)
def read_fuel(request: HttpRequest, pk: int, year: Year) -> Any:
    engine = get_record(signed_in(request), Engine, pk)
    return _fuel(get_object_or_404(FuelRecord, engine=engine, year=year))


@router.put(
    "/engines/{int:pk}/fuel/{int:year}",
    response={frozenset({200, 201}): schemas.FuelRecord, **REFUSALS},
    openapi_extra=_FUEL_BODY,
    tags=_FUEL,
)
def put_fuel(request: HttpRequest, pk: int, year: Year) -> Any:
    """Creates the year's record, or updates it. A key left out keeps its value; null empties it."""
    with _editing(request, pk) as (engine, body):
        record = engine.years.filter(year=year).first() or FuelRecord(engine=engine, year=year)
        status = 200 if record.pk else 201
        save_fuel(record, body, signed_in(request))
    return Status(status, _fuel(record))


@router.put(
    "/engines/{int:pk}/fuel/{int:year}/{int:from_month}-{int:to_month}",
    response={frozenset({200, 201}): schemas.FuelRecord, **REFUSALS},
    openapi_extra=_PERIOD_BODY,
    tags=_FUEL,
)
def put_fuel_period(
    request: HttpRequest, pk: int, year: Year, from_month: _Month, to_month: _Month
) -> Any:
    """Adds or replaces one period, such as 3-3 for March. `fuel` and `hours` are the period's."""
    with _editing(request, pk) as (engine, body):
        record = engine.years.filter(year=year).first() or FuelRecord(engine=engine, year=year)
        status = 200 if record.pk else 201
        _save_period(record, (from_month, to_month), body, signed_in(request))
    return Status(status, _fuel(record))
