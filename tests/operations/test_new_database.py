"""A first start skips the migrations' steps. The tests' own database has taken every one."""

import json

from django.contrib.auth.models import Permission
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

TRIGGERS = {
    "sqlite": "SELECT sql FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal",
}


def described():
    """Without the order of columns and the generated names of constraints, which may differ."""
    look = connection.introspection
    with connection.cursor() as cursor:
        cursor.execute(TRIGGERS[connection.vendor])
        parts = {"triggers": cursor.fetchall()}
        for table in look.table_names(cursor):
            parts[table] = [*look.get_table_description(cursor, table)]
            for constraint in look.get_constraints(cursor, table).values():
                parts[table].append(sorted(constraint.items()))
    parts["migrations"] = MigrationRecorder(connection).applied_migrations()
    parts["permissions"] = Permission.objects.values_list("content_type__model", "codename")
    return {name: sorted(map(repr, rows)) for name, rows in parts.items()}


def test_it_is_what_the_migrations_would_have_made(db, installation):
    new = installation.python(
        f"import json, {__name__} as this; print(json.dumps(this.described()))"
    )
    migrated = described()
    assert len(migrated["triggers"]) == 5 and migrated["inventory_engine"]
    assert json.loads(new) == migrated
