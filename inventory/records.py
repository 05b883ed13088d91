"""Which model stores which frozen record, and how one becomes the other."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from django.db.models import Field, Model

from calculations.fields import CountField
from calculations.method import plant

from . import models
from .models.base import PlantRecord
from .models.shapes import Rows, ShapedField

MODEL_OF: dict[type, type[PlantRecord]] = {
    plant.OrganisationData: models.Organisation,
    plant.SiteData: models.Site,
    plant.StackData: models.Stack,
    plant.RunGroupData: models.RunGroup,
    plant.EngineData: models.Engine,
    plant.YearData: models.FuelRecord,
    plant.EmissionTestData: models.EmissionTest,
    plant.AbatementData: models.Abatement,
    plant.OtherSourceData: models.OtherSource,
    plant.SourceEmissionData: models.SourceEmission,
    plant.TankData: models.Tank,
    plant.TankYearData: models.TankYear,
    plant.ReportDetailsData: models.ReportDetails,
    plant.PermitData: models.Permit,
    plant.YearlyDetailsData: models.YearlyDetails,
    plant.AttachmentData: models.Attachment,
    plant.SitePlanData: models.SitePlan,
    plant.MapData: models.SiteMap,
    plant.MapShapeData: models.MapShape,
    plant.ClimateData: models.Climate,
    plant.ReceptorData: models.Receptor,
    plant.BackgroundData: models.Background,
}
DATA_CLASS_OF: dict[type[Model], type] = {model: data for data, model in MODEL_OF.items()}

# A frozen record names these by a text of theirs; other foreign keys are texts already.
NAMED_BY = {"stack": "number", "run_group": "name", "edition": "name"}


def _own_fields(data_class: type) -> dict[str, Field]:
    stored = {field.name: field for field in MODEL_OF[data_class]._meta.concrete_fields}
    return {f.name: stored[f.name] for f in fields(data_class) if f.name in stored.keys() - {"id"}}


_OWN_FIELDS = {data_class: _own_fields(data_class) for data_class in MODEL_OF}
_ROW_SHAPES = {
    data_class: {
        name: field.shape
        for name, field in own.items()
        if isinstance(field, ShapedField) and isinstance(field.shape, Rows)
    }
    for data_class, own in _OWN_FIELDS.items()
}


def own_fields(data_class: type) -> dict[str, Field]:
    """The model's fields behind a frozen record, without its id and its lists of children."""
    return _OWN_FIELDS[data_class]


def build(data_class: type, values: Mapping[str, Any]) -> Any:
    """A frozen record from values in their stored form."""
    tables = {
        name: tuple(_row(shape, row) for row in values[name])
        for name, shape in _ROW_SHAPES[data_class].items()
        if name in values
    }
    return data_class(**{**values, **tables})


def _row(shape: Rows, row: Mapping[str, Any]) -> object:
    counts = {  # JSON has no integers
        name: int(value)
        for name, value in row.items()
        if value is not None and isinstance(shape.columns.get(name), CountField)
    }
    return shape.data_class(**{**row, **counts})


def freeze(instance: Model) -> Any:
    """One record, saved or not, without its children."""
    data_class = DATA_CLASS_OF[type(instance)]
    values: dict[str, Any] = {}
    for name, field in own_fields(data_class).items():
        if name in NAMED_BY:
            values[name] = getattr(getattr(instance, name), NAMED_BY[name], "")
        else:
            value = getattr(instance, field.attname)
            values[name] = (value or "") if field.is_relation else value
    return build(data_class, {"id": instance.pk, **values})


def stored_values(record: plant.Record) -> dict[str, Any]:
    """Model attributes for a frozen record. The caller sets its parent and those in `NAMED_BY`."""
    values: dict[str, Any] = {}
    for name, field in own_fields(type(record)).items():
        value = getattr(record, name)
        if name in _ROW_SHAPES[type(record)]:
            values[name] = [_stored_row(row) for row in value]
        elif name == "earlier":
            values[name] = [dict(entry) for entry in value]
        elif name not in NAMED_BY:
            values[field.attname] = (value or None) if field.is_relation else value
    return values


def _stored_row(row: object) -> dict[str, Any]:
    return {key: value for key, value in vars(row).items() if value is not None}
