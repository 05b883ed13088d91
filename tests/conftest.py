import gc

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import translation
from django_tasks_db.models import DBTaskResult
from hypothesis import HealthCheck, settings

from calculations.seeding import load_reference_tables
from calculations.snapshot import load_reference
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from inventory.management.commands.worker import one_task_worker
from tests.cases import case_bytes

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # as the command does


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The sweeps take minutes, so they go first while the other cores share out the rest."""
    items.sort(key=lambda item: item.path.name != "test_every_page.py")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        load_reference_tables()
    gc.collect()
    gc.freeze()  # or each later search for cycles would visit every module and collected test


@pytest.fixture(autouse=True)
def _english():
    """A request leaves its language active, which must not reach the next test."""
    with translation.override("en"):
        yield


@pytest.fixture
def reference(db):
    return load_reference()


@pytest.fixture
def owner(db):
    return User.objects.create_user("owner", password="owner-password")


@pytest.fixture
def owner_client(owner):
    client = Client()
    client.force_login(owner)
    return client


@pytest.fixture
def store_case(owner):
    """Stores a case of tests/data/cases as a site of a new organisation that `owner` owns."""
    return lambda name: store_site(read_site_file(case_bytes(name)), owner, None, "site-file")


@pytest.fixture
def work(db):
    """Runs queued jobs in the test's own transaction, in the order that a worker takes them."""

    def run(most=None):
        for queued in list(DBTaskResult.objects.ready())[:most]:
            queued.claim("test")
            one_task_worker().run_task(queued)

    return run
