import sqlite3
from contextlib import closing

import pytest

from tests.cases import case_path

pytestmark = pytest.mark.own_database

CALCULATE = ("calculate", case_path("one-engine"), "--year", "2025", "--json")


def query(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def test_several_first_starts_at_once(new_installation, database):
    installation = new_installation(postgresql_url=database)
    commands = [installation.start(*CALCULATE) for _ in range(3)]
    assert [each.process.wait() for each in commands] == [0] * 3, [c.output for c in commands]
    assert all(each.output.startswith("{") for each in commands)
    assert not (installation.home / "backups").exists()


def test_an_upgrade_copies_the_database_and_an_older_release_refuses_it(
    new_installation, later_release
):
    installation = new_installation(postgresql_url=None)
    installation.add_administrator()
    installation.load_site(case_path("one-engine"))
    live = installation.home / "inventory.sqlite3"
    last_engine_id = "SELECT seq FROM sqlite_sequence WHERE name = 'inventory_engine'"
    query(live, "UPDATE sqlite_sequence SET seq = 40 WHERE name = 'inventory_engine'")
    before = query(live, "SELECT * FROM inventory_engine")

    (installation.home / "backups").touch()
    refused = installation.run(*CALCULATE, **later_release)
    assert refused.returncode == 1 and "was not upgraded" in refused.stderr
    assert query(live, "SELECT * FROM inventory_engine") == before
    (installation.home / "backups").unlink()

    upgraded = installation.run(*CALCULATE, **later_release)
    [copy] = (installation.home / "backups").iterdir()
    assert upgraded.stdout.startswith("{") and copy.name in upgraded.stderr
    assert query(copy, "SELECT * FROM inventory_engine") == before
    assert query(live, "SELECT later FROM inventory_engine") == [(7,)]
    assert query(live, last_engine_id) == [(40,)]

    older = installation.run(*CALCULATE)
    assert older.returncode == 1 and "comes from a newer release" in older.stderr
    assert "Traceback" not in older.stderr
