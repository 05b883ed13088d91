"""Lists, creates, reads and updates every other kind of record, all in one way."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router, Status

from calculations.method import plant

from ..access import get_record, lock, permitted, signed_in
from ..models import Membership, Organisation, OtherSource, Role, Site
from ..records import MODEL_OF
from . import schemas
from ._saving import save_record
from .paging import Page, Paging, page_of
from .plant import _plain, read_site
from .plant import router as plant_router
from .schemas import REFUSALS, _record_schema, request_body
from .writing import _by, body_of

router = Router()

_LIST = {"type": "array", "items": {"type": "object"}}
_OF_SOURCE = {"emissions": _LIST, "tank": {"type": ["object", "null"]}}
_ONLY_IN_A_SITES_ANSWER = ("organisation", "stacks", "run_groups")


@dataclass(frozen=True)
class _Kind:
    name: str
    path: str
    data_class: type
    example: dict[str, Any]


_KINDS = (
    _Kind(
        "stack", "stacks", plant.StackData, {"number": "0012", "height_m": 8, "diameter_m": 0.25}
    ),
    _Kind("run_group", "run-groups", plant.RunGroupData, {"name": "Standby", "running_at_once": 1}),
    _Kind(
        "other_source",
        "other-sources",
        plant.OtherSourceData,
        {
            "kind": "unorganised",
            "number": "6002",
            "name": "Welding bay",
            "emissions": [{"year": 2025, "substance": "0337", "g_s": 0.002, "t_yr": 0.004}],
        },
    ),
    _Kind(
        "test",
        "tests",
        plant.EmissionTestData,
        {
            "kind": "maker",
            "date": "2024-03-01",
            "document": "Data sheet 7",
            "units": {"NOx": "g/kWh"},
            "modes": [{"power_kw": 200, "fuel_kg_h": 44, "values": {"NOx": 7.9}}],
        },
    ),
    _Kind(
        "abatement",
        "abatement",
        plant.AbatementData,
        {"technology": "catalyst", "efficiency_pct": {"CO": 80}},
    ),
    _Kind(
        "permit", "permits", plant.PermitData, {"substance": "0301", "from_year": 2025, "t_yr": 4.2}
    ),
    _Kind("report_details", "report-details", plant.ReportDetailsData, {"year": 2026}),
)


def _shown(record: Any) -> dict[str, Any]:
    parent = f"{record.PARENT}_id"
    shown = _plain(record) | {parent: getattr(record, parent)}
    if isinstance(record, OtherSource):
        tank = getattr(record, "tank", None)
        shown["emissions"] = [_plain(emission) for emission in record.emissions.all()]
        shown["tank"] = tank and _plain(tank) | {"years": [_plain(y) for y in tank.years.all()]}
    return shown


def _created(request: HttpRequest, model: Any, parent_pk: int) -> Any:
    user = signed_in(request)
    parent_model = model._meta.get_field(model.PARENT).related_model
    record = model(**{model.PARENT: get_record(user, parent_model, parent_pk, Role.ENGINEER)})
    body = body_of(request)
    with transaction.atomic():
        lock(record)
        get_object_or_404(parent_model, pk=parent_pk)  # the wait may have let a deletion in
        save_record(record, body, user)
    return record


def _updated(request: HttpRequest, model: Any, pk: int, ignored: tuple[str, ...] = ()) -> Any:
    user = signed_in(request)
    record = get_record(user, model, pk, Role.ENGINEER)
    body = {key: value for key, value in body_of(request).items() if key not in ignored}
    with transaction.atomic():
        lock(record)
        save_record(get_object_or_404(model, pk=pk), body, user)
    return model.objects.get(pk=pk)


def _add_operations(kind: _Kind) -> None:
    model: Any = MODEL_OF[kind.data_class]
    parent_model = model._meta.get_field(model.PARENT).related_model
    is_source = model is OtherSource
    more: dict[str, Any] = {"emissions": list[dict[str, Any]], "tank": dict[str, Any] | None}
    fields = {"id": int, f"{model.PARENT}_id": int} | (more if is_source else {})
    schema = _record_schema(model.__name__, kind.data_class, **fields)
    page = Page[schema]  # type: ignore[valid-type]
    body = request_body(kind.data_class, kind.example, **(_OF_SOURCE if is_source else {}))

    def list_records(request: HttpRequest, pk: int, paging: Query[Paging]) -> Any:
        parent = get_record(signed_in(request), parent_model, pk)
        records = model.objects.filter(**{model.PARENT: parent}).order_by("pk")
        if is_source:
            records = records.select_related("tank").prefetch_related("emissions", "tank__years")
        return page_of(request, paging, records, _shown)

    def create(request: HttpRequest, pk: int) -> Any:
        """The keys are those of the site file."""
        return Status(201, _shown(model.objects.get(pk=_created(request, model, pk).pk)))

    def read(request: HttpRequest, pk: int) -> Any:
        return _shown(get_record(signed_in(request), model, pk))

    def update(request: HttpRequest, pk: int) -> Any:
        """A key left out keeps its value; null empties it. A list replaces the whole list."""
        return _shown(_updated(request, model, pk))

    in_parent, own = f"/{model.PARENT}s/{{int:pk}}/{kind.path}", f"/{kind.path}/{{int:pk}}"
    operations: list[tuple[str, str, str, Any, dict[Any, Any]]] = [
        (
            "GET",
            in_parent,
            f"list_{kind.path.replace('-', '_')}",
            list_records,
            {200: page},
        ),
        ("POST", in_parent, f"create_{kind.name}", create, {201: schema}),
        ("GET", own, f"read_{kind.name}", read, {200: schema}),
        ("PATCH", own, f"update_{kind.name}", update, {200: schema}),
    ]
    for method, path, name, view, answers in operations:
        view.__name__ = name
        router.add_api_operation(
            path,
            [method],
            view,
            response=answers | REFUSALS,
            tags=[kind.path.replace("-", " ").capitalize()],
            openapi_extra=None if method == "GET" else body,
        )


_ORGANISATION_BODY = request_body(plant.OrganisationData, {"name": "Example Energy"})
_SITE_BODY = request_body(plant.SiteData, {"name": "North power station", "category": "III"})


@router.get(
    "/organisations", response={200: Page[schemas.Organisation], **REFUSALS}, tags=["Organisations"]
)
def list_organisations(request: HttpRequest, paging: Query[Paging]) -> Any:
    organisations = permitted(signed_in(request), Organisation).order_by("pk")
    return page_of(request, paging, organisations, _plain)


@router.post(
    "/organisations",
    response={201: schemas.Organisation, **REFUSALS},
    openapi_extra=_ORGANISATION_BODY,
    tags=["Organisations"],
)
def create_organisation(request: HttpRequest) -> Any:
    """The token's user becomes its owner."""
    user, organisation, body = signed_in(request), Organisation(), body_of(request)
    with transaction.atomic():
        save_record(organisation, body, user)
        _by(user, Membership(organisation=organisation, user=user, role=Role.OWNER)).save()
    return Status(201, _plain(organisation))


@router.get(
    "/organisations/{int:pk}",
    response={200: schemas.Organisation, **REFUSALS},
    tags=["Organisations"],
)
def read_organisation(request: HttpRequest, pk: int) -> Any:
    return _plain(get_record(signed_in(request), Organisation, pk))


@router.patch(
    "/organisations/{int:pk}",
    response={200: schemas.Organisation, **REFUSALS},
    openapi_extra=_ORGANISATION_BODY,
    tags=["Organisations"],
)
def update_organisation(request: HttpRequest, pk: int) -> Any:
    return _plain(_updated(request, Organisation, pk))


@router.post(
    "/organisations/{int:pk}/sites",
    response={201: schemas.Site, **REFUSALS},
    openapi_extra=_SITE_BODY,
    tags=["Sites"],
)
def create_site(request: HttpRequest, pk: int) -> Any:
    """Only `name` is required."""
    return Status(201, read_site(request, _created(request, Site, pk).pk))


def update_site(request: HttpRequest, pk: int) -> Any:
    """A key left out keeps its value; null empties it."""
    return read_site(request, _updated(request, Site, pk, _ONLY_IN_A_SITES_ANSWER).pk)


# All methods of one address must be on one router.
plant_router.patch(
    "/sites/{int:pk}",
    response={200: schemas.Site, **REFUSALS},
    openapi_extra=_SITE_BODY,
    tags=["Sites"],
)(update_site)
for _kind in _KINDS:
    _add_operations(_kind)
