"""What goes wrong on Windows or in an odd locale, as far as any system can show it."""

import io
import json
import logging
import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from django.core import mail

from inventory.config import paths
from inventory.operations import _log_file, _streams, password_links
from inventory.operations.server import names_of
from inventory.reports import fonts
from inventory.reports.document import Document, Paragraph, Section
from inventory.reports.pdf import _scratch, render
from inventory.reports.writers import DocumentError, write
from tests.cases import case_document
from tests.operations.test_serve import has_ended
from tests.operations.web import Visitor
from tests.server import PATIENCE_S, wait_until

ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def undecodable(*args):
    return "ЭКОЛОГ".encode("cp1251").decode()


@pytest.mark.parametrize("locale", [ASCII_LOCALE, {"PYTHONIOENCODING": "cp1251"}])
def test_piped_output_is_utf8(installation, tmp_path, locale):
    site = case_document("one-engine")
    site["site"]["name"] = "ДЭС 2×100"
    (tmp_path / "site.json").write_text(json.dumps(site))
    done = installation.run("calculate", "site.json", "--year", 2025, **locale)
    assert done.stdout.startswith("ДЭС 2×100, 2025"), done.stderr
    assert "нет.backup: " in installation.run("restore", "нет.backup", **locale).stderr


def test_a_narrow_console_gets_escapes_that_json_can_read(monkeypatch):
    class Console(io.BytesIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Console(), encoding="cp866"))
    _streams.make_output_safe()
    print('"ДЭС 2×100 🛢"', flush=True)
    assert json.loads(sys.stdout.buffer.getvalue().decode("cp866")) == "ДЭС 2×100 🛢"


def test_a_reader_that_stops_early_causes_no_traceback(installation):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    command = [*installation.program, "help"]
    with subprocess.Popen(command, env=installation.environment, **streams) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_report_is_made_with_a_cyrillic_temp_folder(installation, tmp_path):
    temp = tmp_path / "Пётр"
    temp.mkdir()
    (tmp_path / "site.json").write_text(json.dumps(case_document("one-engine")))
    report = ("report", "site.json", "--year", 2025, "-o", "report.pdf")
    done = installation.run(*report, TMPDIR=str(temp), **ASCII_LOCALE)
    assert done.returncode == 0, done.stderr


def test_a_scratch_folder_has_an_ascii_path(monkeypatch, tmp_path):
    (tmp_path / "Пётр").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Пётр"))
    folder = _scratch.new_folder()
    folder.rmdir()
    assert str(folder).isascii()


def test_a_pdf_in_another_font_is_not_made(monkeypatch, tmp_path):
    (tmp_path / "empty.ttf").touch()
    monkeypatch.setitem(render._FONTS, "asset:regular", tmp_path / "empty.ttf")
    monkeypatch.setitem(render._FONTS, "asset:bold", tmp_path / "empty.ttf")
    render._forget_stylesheet()
    try:
        with pytest.raises(DocumentError, match="its font did not load"):
            write(Document("Title", (Section("", [Paragraph("0,32")]),)), "pdf")
    finally:
        render._forget_stylesheet()


def test_no_sign_that_a_user_may_type_brings_in_another_font():
    signs = sorted(fonts._characters())
    text = "".join(signs) + " " + " ".join(signs) + " 中 🛢 ☺\ufe0f 1\u20e3"
    assert write(Document("Title", (Section("", [Paragraph(text)]),)), "pdf").startswith(b"%PDF")


def test_the_data_folder_is_named_once_unless_the_old_one_exists(monkeypatch, tmp_path):
    def as_on_windows(name, author=None):
        return tmp_path / ("" if author is False else name) / name

    monkeypatch.delenv("DIESEL_INVENTORY_HOME")
    monkeypatch.setattr(paths.platformdirs, "user_data_path", as_on_windows)
    home = tmp_path.resolve() / "diesel-inventory"
    assert paths.data_home() == paths.data_home() == home
    (home / "diesel-inventory").mkdir()
    assert paths.data_home() == home / "diesel-inventory"


def test_a_cyrillic_computer_name_stops_neither_the_server_nor_mail(monkeypatch, owner, settings):
    monkeypatch.setattr(socket, "gethostname", lambda: "ЭКОЛОГ")
    monkeypatch.setattr(socket, "getfqdn", undecodable)
    assert {"xn--c1andlb0g", "127.0.0.1"} <= set(names_of("0.0.0.0", "0.0.0.0"))
    monkeypatch.delattr(mail.DNS_NAME, "_fqdn", raising=False)
    settings.PUBLIC_URL, owner.email = "https://example.org", "owner@example.org"
    password_links.mail_reset_link(owner)
    assert mail.outbox[0].message()["Message-ID"].endswith("@example.org>")


def test_the_log_file_takes_the_lines_of_server_and_worker(installation, tmp_path):
    log = tmp_path / "logs" / "serve.log"
    served = installation.serve("--log-file", log)
    visitor = Visitor(served.url, installation.session_key)
    (tmp_path / "site.json").write_text(json.dumps(case_document("one-engine")))
    visitor.draft_report(installation.load_site(tmp_path / "site.json"), "xlsx")
    wait_until(lambda: "bytes of xlsx" in log.read_text(encoding="utf-8"), "the worker's line")
    lines = log.read_text(encoding="utf-8")
    assert "POST /documents/report/" in lines and "ERROR" not in lines
    assert "INFO" not in served.output and f"Log: {log}" in served.output


def test_the_log_file_rotates(monkeypatch, tmp_path):
    monkeypatch.setattr(logging.getLogger(), "handlers", [])
    monkeypatch.setattr(logging, "captureWarnings", lambda capture: None)
    monkeypatch.setattr(_log_file, "_MOST_BYTES", 100)
    _log_file.log_to(tmp_path / "serve.log")
    for _ in range(10):
        logging.getLogger("inventory").error("×" * 30)
    logging.getLogger().handlers[0].close()
    assert len(list(tmp_path.glob("serve.log*"))) == 4


@pytest.mark.parametrize(
    ("platform", "console", "to_file"),
    [("win32", True, True), ("win32", False, False), ("linux", True, False)],
)
def test_only_a_windows_console_is_spared_the_log(monkeypatch, platform, console, to_file):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: console)
    assert bool(_log_file.default_path()) == to_file


def test_a_worker_can_still_follow_its_input(installation):
    command = [*installation.program, "worker", "--exit-with-stdin"]
    with subprocess.Popen(command, env=installation.environment, stdin=subprocess.PIPE) as worker:
        worker.stdin.close()
        assert worker.wait(PATIENCE_S) == 0


def test_a_worker_ends_with_a_server_that_nobody_has_collected(server):
    worker, *_ = wait_until(server.children, "a worker")
    server.process.kill()
    wait_until(lambda: has_ended(worker), "the worker to end")


@pytest.mark.skipif(os.name == "nt", reason="scripts/test-wine tries it there")
def test_the_browser_is_opened_at_the_one_time_link(new_installation, tmp_path):
    opened = Path(tmp_path, "opened")
    browser = f"sh -c 'echo $0 > {opened}' %s"
    served = new_installation().serve("--open", "--no-worker", BROWSER=browser)
    link = wait_until(lambda: opened.exists() and opened.read_text().strip(), "the browser")
    assert link == served.setup_link
