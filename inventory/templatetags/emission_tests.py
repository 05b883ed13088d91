"""What the panels of an engine's page list."""

from dataclasses import replace
from typing import Any

from django import template

from calculations.method.cycles import pollutants_read
from calculations.method.service import applies_in
from calculations.method.tested import choose_test

from ..models import Engine
from ..records import freeze

register = template.Library()


@register.simple_tag
def tests_of(engine: Engine, year: int) -> list[dict[str, Any]]:
    """Newest first, each with the pollutants that the year takes from it and those it does not."""
    records = list(engine.tests.all())
    if not records:
        return []
    frozen = replace(freeze(engine), tests=tuple(map(freeze, records)))
    rows = []
    for record, test in zip(records, frozen.tests, strict=True):
        read = pollutants_read(test)
        used = [pollutant for pollutant in read if choose_test(frozen, pollutant, year) is test]
        rows.append({"test": record, "read": read, "used": used, "later": test.date.year > year})
    return sorted(rows, key=lambda row: row["test"].date, reverse=True)


@register.simple_tag
def measures_of(engine: Engine, year: int) -> list[dict[str, Any]]:
    return [
        {"measure": measure, "in_use": applies_in(freeze(measure), year)}
        for measure in engine.abatement.select_related("technology")
    ]
