import os
import socket
from urllib.parse import urlsplit

import psutil
import psycopg
import pytest

from inventory.operations import libraries
from tests.operations.web import Visitor
from tests.server import PASSWORD, USERNAME, wait_until

unix_only = pytest.mark.skipif(
    os.name == "nt", reason="Windows has no signals, and puts a launcher before each Python"
)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_refused(done, words):
    assert (done.returncode, done.stdout) == (1, "")
    assert words in done.stderr and "Traceback" not in done.stderr


@unix_only
def test_the_worker_is_restarted_and_does_not_outlive_a_killed_server(server):
    assert server.setup_link is None
    [first] = wait_until(server.children, "a worker")
    first.kill()
    server.wait_for_output(r"(?s)The worker ended.*The worker started")
    [second] = server.children()
    assert second.pid != first.pid and "worker" in second.cmdline()
    server.kill()
    wait_until(lambda: has_ended(second), "the worker to end")


@unix_only
def test_asked_to_stop_it_ends_cleanly_with_its_worker(server):
    [worker] = wait_until(server.children, "a worker")
    assert Visitor(server.url).get("/static/css/app.css").status == 200
    server.stop()
    assert server.process.returncode == 0 and has_ended(worker)
    assert "Traceback" not in server.output


def test_without_a_proxy_a_forwarded_address_is_not_believed(installation):
    server = installation.serve("--no-worker")
    visitor = Visitor(server.url)
    for attempt in range(5):
        visitor.sign_in(USERNAME, "wrong", X_Forwarded_For=f"192.0.2.{attempt}")
    assert visitor.sign_in(USERNAME, PASSWORD, X_Forwarded_For="192.0.2.99").status == 429
    assert "The worker started" not in server.output


def test_demo_waits_for_the_administrator_and_is_added_once(new_installation):
    installation = new_installation()
    count_sites = "from inventory.models import Site; print(Site.objects.count())"
    server = installation.serve("--demo", "--no-worker")
    account = {"username": USERNAME, "password1": PASSWORD, "password2": PASSWORD}
    assert Visitor(server.url).post(urlsplit(server.setup_link).path, account).status == 302
    server.stop()
    sites = installation.python(count_sites)
    assert int(sites) > 0
    assert installation.serve("--demo", "--no-worker").setup_link is None
    assert installation.python(count_sites) == sites


def test_a_port_in_use(installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = installation.run("serve", "--port", taken.getsockname()[1])
    assert_refused(done, "the port is in use")


@pytest.mark.own_database
def test_a_database_that_cannot_be_used(new_installation):
    installation = new_installation(postgresql_url=None)
    serve = ("serve", "--port", "0")
    assert_refused(installation.run(*serve, DATABASE_URL="nonsense"), "DATABASE_URL must look")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgresql://user:hidden@127.0.0.1:{deaf.getsockname()[1]}/inventory"
        done = installation.run(*serve, DATABASE_URL=url)
    assert_refused(done, "Cannot use the database that DATABASE_URL names")
    assert "hidden" not in done.stderr
    (installation.home / "inventory.sqlite3").write_bytes(b"not a database" * 100)
    assert_refused(installation.run(*serve), "inventory.sqlite3: file is not a database")


@pytest.mark.own_database
def test_a_postgresql_database_that_is_not_fit(new_installation, cluster):
    with psycopg.connect(cluster.url, autocommit=True) as administrator:
        administrator.execute("CREATE DATABASE latin ENCODING LATIN1 TEMPLATE template0")
        administrator.execute("CREATE ROLE guest LOGIN PASSWORD 'guest'")
    url, serve = urlsplit(cluster.url), ("serve", "--port", "0")
    installation = new_installation(postgresql_url=None)
    latin = url._replace(path="latin").geturl()
    assert_refused(installation.run(*serve, DATABASE_URL=latin), "is in LATIN1")
    read_only = f"postgresql://guest:guest@127.0.0.1:{url.port}/postgres"
    assert_refused(installation.run(*serve, DATABASE_URL=read_only), "permission denied")


def test_a_missing_pango_is_noticed(monkeypatch):
    def fail(name):
        raise OSError("cannot load library")

    assert libraries.has_pango()
    monkeypatch.setattr(libraries.ctypes.util, "find_library", lambda name: None)
    monkeypatch.setattr(libraries.importlib, "import_module", fail)
    assert not libraries.has_pango()


def test_the_deployment_check_is_clean_behind_tls(installation):
    check = ("check", "--deploy", "--fail-level", "WARNING")
    done = installation.run(*check, DIESEL_INVENTORY_URL="https://inventory.example.org")
    assert done.stdout == "System check identified no issues (0 silenced).\n", done.stderr
