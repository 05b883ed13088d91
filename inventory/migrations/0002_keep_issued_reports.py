"""Triggers by which the database itself refuses to change an issued report or a stored file."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

MESSAGE = "An issued report cannot be changed or deleted."
# An issued PDF cannot be deleted either, because its report refers to it.
FORBIDDEN = [
    ("inventory_issuedreport", "UPDATE"),
    ("inventory_issuedreport", "DELETE"),
    ("inventory_storedfile", "UPDATE"),
]


def add_triggers(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute(
            "CREATE OR REPLACE FUNCTION inventory_refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
            f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{MESSAGE}'; END $$"
        )
        action = "EXECUTE FUNCTION inventory_refuse_change()"
    else:
        action = f"BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"
    for table, event in FORBIDDEN:
        editor.execute(
            f"CREATE TRIGGER {table}_no_{event.lower()} BEFORE {event} ON {table} "
            f"FOR EACH ROW {action}"
        )


def drop_triggers(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "postgresql":
        editor.execute("DROP FUNCTION inventory_refuse_change() CASCADE")
        return
    for table, event in FORBIDDEN:
        editor.execute(f"DROP TRIGGER {table}_no_{event.lower()}")


class Migration(migrations.Migration):
    dependencies = [("inventory", "0001_initial")]
    operations = [migrations.RunPython(add_triggers, drop_triggers)]
