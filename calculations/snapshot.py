"""Freezes the stored reference data for a calculation, in a fixed number of queries."""

from collections import defaultdict
from dataclasses import fields
from decimal import Decimal
from typing import Any

from django.db.models import F, Model
from django.utils.translation import gettext

from . import models
from .method import reference as data


class UnusableEditionError(Exception):
    """The edition is unknown or incomplete. The message is for the user."""


def load_reference(edition_name: str = "") -> data.Reference:
    """Today's reference data, with the named edition or else the default one."""
    limits = models.Limit.objects.values(*_names(data.LimitData))
    rates = models.FeeRate.objects.annotate(code=F("substance")).values(*_names(data.FeeRateData))
    substances = models.Substance.objects.values(*_names(data.SubstanceData))
    groups = models.SummationGroup.objects.values(*_names(data.SummationGroupData))
    return data.Reference(
        edition=load_edition(edition_name),
        substances={row["code"]: data.SubstanceData(**row) for row in substances},
        cycles=load_cycles(),
        technologies=load_technologies(),
        limits=tuple(
            data.LimitData(**row | {"cycles": tuple(row["cycles"].split())}) for row in limits
        ),
        fee_rates=tuple(data.FeeRateData(**row) for row in rates),
        coefficients=dict(models.Coefficient.objects.values_list("key", "value")),
        summation_groups=tuple(
            data.SummationGroupData(**row | {"members": tuple(row["members"].split())})
            for row in groups
        ),
        tanks=_load_tank_tables(),
    )


def load_edition(name: str = "") -> data.EditionData:
    editions = models.Edition.objects
    edition = (editions.filter(name=name) if name else editions.filter(is_default=True)).first()
    if edition is None and name:
        raise UnusableEditionError(
            gettext("There is no edition “%(name)s” here. Ask an administrator to enter it.")
            % {"name": name}
        )
    if edition is None:
        raise UnusableEditionError(gettext("No edition is the default. Ask an administrator."))
    if edition.empty_cells:
        raise UnusableEditionError(
            gettext("The edition “%(name)s” is incomplete. Ask an administrator to finish it.")
            % {"name": edition.name}
        )
    return data.EditionData(
        name=edition.name,
        title=edition.title,
        mark=edition.mark,
        source=edition.source,
        factors={table: edition.factors[str(table)] for table in data.TABLES},
        foreign_divisors=edition.foreign_divisors,
        group_bounds=tuple(_bounds(group, edition.group_bounds[group]) for group in data.GROUPS),
        listed_title=edition.listed_title,
        list_entry=edition.list_entry,
    )


def _bounds(group: str, stored: dict[str, Any]) -> data.GroupBounds:
    cylinders = stored.get("cylinders_over")
    whole = {"cylinders_over": None if cylinders is None else int(cylinders)}
    return data.GroupBounds(group=group, **stored | whole)


def _names(data_class: type, *without: str) -> list[str]:
    return [field.name for field in fields(data_class) if field.name not in without]


def load_cycles() -> dict[str, data.CycleData]:
    modes = defaultdict(list)
    for mode in models.CycleMode.objects.values("cycle", *_names(data.CycleModeData)):
        cycle = mode.pop("cycle")
        modes[cycle].append(data.CycleModeData(**mode))
    return {
        row["code"]: data.CycleData(**row, modes=tuple(modes[row["code"]]))
        for row in models.Cycle.objects.values(*_names(data.CycleData, "modes"))
    }


def load_technologies() -> dict[str, data.TechnologyData]:
    ranges: dict[str, dict[str, tuple[Decimal, Decimal]]] = defaultdict(dict)
    for span in models.TechnologyRange.objects.all():
        ranges[span.technology_id][span.pollutant] = (span.min_pct, span.max_pct)
    return {
        row["key"]: data.TechnologyData(**row, ranges_pct=ranges[row["key"]])
        for row in models.Technology.objects.values(*_names(data.TechnologyData, "ranges_pct"))
    }


def _load_tank_tables() -> data.TankTables:
    def rows(model: type[Model], data_class: type) -> tuple[Any, ...]:
        stored = model._default_manager.values(*_names(data_class))
        return tuple(data_class(**row) for row in stored)

    shares: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for share in models.VapourShare.objects.all():
        shares[share.product_id][share.substance_id] = share.share_pct
    products = models.TankProduct.objects.values(*_names(data.TankProductData, "shares_pct"))
    return data.TankTables(
        products={
            row["key"]: data.TankProductData(**row, shares_pct=shares[row["key"]])
            for row in products
        },
        vapour=rows(models.TankVapour, data.TankVapourData),
        kp=rows(models.TankKp, data.TankKpData),
        storage=rows(models.TankStorage, data.TankStorageData),
    )
