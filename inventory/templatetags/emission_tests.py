"""What the panels of an engine's page list."""

from dataclasses import replace
from typing import Any

from django import template

from calculations.method.cycles import pollutants_read
from calculations.method.plant import EmissionTestData
from calculations.method.results import EngineResult
from calculations.method.service import applies_in
from calculations.method.tested import choose_test

from ..models import Engine
from ..records import freeze

register = template.Library()


@register.simple_tag
def tests_of(engine: Engine, year: int, result: EngineResult | None = None) -> list[dict[str, Any]]:
    """Newest first, each with the pollutants that the year takes from it and those it does not.

    Only the year's `result` knows which tests no longer apply. Without it they go by precedence.
    """
    records = list(engine.tests.all())
    if not records:
        return []
    frozen = replace(freeze(engine), tests=tuple(map(freeze, records)))

    def chosen(pollutant: str) -> EmissionTestData | None:
        if not result:
            return choose_test(frozen, pollutant, year)
        tested = result.methods[pollutant].tested
        return tested.test if tested else None

    rows = []
    for record, test in zip(records, frozen.tests, strict=True):
        read = pollutants_read(test)
        used = [
            pollutant for pollutant in read if (each := chosen(pollutant)) and each.id == test.id
        ]
        rows.append({"test": record, "read": read, "used": used, "later": test.date.year > year})
    return sorted(rows, key=lambda row: row["test"].date, reverse=True)


@register.simple_tag
def measures_of(engine: Engine, year: int) -> list[dict[str, Any]]:
    return [
        {"measure": measure, "in_use": applies_in(freeze(measure), year)}
        for measure in engine.abatement.select_related("technology")
    ]
