"""How a column's values stand in a backup, alike for SQLite and PostgreSQL."""

import base64
from typing import Any

from django.db import connection
from django.db.models import F, Field, ForeignKey, Model, TextField
from django.db.models.functions import Cast

# Copied as the text that is stored, so that no field's own conversion can change it.
_STORED_TEXT = ("CharField", "TextField", "JSONField")
# The two databases store these differently; `str` and `to_python` carry them whole.
_WRITTEN_OUT = (
    "DateField",
    "DateTimeField",
    "DecimalField",
    "DurationField",
    "TimeField",
    "UUIDField",
)


class Column:
    def __init__(self, field: "Field[Any, Any]") -> None:
        self.name, self._attname = str(field.column), field.attname
        while isinstance(field, ForeignKey):
            field = field.target_field
        self._field, self._kind = field, field.get_internal_type()
        self.holds_bytes = self._kind == "BinaryField"

    def selection(self) -> Cast | F:
        return Cast(self._attname, TextField()) if self._kind in _STORED_TEXT else F(self._attname)

    def to_json(self, value: Any) -> Any:
        if value is None:
            return None
        if self.holds_bytes:
            return base64.b64encode(value).decode()
        return str(value) if self._kind in _WRITTEN_OUT else value

    def to_database(self, value: Any) -> Any:
        if value is None:
            return None
        if self.holds_bytes:
            return base64.b64decode(value)
        if self._kind in _WRITTEN_OUT:
            return self._field.get_db_prep_save(self._field.to_python(value), connection)
        return value


def columns_of(model: type[Model]) -> list[Column]:
    return [Column(field) for field in model._meta.local_concrete_fields if not field.generated]


def batch_size(columns: list[Column]) -> int:
    """Rows to hold in memory at once. One row may carry a whole PDF or a site's frozen inputs."""
    return 1 if any(column.holds_bytes for column in columns) else 20
