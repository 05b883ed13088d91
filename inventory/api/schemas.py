"""The shapes of requests and answers. Those of records follow from the models' fields."""

import datetime
from collections.abc import Mapping
from typing import Annotated, Any

from django.db import models
from django.utils import translation
from ninja import Field, Schema
from pydantic import WithJsonSchema, create_model

from calculations.fields import CountField, QuantityField
from calculations.method import plant
from calculations.method.reference import POLLUTANTS

from ..models.shapes import ByPollutant, Earlier, Rows, ShapedField
from ..records import own_fields


def _described(field: Any) -> dict[str, Any]:
    """A field in JSON Schema. It only describes: `inventory.rules` does the checking."""
    shape = getattr(field, "shape", field)
    if isinstance(shape, ByPollutant):
        return _object(dict.fromkeys(POLLUTANTS, shape.field))
    about: dict[str, Any] = {"type": "string", "title": str(field.verbose_name)}
    if field.help_text:
        about["description"] = str(field.help_text)
    if isinstance(field, QuantityField | CountField):
        about["type"] = "integer" if isinstance(field, CountField) else "number"
        about |= {"minimum": float(field.lowest), "maximum": float(field.highest)}
    elif isinstance(field, ShapedField) and isinstance(field.shape, Rows | Earlier):
        about |= {"type": "array", "items": _object(field.shape.columns)}
    elif isinstance(field, models.BooleanField):
        about["type"] = "boolean"
    elif isinstance(field, models.DateField):
        about["format"] = "date"
    elif field.choices:
        about["enum"] = [value for value, _ in field.flatchoices] + [""] * field.blank
    if field.null and not field.is_relation:
        about["type"] = [about["type"], "null"]
    return about


def _object(fields: Mapping[str, Any]) -> dict[str, Any]:
    with translation.override(None):
        return {"type": "object", "properties": {n: _described(f) for n, f in fields.items()}}


def _record_schema(name: str, data_class: type, **more: Any) -> Any:
    properties = _object(own_fields(data_class))["properties"]
    own = {key: (Annotated[Any, WithJsonSchema(about)], ...) for key, about in properties.items()}
    fields: dict[str, Any] = {key: (kind, ...) for key, kind in more.items()} | own
    return create_model(name, __base__=Schema, **fields)


def request_body(data_class: type, example: dict[str, Any], **more: Any) -> dict[str, Any]:
    """For `openapi_extra`. The body is parsed by hand, so that 1.4 never becomes a float."""
    schema = _object(own_fields(data_class)) | {"additionalProperties": False}
    schema["properties"] |= more
    content = {"application/json": {"schema": schema, "example": example}}
    return {"requestBody": {"required": True, "content": content}}


Organisation = _record_schema("Organisation", plant.OrganisationData, id=int)
Stack = _record_schema("Stack", plant.StackData, id=int)
RunGroup = _record_schema("RunGroup", plant.RunGroupData, id=int)
Site = _record_schema(
    "Site",
    plant.SiteData,
    id=int,
    organisation=Organisation,
    stacks=list[Stack],  # type: ignore[valid-type]
    run_groups=list[RunGroup],  # type: ignore[valid-type]
)
Engine = _record_schema(
    "Engine", plant.EngineData, id=int, site_id=int, overhauls=list[datetime.date]
)
FuelRecord = _record_schema("FuelRecord", plant.YearData, engine_id=int, engine_number=str)


class SiteSummary(Schema):
    id: int
    name: str
    code: str
    organisation_id: int
    organisation_name: str = Field(alias="organisation.name")


class Progress(Schema):
    state: str
    percent: int


class Error(Schema):
    field: str | None
    message: str


class Errors(Schema):
    errors: list[Error]


REFUSALS = {frozenset({400, 401, 403, 404, 409, 422}): Errors}
