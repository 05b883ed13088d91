"""A cell of the readings grid: a number, and after it the unit if that is not the column's."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext

from calculations.form_fields import NumberField
from calculations.method.printing import exact

from ..wording.emission_tests import UNIT_NAMES

_NUMBER_THEN_UNIT = re.compile(r"([-+−0-9\s.,'’]*(?:[eEеЕ][-+]?[0-9]+)?)(.*)", re.DOTALL)


@dataclass(frozen=True)
class Reading:
    value: Decimal | None
    unit: str = ""

    def __str__(self) -> str:
        """The same in every language, for the conflict guard."""
        return f"{'' if self.value is None else exact(self.value, '.')} {self.unit}".strip()


class ReadingField(NumberField):
    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, Reading):
            return value
        number = super().prepare_value(value.value) or ""
        return f"{number} {UNIT_NAMES.get(value.unit, '')}".strip()

    def to_python(self, value: Any) -> Reading | None:
        match = _NUMBER_THEN_UNIT.fullmatch(str(value or "").strip())
        assert match is not None, "both parts may be empty"
        number, unit = match.groups()
        if not unit:
            return Reading(super().to_python(number)) if number else None
        if _folded(unit) not in _units_by_name():
            raise ValidationError(
                gettext("“%(text)s” is not a number, or a number and a unit such as 35 g/h.")
                % {"text": match[0][:60]}
            )
        return Reading(super().to_python(number), _units_by_name()[_folded(unit)])


def _folded(name: str) -> str:
    return re.sub(r"[\s.,·*()-]", "", name.casefold()).replace("³", "3")


@cache
def _units_by_name() -> dict[str, str]:
    """A unit may be typed in either language, or as the site file writes it."""
    units = {_folded(unit): unit for unit in UNIT_NAMES}
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            units |= {_folded(str(name)): unit for unit, name in UNIT_NAMES.items()}
    return units
