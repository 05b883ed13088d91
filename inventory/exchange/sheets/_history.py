"""History for many rows at once, copied inside the database.

django-simple-history builds and converts every value a second time, which was a fifth of an import.
"""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import connection
from django.utils import timezone

_BATCH = 500


def record_history(instances: Sequence[Any], history_type: str, user: User, via: str) -> None:
    """Of rows that were just saved. `history_type` is "+" for new ones and "~" for changed."""
    model = type(instances[0])
    history, quoted = model.history.model, connection.ops.quote_name
    own = {
        "history_date": connection.ops.adapt_datetimefield_value(timezone.now()),
        "history_type": history_type,
        "history_user_id": user.pk,
        "history_change_reason": via,
    }
    copied = ", ".join(quoted(field.column) for field in history.tracked_fields)
    key = quoted(model._meta.pk.column)
    with connection.cursor() as cursor:
        for start in range(0, len(instances), _BATCH):
            ids = [instance.pk for instance in instances[start : start + _BATCH]]
            cursor.execute(
                f"INSERT INTO {quoted(history._meta.db_table)} ({copied}, {', '.join(own)}) "
                f"SELECT {copied}{', %s' * len(own)} FROM {quoted(model._meta.db_table)} "
                f"WHERE {key} IN ({', '.join(['%s'] * len(ids))}) ORDER BY {key}",
                [*own.values(), *ids],
            )
