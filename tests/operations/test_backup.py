import gzip
import io
import json

import pytest

from inventory.backups import archive
from tests.cases import case_path
from tests.operations.web import Visitor
from tests.server import PASSWORD, USERNAME, Installation, wait_until

pytestmark = pytest.mark.own_database

# Through the ordinary models, so that it shares nothing with the code under test.
EVERYTHING = """
    import json
    from django.apps import apps
    from django.db.models import QuerySet
    def plain(value):
        return bytes(value).hex() if isinstance(value, bytes | memoryview) else str(value)
    print(json.dumps({
        model._meta.label: sorted(
            json.dumps(row, default=plain, sort_keys=True) for row in QuerySet(model).values()
        )
        for model in apps.get_models(include_auto_created=True)
        if model._meta.label not in ("sessions.Session", "inventory.Secret")
    }))
"""
LAST_ORGANISATION_ID = 7


def everything(installation):
    return json.loads(installation.python(EVERYTHING))


def succeed(installation, *arguments, **environment):
    done = installation.run(*arguments, **environment)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def refusal(installation, *arguments):
    done = installation.run(*arguments)
    assert done.returncode == 1 and "Traceback" not in done.stderr, done.stderr
    return done.stderr


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    source = Installation(tmp_path_factory.mktemp("source") / "home", postgresql_url=None)
    source.add_administrator()
    source.load_site(case_path("measured"))
    source.python(f"""
        from django.contrib.auth.models import Group, Permission, User
        from django.utils import timezone
        from calculations.models import Edition, Technology
        from inventory import models
        site, user = models.Site.objects.get(), User.objects.get()
        user.groups.create(name="Справочники").permissions.set(Permission.objects.all()[:3])
        Technology.objects.last().delete()
        file = models.StoredFile.put(bytes(range(256)) * 99)
        site.attachments.create(title='100 % \\\\ "протокол" \\u2028 😀', file_id=file)
        report = site.organisation.issued_reports.create(
            site_uid=site.uid, year=2025, revision=1, edition=Edition.objects.get(), pdf_id=file,
            issued_at=timezone.now().replace(microsecond=123456), inputs='{{"a": 1.10}}',
        )
        site.jobs.create(
            organisation=site.organisation, user=user, year=2025, state="done", progress=1 / 3,
            options={{"причина": [1, None]}}, issued_report=report, content=b"",
        )
        models.Organisation.objects.create(pk={LAST_ORGANISATION_ID}, name="Gone").delete()
    """)
    return source


@pytest.fixture(scope="module")
def backup(source):
    return source.home.with_name(succeed(source, "backup", "whole.backup"))


def test_everything_comes_back_on_either_database_and_back_again(
    source, backup, new_installation, database, tmp_path
):
    target = new_installation(postgresql_url=database)
    target.python("")  # a first start seeds the reference tables, and that is still empty
    succeed(target, "restore", backup)
    original = everything(source)
    assert original["inventory.IssuedReport"] and original["inventory.HistoricalEngine"]
    assert everything(target) == original

    again = new_installation(postgresql_url=None)
    succeed(again, "restore", succeed(target, "backup", tmp_path))
    assert everything(again) == original

    for each in (target, again):
        told = each.python("""
            from django.db import IntegrityError
            from inventory import models
            print(models.Organisation.objects.create(name="New").pk)
            try:
                models.IssuedReport.objects.update(year=2000)
            except IntegrityError:
                print("guarded")
        """)
        assert told.split() == [str(LAST_ORGANISATION_ID + 1), "guarded"]
    assert "not empty" in refusal(target, "restore", backup)
    visitor = Visitor(target.serve("--no-worker").url, source.session_key)
    assert visitor.get("/password/").status == 302
    assert visitor.sign_in(USERNAME, PASSWORD).status == 302


def test_a_later_release_restores_it_but_not_the_reverse(
    backup, new_installation, database, later_release, tmp_path
):
    later = new_installation(postgresql_url=database)
    later.python("", **later_release)
    succeed(later, "restore", backup, **later_release)
    added = """
        from django.db import connection
        cursor = connection.cursor()
        cursor.execute("SELECT DISTINCT later FROM inventory_engine")
        print(cursor.fetchall())
    """
    assert later.python(added, **later_release) == "[(7,)]"
    newer = succeed(later, "backup", tmp_path, **later_release)
    assert "newer release" in refusal(new_installation(postgresql_url=None), "restore", newer)


def test_a_restore_that_fails_at_its_end_changes_nothing(
    backup, new_installation, database, tmp_path
):
    with backup.open("rb") as file:
        header, entries = archive.verify(file), list(archive.read(file))
    user = next(row for row in entries if isinstance(row, list) and USERNAME in row)
    entries.remove(user)
    with (tmp_path / "orphans").open("wb") as file:
        archive.write(file, header, entries)
    target = new_installation(postgresql_url=database)
    before = everything(target)
    assert "the database refuses its data" in refusal(target, "restore", tmp_path / "orphans")
    assert everything(target) == before


def test_any_damage_is_noticed(backup):
    whole = backup.read_bytes()
    step = len(whole) // 40
    damaged = [whole[:length] for length in (*range(0, len(whole), step), len(whole) - 1)]
    for place in range(20, len(whole) - 20, step):
        damaged.append(whole[:place] + bytes([whole[place] ^ 0xFF]) + whole[place + 1 :])
    text = gzip.decompress(whole)
    damaged += [
        whole + b"more",
        whole + whole,
        gzip.compress(text.replace(b"Gone", b"Here")),
        gzip.compress(text[: text.rindex(b"{")]),
    ]
    assert archive.verify(io.BytesIO(whole))["format"] == "diesel-inventory-backup/1"
    for content in damaged:
        with pytest.raises(archive.BadBackupError):
            archive.verify(io.BytesIO(content))


def test_refusals_name_the_file(source, backup, tmp_path):
    cut = tmp_path / "cut.backup"
    cut.write_bytes(backup.read_bytes()[:-100])
    assert f"{cut}: the backup is damaged" in refusal(source, "restore", "--check", cut)
    assert "not a Diesel Inventory backup" in refusal(source, "restore", case_path("plant"))
    assert "absent: No such file" in refusal(source, "restore", "absent")
    assert "absent/out: No such file" in refusal(source, "backup", "absent/out")
    assert "is not a backup" in refusal(source, "backup", source.home / "inventory.sqlite3")


def test_a_backup_under_writes_is_of_one_moment(new_installation, database, tmp_path):
    installation = new_installation(postgresql_url=database)
    installation.python("")
    pairs = """
import itertools
from django.contrib.auth.models import User
from django.db import transaction
from inventory.models import StoredFile
for number in itertools.count():
    with transaction.atomic():
        User.objects.create(username=str(number))
        StoredFile.put(str(number).encode())
    print("written", flush=True)
"""
    writer = installation.start("shell", "--no-imports", "-c", pairs)
    wait_until(lambda: writer.output.count("written") > 200, "the writer")
    succeed(installation, "backup", tmp_path / "live.backup")
    assert writer.process.poll() is None, writer.output
    writer.kill()
    rows = {}
    with (tmp_path / "live.backup").open("rb") as file:
        for entry in archive.read(file):
            if isinstance(entry, dict):
                table = rows[entry["table"]] = []
            else:
                table.append(entry)
    assert len(rows["auth_user"]) == len(rows["inventory_storedfile"]) > 200
    assert "django_session" not in rows and "inventory_secret" not in rows


def test_a_wrong_data_folder_displaces_no_backup(source, backup, new_installation, tmp_path):
    wrong = new_installation(postgresql_url=None)
    folder = tmp_path / "nightly"
    folder.mkdir()
    good = folder / "diesel-inventory-20250101-023000.backup"
    good.write_bytes(backup.read_bytes())

    def refuses(lacks):
        for out in (good, folder):
            told = refusal(wrong, "backup", out)
            assert f"{good} was left alone" in told
            assert f"the data folder {wrong.home.resolve()} has {lacks}" in told
        assert list(folder.iterdir()) == [good] and good.read_bytes() == backup.read_bytes()

    refuses("no user")
    first = succeed(wrong, "backup", tmp_path / "first.backup")  # a new name loses nothing
    assert "has no user" in refusal(wrong, "backup", first)
    wrong.add_administrator()
    refuses("no site")
    succeed(wrong, "backup", first)

    done = source.run("backup", good)
    assert done.stdout.strip() == str(good) and good.read_bytes() != backup.read_bytes()
    assert done.stderr.strip() == f"Backing up the data folder {source.home.resolve()}."


def test_a_missing_folder_does_not_become_a_file(source, backup, tmp_path):
    whole = backup.read_bytes()
    for out in (f"{tmp_path}/missing/", f"{tmp_path}/missing/.", f"{backup}/"):
        assert "there is no such folder" in refusal(source, "backup", out)
    assert not (tmp_path / "missing").exists() and backup.read_bytes() == whole
