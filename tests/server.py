"""Real installations, each in a folder of its own, and the real `serve` on top of them.

With DATABASE_URL set, each installation gets a database of its own on that PostgreSQL server.
"""

import os
import re
import shutil
import subprocess
import sys
import textwrap
import time
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import psycopg
import pytest

ROOT = Path(__file__).resolve().parent.parent
MANAGE = (sys.executable, str(ROOT / "manage.py"))
USERNAME, PASSWORD = "admin", "a-long-test-password"
POSTGRESQL_URL = os.environ.get("DATABASE_URL")
PATIENCE_S = 120


def wait_until(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


class Server:
    """A running command. For `serve`, `wait_for_start` finds `url` and `setup_link`."""

    def __init__(self, installation, arguments, environment):
        self.installation = installation
        self._log = installation.home.with_name(f"{arguments[0]}-{uuid.uuid4().hex}.log")
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*installation.program, *map(str, arguments)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=installation.home.parent,
                env=installation.environment | environment,
            )

    @property
    def output(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def wait_for_output(self, pattern):
        def found():
            has_ended = self.process.poll() is not None
            match = re.search(pattern, self.output)
            assert match or not has_ended, self.output
            return match

        return wait_until(found, pattern)

    def wait_for_start(self):
        self.url = self.wait_for_output(r"running at (http://\S+)/ ")[1]
        link = re.search(r"http\S+/setup/\S+", self.output)
        self.setup_link = link and link[0]
        return self

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(30)
        finally:
            self.kill()


class Installation:
    def __init__(self, home, postgresql_url=POSTGRESQL_URL, copy_of=None):
        self.home, self.program = home, MANAGE
        self.session_key = copy_of and copy_of.session_key
        self._servers = []
        self._postgresql_url = postgresql_url
        self._database = f"test_{uuid.uuid4().hex}"
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if name not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")
        } | {"DIESEL_INVENTORY_HOME": str(home), "PYTHONUTF8": "1"}
        if copy_of:
            shutil.copytree(copy_of.home, home)
        if postgresql_url:
            template = f" TEMPLATE {copy_of._database}" if copy_of else ""
            self._administer(f"CREATE DATABASE {self._database}{template}")
            own_url = urlsplit(postgresql_url)._replace(path=self._database)
            self.environment["DATABASE_URL"] = own_url.geturl()

    def _administer(self, statement):
        with psycopg.connect(self._postgresql_url, autocommit=True) as connection:
            connection.execute(statement)

    def run(self, *arguments, **environment):
        """Runs a command to its end. Keywords are environment variables."""
        return subprocess.run(
            [*self.program, *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="backslashreplace",  # a failure must be readable in any code page
            cwd=self.home.parent,
            env=self.environment | environment,
            timeout=5 * PATIENCE_S,
        )

    def python(self, code, **environment):
        """Runs code against the installation's database, and returns what it printed."""
        start = "from inventory.installation import prepare; prepare()\n"
        done = self.run("shell", "--no-imports", "-c", start + textwrap.dedent(code), **environment)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def start(self, *arguments, **environment):
        self._servers.append(Server(self, arguments, environment))
        return self._servers[-1]

    def serve(self, *arguments, **environment):
        return self.start("serve", "--port", "0", *arguments, **environment).wait_for_start()

    def add_administrator(self):
        """Creates USERNAME with PASSWORD, and a session that is signed in as them."""
        self.session_key = self.python(f"""
            from django.contrib.auth.models import User
            from django.test import Client
            client = Client()
            client.force_login(User.objects.create_superuser({USERNAME!r}, password={PASSWORD!r}))
            print(client.session.session_key)
        """)

    def load_site(self, path):
        """Stores a site file in a new organisation of USERNAME's, and returns the site's pk."""
        pk = self.python(f"""
            from pathlib import Path
            from django.contrib.auth.models import User
            from inventory.exchange.site_file import read_site_file
            from inventory.exchange.storing import store_site
            site_file = read_site_file(Path({str(Path(path).resolve())!r}).read_bytes())
            owner = User.objects.get(username={USERNAME!r})
            print(store_site(site_file, owner, None, "site-file").pk)
        """)
        return int(pk)

    def load_demo(self):
        self.python(f"""
            from django.contrib.auth.models import User
            from inventory.demo import add_demo
            add_demo(User.objects.get(username={USERNAME!r}))
        """)

    def close(self):
        for server in self._servers:
            server.stop()
        if self._postgresql_url:
            self._administer(f"DROP DATABASE {self._database} WITH (FORCE)")


@pytest.fixture(scope="session")
def prepared_installation(tmp_path_factory):
    """Migrated once, for the others to copy."""
    prepared = Installation(tmp_path_factory.mktemp("prepared") / "home")
    prepared.add_administrator()
    yield prepared
    prepared.close()


@pytest.fixture
def new_installation(tmp_path):
    """Makes installations that nothing has run in yet. Takes the keywords of Installation."""
    made = []

    def make(**options):
        made.append(Installation(tmp_path / f"home-{len(made)}", **options))
        return made[-1]

    yield make
    for each in made:
        each.close()


@pytest.fixture
def installation(new_installation, prepared_installation):
    """Migrated, with the reference tables and the administrator USERNAME."""
    return new_installation(copy_of=prepared_installation)


@pytest.fixture
def server(installation):
    return installation.serve()


@pytest.fixture
def first_start(new_installation):
    """`serve` in an empty data folder: `setup_link` is what it printed."""
    return new_installation().serve()
