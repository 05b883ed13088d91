"""The grid of a site's permits."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext

from calculations.method.plant import PermitData, Plant
from calculations.method.reference import Reference, SubstanceData

from ..exchange._permits import key_of, replace_permits
from ..exchange.sheets.spelling import words
from ..models import Site
from ..models.yearly import MOST_PERMITS
from ..records import own_fields
from ..rules import Problem
from ..rules._yearly import permit_problems, permit_source_problems, source_numbers
from ._rows_grid import RowsGrid, Values

_COLUMNS = ("source", "substance", "g_s", "t_yr", "temporary_t_yr", "from_year", "until_year")
_ASIDE = re.compile(r" \(((?:[^()]|\([^()]*\))*)\)$")


def _name_key(name: str) -> frozenset[str]:
    """Lists and programs write «Серы диоксид», «Сера диоксид» and «Диоксид серы»."""
    return frozenset(word if word.endswith("иды") else word.rstrip("аы") for word in words(name))


def _with_and_without_aside(name: str) -> tuple[str, str]:
    aside = _ASIDE.search(name)
    if not aside or re.search("[0-9]|^[IVX]+$", aside[1]):  # a share or a valence is decisive
        return name, name
    return name, name[: aside.start()]


@lru_cache(maxsize=1000)
def _names(substance: SubstanceData) -> set[frozenset[str]]:
    names = [*_with_and_without_aside(substance.name_ru), substance.short_name_ru]
    if aside := _ASIDE.search(substance.name_ru):
        names += aside[1].split(";")
    return {_name_key(name) for name in (*names, substance.name_en) if name}


def substance_code(text: str, reference: Reference) -> str:
    """From a code, which Excel may have shortened or followed by a name, or from a name."""
    if coded := re.match(r"\(?([0-9]{1,4})(?:[\s)]|$)", text) or re.search(
        r"\(([0-9]{4})\)$", text
    ):
        return coded[1].zfill(4)
    for key in map(_name_key, _with_and_without_aside(text)) if 0 < len(text) <= 200 else ():
        found = [code for code, each in reference.substances.items() if key in _names(each)]
        if len(found) == 1:
            return found[0]
    return text


class SubstanceField(forms.CharField):
    """Gives the code. Whether there is such a code is for the rules to say."""

    def __init__(self, label: str, reference: Reference):
        super().__init__(label=label, required=False, max_length=200)
        self.reference = reference

    def to_python(self, value: Any) -> str:
        code = substance_code(super().to_python(value) or "", self.reference)
        if code and not code.isdecimal() and code not in self.reference.substances:
            message = gettext(
                "The name “%(name)s” is not recognised. Enter the code, such as 0301."
            )
            raise forms.ValidationError(message % {"name": code[:200]})
        return code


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
            return SubstanceField(label, self.reference)
        return super().cell_field(column, label)

    def completed(self, raw: dict[str, Any]) -> dict[str, Any]:
        return raw | {"from_year": raw["from_year"] or self.year}

    def problems(self, row: Values) -> Iterable[Problem]:
        yield from permit_problems(PermitData(**row), self.reference)
        yield from permit_source_problems(PermitData(**row), self.numbers)

    def key(self, row: Values) -> Any:
        return key_of(PermitData(**row))

    def save(self, site: Site, user: User) -> None:
        replace_permits(site, (PermitData(**row) for row in self.result), user)
