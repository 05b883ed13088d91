"""Everything that a document is made from, as JSON that later releases must still read."""

import hashlib
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING

from calculations.method._narrowing import narrowed
from calculations.method.plant import Plant
from calculations.method.reference import Reference
from calculations.method.results import SiteResult
from calculations.method.site import calculate
from calculations.seeding import _shipped_coefficients
from calculations.snapshot import load_reference

from .models import Engine, Site
from .snapshot import load_plant

if TYPE_CHECKING:
    from pydantic import TypeAdapter


@dataclass(frozen=True)
class FrozenInputs:
    plant: Plant
    reference: Reference

    @classmethod
    def of(
        cls, site: Site, engine: Engine | None = None, year: int | None = None
    ) -> "FrozenInputs":
        """With `year`, the values and the edition are those that held then."""
        plant = load_plant(site, engine)
        plant = plant.as_in(year) if year else plant
        return cls(plant, narrowed(load_reference(plant.site.edition), plant))

    @classmethod
    def from_json(cls, text: str) -> "FrozenInputs":
        """A coefficient that came with a later release takes its shipped value."""
        inputs = _adapter().validate_json(text)
        coefficients = {**_shipped_coefficients(), **inputs.reference.coefficients}
        return cls(inputs.plant, replace(inputs.reference, coefficients=coefficients))

    @cached_property
    def json(self) -> str:
        return _adapter().dump_json(self).decode()

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.json.encode()).hexdigest()

    def calculate(self, year: int) -> SiteResult:
        return calculate(self.plant, self.reference, year)


@cache
def _adapter() -> "TypeAdapter[FrozenInputs]":
    from pydantic import TypeAdapter  # slow to import, and most commands never need it

    return TypeAdapter(FrozenInputs)
