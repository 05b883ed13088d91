"""The grid of a site's permits."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from django import forms
from django.contrib.auth.models import User

from calculations.method.plant import PermitData, Plant
from calculations.method.reference import Reference

from ..exchange._permits import key_of, replace_permits
from ..models import Site
from ..models.yearly import MOST_PERMITS
from ..records import own_fields
from ..rules import Problem
from ..rules._yearly import permit_problems, permit_source_problems, source_numbers
from ._rows_grid import RowsGrid, Values

_COLUMNS = ("source", "substance", "g_s", "t_yr", "temporary_t_yr", "from_year", "until_year")


def substance_code(text: str, reference: Reference) -> str:
    """From a code, which Excel may have shortened or followed by a name, or from a name."""
    if coded := re.match(r"([0-9]{1,4})(?:\s|$)", text):
        return coded[1].zfill(4)
    for code, each in reference.substances.items():
        names = (each.name_ru, each.short_name_ru, each.name_en)
        if text and text.casefold() in (name.casefold() for name in names):
            return code
    return text


class SourcePermitsGrid(RowsGrid):
    most = MOST_PERMITS

    def __init__(
        self, data: Any, plant: Plant, reference: Reference, year: int, shown: Sequence[PermitData]
    ):
        self.columns = {name: own_fields(PermitData)[name] for name in _COLUMNS}
        self.numbers, self.reference, self.year = source_numbers(plant), reference, year
        super().__init__(data, [asdict(p) for p in plant.permits], [asdict(p) for p in shown])

    def cell_field(self, column: str, label: str) -> Any:
        if column == "substance":
            return forms.CharField(label=label, required=False, max_length=200)
        return super().cell_field(column, label)

    def completed(self, raw: dict[str, Any]) -> dict[str, Any]:
        code = substance_code(raw["substance"], self.reference)
        return raw | {"substance": code, "from_year": raw["from_year"] or self.year}

    def problems(self, row: Values) -> Iterable[Problem]:
        yield from permit_problems(PermitData(**row), self.reference)
        yield from permit_source_problems(PermitData(**row), self.numbers)

    def key(self, row: Values) -> Any:
        return key_of(PermitData(**row))

    def save(self, site: Site, user: User) -> None:
        replace_permits(site, (PermitData(**row) for row in self.result), user)
