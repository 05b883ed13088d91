import shutil
from pathlib import Path

import pytest

from tests import postgresql
from tests.server import ROOT


@pytest.fixture(scope="session")
def cluster():
    if not postgresql.programs():
        pytest.skip("PostgreSQL is not installed; .ci/run installs it")
    with postgresql.Cluster() as running:
        yield running


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    """The `postgresql_url` for an installation on each kind of database."""
    return request.getfixturevalue("cluster").url if request.param == "postgresql" else None


@pytest.fixture
def later_release(tmp_path):
    """The environment in which commands have one more migration, which rebuilds a table."""
    folder = tmp_path / "later-release"
    migrations = Path(shutil.copytree(ROOT / "inventory/migrations", folder / "later_migrations"))
    last = max(migrations.glob("0*.py")).stem
    (migrations / "9999_later.py").write_text(f"""
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("inventory", "{last}")]
    operations = [
        migrations.AddField("engine", "later", models.IntegerField(null=True, default=7))
    ]
""")
    (folder / "later_settings.py").write_text(
        "from inventory.config.settings import *\n"
        "MIGRATION_MODULES = {'inventory': 'later_migrations'}\n"
    )
    return {"PYTHONPATH": str(folder), "DJANGO_SETTINGS_MODULE": "later_settings"}
