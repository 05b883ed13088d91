import io
import os

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from inventory.models import Site
from tests.cases import DATA, case_path

from .reading import pdf_pages

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _database_is_ready(monkeypatch):
    monkeypatch.setattr("inventory.management.base.prepare", lambda: None)


def report(output, *options, source=None):
    arguments = source or case_path("one-engine"), "--year", "2025", "-o", output, *options
    call_command("report", *map(str, arguments), stdout=io.StringIO(), stderr=io.StringIO())


def test_it_writes_a_russian_draft_and_stores_nothing(tmp_path):
    report(tmp_path / "Отчёт.PDF")
    [written] = tmp_path.iterdir()
    assert "УТВЕРЖДАЮ" in pdf_pages(written.read_bytes())[0]
    assert not Site.objects.exists()


def test_it_takes_a_spreadsheet_and_a_language(tmp_path):
    report(tmp_path / "out.xlsx", "--language", "en", source=DATA / "samples" / "fleet.csv")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["3.7"]
    assert sheet["A1"].value == "DRAFT · Translation, not for filing"


@pytest.mark.parametrize(
    ("name", "cause"), [("out.txt", "must end in .pdf"), ("absent/out.pdf", "there is no folder")]
)
def test_a_bad_output_is_refused(tmp_path, name, cause):
    with pytest.raises(CommandError, match=cause):
        report(tmp_path / name)


def test_it_does_not_overwrite_its_input(tmp_path):
    fleet = tmp_path / "fleet.xlsx"
    fleet.write_bytes(b"the only copy")
    with pytest.raises(CommandError, match="overwrite its own input"):
        report(fleet, source=fleet)
    assert fleet.read_bytes() == b"the only copy"


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def no_space(descriptor):
        raise OSError(28, "No space left on device")

    output = tmp_path / "out.xlsx"
    output.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(CommandError, match="No space left"):
        report(output)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
