import errno
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from django.db import OperationalError, connection
from django.test import Client

from inventory import cli
from inventory.config._disk import is_lack_of_space
from inventory.jobs import running
from inventory.jobs.failures import failure_text
from tests.cases import case_path


def fill_sqlite(*args):
    """SQLite's own error, from a database that may not grow."""
    with closing(sqlite3.connect(":memory:")) as database, connection.wrap_database_errors:
        database.execute("PRAGMA max_page_count = 1")
        try:
            database.execute("CREATE TABLE more (text)")
        except sqlite3.Error as error:
            raise OperationalError(str(error)) from error


def fill_postgresql(*args):
    raise OperationalError from psycopg.errors.DiskFull("could not extend file")


def fill_folder(*args):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.fixture(params=[fill_sqlite, fill_postgresql, fill_folder])
def fill(request):
    return request.param


def leave_free(monkeypatch, free):
    usage = shutil.disk_usage(".")._replace(free=free)
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: usage)


def test_a_page_names_the_cause(owner, fill):
    client = Client(raise_request_exception=False)
    client.force_login(owner)
    with connection.execute_wrapper(fill):
        response = client.get("/", headers={"Accept-Language": "ru"})
    assert response.status_code == 507 and "На диске сервера нет места" in response.text


def test_a_command_names_the_cause(monkeypatch, fill):
    monkeypatch.setattr(cli, "execute_from_command_line", fill)
    monkeypatch.setattr(cli.sys, "argv", ["diesel-inventory", "calculate"])
    with pytest.raises(SystemExit, match="the disk is full"):
        cli.main()


def test_a_job_names_the_cause():
    error = OSError(errno.ENOSPC, "No space left on device")
    assert "disk is full" in failure_text(running._failure(error))


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk(installation):
    command = [*installation.program, "calculate", case_path("one-engine"), "--year", "2025"]
    with Path("/dev/full").open("wb") as full:
        streams = {"stdout": full, "stderr": subprocess.PIPE}
        done = subprocess.run(command, env=installation.environment, text=True, **streams)
    assert done.returncode == 1
    assert "the disk is full" in done.stderr and len(done.stderr.splitlines()) == 1


def test_health_says_so(db, client, monkeypatch):
    leave_free(monkeypatch, 4096)
    response = client.get("/health/")
    assert (response.status_code, response.json()) == (503, {"status": "disk full"})


def test_a_vague_error_is_put_down_to_the_disk_only_if_it_is_full(monkeypatch, tmp_path):
    with pytest.raises(sqlite3.OperationalError) as failure:
        sqlite3.connect(tmp_path / "no" / "such")
    leave_free(monkeypatch, 2**30)
    assert not is_lack_of_space(failure.value)
    leave_free(monkeypatch, 0)
    assert is_lack_of_space(failure.value) and not is_lack_of_space(ValueError())
