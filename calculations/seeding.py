"""Loads the shipped reference tables. Each row is loaded once, so edits and deletions stand."""

import csv
import hashlib
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Model
from simple_history.utils import bulk_create_with_history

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
    ("summation_groups", models.SummationGroup, ("code",)),
    ("tank_products", models.TankProduct, ("key",)),
    ("tank_vapour", models.TankVapour, ("product_id", "zone")),
    ("tank_kp", models.TankKp, ("mode", "category", "construction")),
    ("tank_storage", models.TankStorage, ("zone", "volume_m3")),
]
_CHILDREN: dict[str, tuple[str, type[Model], str]] = {
    "cycles": ("cycle_modes", models.CycleMode, "cycle_id"),
    "technologies": ("technology_ranges", models.TechnologyRange, "technology_id"),
    "tank_products": ("tank_product_shares", models.VapourShare, "product_id"),
}
_EDITABLE = ("value", "mark", "source")  # of a coefficient
_REVISED = "release"


def load_reference_tables() -> None:
    """Processes must take turns, as `inventory.installation.prepare` makes them."""
    loaded = set(models.LoadedRow.objects.values_list("key", flat=True))
    if "edition" not in loaded:
        with transaction.atomic():
            if _claim("edition"):
                _load_edition()
    for name, model, identity in _TABLES:
        rows = {":".join([name, *(row[key] for key in identity)]): row for row in _rows(name)}
        if new := {key: row for key, row in rows.items() if key not in loaded}:
            with transaction.atomic():
                models.LoadedRow.objects.bulk_create(models.LoadedRow(key=key) for key in new)
                _load_rows(name, model, new.values(), identity)
    shipped = hashlib.sha256((settings.FIXTURES_DIR / "coefficients.csv").read_bytes())
    if (version := f"{_REVISED}:{shipped.hexdigest()}") not in loaded:
        with transaction.atomic():
            if _claim(version):
                _revise_coefficients()


def _revise_coefficients() -> None:
    """Brings in a release's corrections, except to what an administrator has ever edited."""
    stored = models.Coefficient.objects.in_bulk()
    for row in _rows("coefficients"):
        shipped, record = _values(models.Coefficient, row), stored.get(row["key"])
        differing = {
            name for name, value in shipped.items() if getattr(record, name, value) != value
        }
        if not (record and differing):
            continue
        edited = _edited_fields(record)
        # A value of the administrator's own is not to be credited to the shipped source.
        for name in (new := differing - (set(_EDITABLE) if "value" in edited else edited)):
            setattr(record, name, shipped[name])
        if new:
            record._change_reason = _REVISED  # type: ignore[attr-defined]
            record.save()


def _edited_fields(record: models.Coefficient) -> set[str]:
    states = list(record.history.order_by("history_id"))
    steps = [pair for pair in pairwise(states) if pair[1].history_change_reason != _REVISED]
    steps += [(states[-1], record)] if states else []  # an edit made past the history
    return {n for old, new in steps for n in _EDITABLE if getattr(old, n) != getattr(new, n)}


def is_shipped(table: str, key: str) -> bool:
    return models.LoadedRow.objects.filter(key=f"{table}:{key}").exists()


@cache
def _shipped_coefficients() -> dict[str, Decimal]:
    return {row["key"]: Decimal(row["value"]) for row in _rows("coefficients")}


def _claim(key: str) -> bool:
    return models.LoadedRow.objects.get_or_create(key=key)[1]


def _rows(name: str) -> Iterator[dict[str, str]]:
    with (settings.FIXTURES_DIR / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


def _values(model: type[Model], row: dict[str, str]) -> dict[str, Any]:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    return {key: fields[key].to_python(text) for key, text in row.items()}


def _load_rows(
    name: str, model: type[Model], rows: Iterable[dict[str, str]], identity: tuple[str, ...]
) -> None:
    # An administrator may have entered a row before a release shipped it.
    entered = set(model._default_manager.values_list(*identity))
    shipped = (_values(model, row) for row in rows)
    new = [row for row in shipped if tuple(row[key] for key in identity) not in entered]
    created = _create(model, new)
    if name in _CHILDREN:
        child_name, child_model, parent_key = _CHILDREN[name]
        parents = {record.pk for record in created}
        children = (row for row in _rows(child_name) if row[parent_key] in parents)
        _create(child_model, [_values(child_model, row) for row in children])


def _create(model: type[Model], rows: list[dict[str, Any]]) -> list[Model]:
    """Leaves out a row, such as a fee rate, whose subject an administrator has deleted."""
    for field in model._meta.concrete_fields:
        if isinstance(field.related_model, type):
            present = set(field.related_model._default_manager.values_list("pk", flat=True))
            rows = [row for row in rows if row[field.attname] in present]
    created: list[Model] = bulk_create_with_history([model(**row) for row in rows], model)
    return created


def _load_edition() -> None:
    factors: dict[str, dict[str, dict[str, Decimal]]] = {}
    for row in _rows("factors"):
        factors.setdefault(row["table"], {})[row["group"]] = {
            p: Decimal(row[p]) for p in POLLUTANTS
        }
    details = load_json((settings.FIXTURES_DIR / "edition.json").read_text(encoding="utf-8"))
    models.Edition.objects.create(is_default=True, factors=factors, **details)
