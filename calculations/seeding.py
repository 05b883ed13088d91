"""Loads the shipped reference tables. Each row is loaded once, so edits and deletions stand."""

import csv
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Model

from . import models
from .fields import load_json
from .method.reference import POLLUTANTS

# File, model, and the columns that name a row.
_TABLES: list[tuple[str, type[Model], tuple[str, ...]]] = [
    ("substances", models.Substance, ("code",)),
    ("fee_rates", models.FeeRate, ("year", "substance_id")),
    ("cycles", models.Cycle, ("code",)),
    ("limits", models.Limit, ("cycles", "pollutant", "over_rpm")),
    ("technologies", models.Technology, ("key",)),
    ("coefficients", models.Coefficient, ("key",)),
]
_CHILDREN: dict[str, tuple[str, type[Model], str]] = {
    "cycles": ("cycle_modes", models.CycleMode, "cycle_id"),
    "technologies": ("technology_ranges", models.TechnologyRange, "technology_id"),
}


def load_reference_tables() -> None:
    loaded = set(models.LoadedRow.objects.values_list("key", flat=True))
    if "edition" not in loaded:
        with transaction.atomic():
            if _claim("edition"):
                _load_edition()
    for name, model, identity in _TABLES:
        rows = {":".join([name, *(row[key] for key in identity)]): row for row in _rows(name)}
        if rows.keys() <= loaded:
            continue
        with transaction.atomic():
            for key, row in rows.items():
                if _claim(key):
                    _load_row(name, model, row, identity)


def is_shipped(table: str, key: str) -> bool:
    return models.LoadedRow.objects.filter(key=f"{table}:{key}").exists()


def _claim(key: str) -> bool:
    return models.LoadedRow.objects.get_or_create(key=key)[1]


def _rows(name: str) -> Iterator[dict[str, str]]:
    with (settings.FIXTURES_DIR / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


def _values(model: type[Model], row: dict[str, str]) -> dict[str, Any]:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    return {key: fields[key].to_python(text) for key, text in row.items()}


def _load_row(
    name: str, model: type[Model], row: dict[str, str], identity: tuple[str, ...]
) -> None:
    values = _values(model, row)
    # An administrator may have entered a row before a release shipped it.
    record, created = model._default_manager.get_or_create(
        **{key: values[key] for key in identity}, defaults=values
    )
    if created and name in _CHILDREN:
        child_name, child_model, parent_key = _CHILDREN[name]
        for child in _rows(child_name):
            if child[parent_key] == record.pk:
                child_model._default_manager.create(**_values(child_model, child))


def _load_edition() -> None:
    factors: dict[str, dict[str, dict[str, Decimal]]] = {}
    for row in _rows("factors"):
        factors.setdefault(row["table"], {})[row["group"]] = {
            p: Decimal(row[p]) for p in POLLUTANTS
        }
    details = load_json((settings.FIXTURES_DIR / "edition.json").read_text(encoding="utf-8"))
    models.Edition.objects.create(is_default=True, factors=factors, **details)
