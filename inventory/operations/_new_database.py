"""Gives an empty database its tables at one stroke.

Replaying the migrations takes several seconds, nearly all of it in rebuilding model classes after
each step. An empty database has no rows for them to change, so only their end state matters.
"""

from collections.abc import Collection

from django.db import connection
from django.db.migrations import RunPython
from django.db.migrations.executor import MigrationExecutor

from .schema import Migration


def create_tables(migrations: Collection[Migration]) -> None:
    """As they are after just these migrations, which are recorded as applied."""
    executor = MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    plan = {
        (migration.app_label, migration.name): migration
        for migration, _ in executor.migration_plan(latest, clean_start=True)
        if (migration.app_label, migration.name) in migrations
    }
    apps = executor.loader.project_state(list(plan)).apps
    executor.recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        for key, migration in plan.items():
            for code in (step.code for step in migration.operations if isinstance(step, RunPython)):
                # Triggers are the one part of the schema that models do not describe.
                if getattr(code, "__name__", "") == "add_triggers":
                    code(apps, editor)
            for app, name in {key, *migration.replaces}:
                executor.recorder.record_applied(app, name)
