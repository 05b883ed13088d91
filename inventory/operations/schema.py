"""Which migrations a database or a backup has, and the tables that follow from them."""

from collections.abc import Iterable

from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from .. import __version__
from ..config.errors import InstallationError

Migration = tuple[str, str]  # app and name


def refuse_newer(loader: MigrationLoader, applied: Iterable[Migration], subject: str) -> None:
    squashed = {key for each in loader.disk_migrations.values() for key in each.replaces}
    unknown = sorted(set(applied) - loader.disk_migrations.keys() - squashed)
    if unknown:
        raise InstallationError(
            f"{subject} comes from a newer release than this one ({__version__}): it has the "
            f"migration {'.'.join(unknown[0])}. Nothing was changed. Install that release."
        )


def models_at(loader: MigrationLoader, applied: Iterable[Migration]) -> dict[str, type[Model]]:
    """By table, the models as they were when just these migrations had been applied."""
    state = loader.project_state([key for key in applied if key in loader.graph.nodes])
    return {
        model._meta.db_table: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }
