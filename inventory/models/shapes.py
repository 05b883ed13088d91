"""Small tables that are kept, edited and versioned as part of one record."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Field
from django.utils.translation import gettext_lazy as _

from calculations.fields import CountField, ExactJSONField
from calculations.method._dated import UNTIL, datable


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


@dataclass(frozen=True)
class Earlier:
    """Entries of `until_year` with any of a record's other `columns`, which may be null."""

    columns: Mapping[str, Field]
    most: int = 100


class ShapedField(ExactJSONField):
    """JSON of a stated shape, which `inventory.rules` checks value by value."""

    def __init__(
        self, *args: Any, shape: Rows | ByPollutant | Earlier | None = None, **kwargs: Any
    ):
        self.shape = shape
        super().__init__(*args, **kwargs)


class EarlierField(ShapedField):
    """The values that a record had before. Its shape follows from the record's own fields."""

    def __init__(self, *args: Any, data_class: type | None = None, **kwargs: Any):
        self.data_class = data_class
        kwargs |= {
            "verbose_name": _("earlier values"),
            "default": list,
            "blank": True,
            "editable": False,
        }
        super().__init__(*args, **kwargs)
        del self.shape  # the other fields are not there yet

    @cached_property
    def shape(self) -> Earlier:  # type: ignore[override]
        fields: dict[str, Any] = {
            key: self.model._meta.get_field(key) for key in datable(self.data_class)
        }
        return Earlier({UNTIL: CountField(_("last year")), **fields})
