"""Whatever was acknowledged is there, and nothing is half-done."""

import itertools
import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.cases import case_path
from tests.operations.web import Visitor
from tests.server import wait_until

pytestmark = pytest.mark.own_database

IMPORTED_ENGINES = 1200  # several batches of inserts


def with_site(new_installation, postgresql_url):
    installation = new_installation(postgresql_url=postgresql_url)
    installation.add_administrator()
    return installation, installation.load_site(case_path("one-engine"))


def stack_numbers(installation):
    """Those that are stored, and those that the history says were added."""
    told = installation.python("""
        import json
        from inventory.models import Stack
        added = (Stack.objects, Stack.history)
        print(json.dumps([sorted(each.values_list("number", flat=True)) for each in added]))
    """)
    return json.loads(told)


def test_a_server_killed_during_an_import(new_installation, database):
    installation, site = with_site(new_installation, database)
    counts = """
        from inventory.models import Engine, FuelRecord
        print(*(rows.count() for m in (Engine, FuelRecord) for rows in (m.objects, m.history)))
    """
    before = [int(count) for count in installation.python(counts).split()]
    rows = (f"N{number};100;1500;6;2025;1,5" for number in range(IMPORTED_ENGINES))
    sheet = "\n".join(["number;rated_power_kw;speed_rpm;cylinders;year;Fuel, t", *rows])

    dying = installation.serve(
        "--no-worker", DJANGO_SETTINGS_MODULE="tests.operations.dying_settings"
    )
    visitor = Visitor(dying.url, installation.session_key)
    uploaded = visitor.upload(f"/sites/{site}/exchange/", "file", "fleet.csv", sheet.encode())
    preview = uploaded.headers["Location"]
    confirmation = visitor.get(preview).hidden_fields | {"action": "confirm"}
    with pytest.raises(ConnectionError):
        visitor.post(preview, confirmation)
    assert dying.process.wait() != 0
    assert [int(count) for count in installation.python(counts).split()] == before

    server = installation.serve("--no-worker")
    visitor.url = server.url
    assert visitor.post(preview, confirmation).headers["Location"] == f"/sites/{site}/?year=2025"
    server.kill()
    after = [int(count) for count in installation.python(counts).split()]
    assert after == [count + IMPORTED_ENGINES for count in before]


def test_postgresql_crashing_under_writes(new_installation, cluster):
    installation, site = with_site(new_installation, cluster.url)
    server = installation.serve()
    numbers, stop = itertools.count(100), threading.Event()
    acknowledged, failed = [], []

    def write():
        visitor = Visitor(server.url, installation.session_key)
        while not stop.is_set():
            number = f"{next(numbers):04}"
            answer = visitor.post(f"/sites/{site}/stacks/add/", {"number": number})
            if answer.status == 500:
                failed.append(number)
                stop.wait(0.1)
            else:
                assert answer.headers["Location"].startswith(f"/sites/{site}/"), answer
                acknowledged.append(number)

    def wait_for_more(answers):
        enough = len(answers) + 20
        wait_until(lambda: len(answers) >= enough or any(w.done() for w in writers), "writes")

    visitor = Visitor(server.url, installation.session_key)
    with ThreadPoolExecutor(4) as pool:
        writers = [pool.submit(write) for _ in range(4)]
        try:
            wait_for_more(acknowledged)
            cluster.crash()
            try:
                wait_for_more(failed)
                assert visitor.get("/health/").status == 503
            finally:
                cluster.start()
            wait_for_more(acknowledged)
        finally:
            stop.set()
    for writer in writers:
        writer.result()

    stored, in_history = stack_numbers(installation)
    assert set(acknowledged) <= set(stored) and stored == in_history
    assert visitor.get("/health/").status == 200
    assert visitor.draft_report(site, "xlsx").startswith(b"PK")


def test_twenty_users_on_sqlite(new_installation, tmp_path):
    installation, site = with_site(new_installation, None)
    sessions = installation.python("""
        from django.contrib.auth.models import User
        from django.test import Client
        from inventory.models import Organisation
        for number in range(20):
            client, user = Client(), User.objects.create_user(f"user-{number}")
            Organisation.objects.get().memberships.create(user=user)
            client.force_login(user)
            print(client.session.session_key)
    """).split()
    server = installation.serve("--threads", "20")
    before, _ = stack_numbers(installation)
    together = threading.Barrier(len(sessions))

    def work(user, session):
        visitor = Visitor(server.url, session)
        numbers = [f"1{user:02}{turn}" for turn in range(5)]
        together.wait()
        for number in numbers:
            saved = visitor.post(f"/sites/{site}/stacks/add/", {"number": number})
            assert saved.status == 302 and visitor.get(f"/sites/{site}/").status == 200
        assert visitor.post(f"/documents/report/{site}/", {"document": "xlsx:ru"}).status == 302
        return numbers

    backup = installation.start("backup", tmp_path / "busy.backup")
    with ThreadPoolExecutor(len(sessions)) as pool:
        added = list(itertools.chain(*pool.map(work, itertools.count(), sessions)))
    assert backup.process.wait() == 0, backup.output
    assert stack_numbers(installation) == [sorted(before + added)] * 2
    assert len(added) == 100 and "locked" not in server.output
