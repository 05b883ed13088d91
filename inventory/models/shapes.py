"""Small tables that are kept, edited and versioned as part of one record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Field

from calculations.fields import ExactJSONField


@dataclass(frozen=True)
class ByPollutant:
    """A mapping from pollutant to a value that `field` accepts."""

    field: Field


@dataclass(frozen=True)
class Rows:
    """A list of at most `most` mappings, each frozen as `data_class`."""

    data_class: type
    columns: Mapping[str, Field | ByPollutant]
    most: int


class ShapedField(ExactJSONField):
    """JSON of a stated shape, which `inventory.rules` checks value by value."""

    def __init__(self, *args: Any, shape: Rows | ByPollutant | None = None, **kwargs: Any):
        self.shape = shape
        super().__init__(*args, **kwargs)
