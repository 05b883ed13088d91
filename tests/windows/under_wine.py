"""The application as a Windows user gets it, against the same on Linux.

The file's name keeps it out of the ordinary run: scripts/test-wine runs it.
"""

import io
import json
import re
import shutil
import subprocess
import sys
import zipfile
from urllib.parse import urlsplit

import openpyxl
import psutil
import pytest

from tests.cases import case_bytes
from tests.operations.web import Visitor
from tests.server import PASSWORD, ROOT, USERNAME, Installation, wait_until
from tests.windows.wine import Wine, download_wheels, run

_ZONE = {"DIESEL_INVENTORY_TIME_ZONE": "UTC"}


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    started = Wine(tmp_path_factory.mktemp("wine"))
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("tests.server.PATIENCE_S", 600)  # Wine suffers most on a busy machine
            started.set_up()
            yield started
    finally:
        started.close()


@pytest.fixture(scope="module")
def clone(wine):
    """Unpacked where a user would put it, with a folder of wheels for want of a network."""
    folder = wine.profile / "Учёт выбросов (2025)"
    left_out = shutil.ignore_patterns(".*", "__pycache__", "tests", "wheels")
    shutil.copytree(ROOT, folder, ignore=left_out)
    run(sys.executable, "-m", "build", "--no-isolation", "--wheel", "-o", "wheels", cwd=folder)
    download_wheels(next(folder.glob("wheels/*.whl")))
    return folder


@pytest.fixture(scope="module")
def script(wine, clone):
    """serve.cmd, started in its own folder as by a double click, once it has made .venv."""
    command = wine.installation(clone / "scripts", "cmd", "/c", "serve.cmd")
    command.environment |= {"CI": "true", "PIP_COMPILE": "0"}  # no pause, and a minute saved
    assert "Installing the Python packages" in succeeded(command.run("--help"))
    return command


@pytest.fixture(scope="module")
def windows(wine, clone, script):
    """The installed wheel's command, away from the clone. serve.cmd has installed what it needs."""
    scripts = clone / ".venv" / "Scripts"
    pip = wine.installation(clone, wine.path(scripts / "python.exe"), "-m", "pip")
    succeeded(pip.run("install", "-q", "--no-index", "--find-links", "wheels", "diesel-inventory"))
    installed = wine.installation(wine.profile, wine.path(scripts / "diesel-inventory.exe"))
    installed.environment |= _ZONE
    return installed


@pytest.fixture(scope="module")
def linux(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("linux") / "home", postgresql_url=None)
    installation.environment |= _ZONE
    yield installation
    installation.close()


@pytest.fixture(scope="module")
def served(windows):
    return first_start(windows, "--log-file", "журнал.log")


def succeeded(done):
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def first_start(installation, *options):
    server = installation.serve("--demo", *options)
    visitor, setup = Visitor(server.url), urlsplit(server.setup_link).path
    assert "Создание администратора" in visitor.get(setup, Accept_Language="ru").text
    account = {"username": USERNAME, "password1": PASSWORD, "password2": PASSWORD}
    assert visitor.post(setup, account).status == 302
    return server, visitor


def undated(text):
    """Midnight may fall between the two documents."""
    return re.sub(r"\d\d\.\d\d\.\d{4}", "DATE", text)


def pdf_lines(pdf):
    """As laid out, so a figure in the wrong column makes a difference."""
    command = ["pdftotext", "-layout", "-", "-"]
    text = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
    return undated(text).splitlines()


def docx_lines(docx):
    body = zipfile.ZipFile(io.BytesIO(docx)).read("word/document.xml").decode()
    return re.findall(r"<w:t[ >][^<]*", undated(body))


def xlsx_lines(xlsx):
    """The two systems' mathematical libraries may differ in a float's last digits."""
    return [
        [f"{cell:.9g}" if isinstance(cell, float) else undated(str(cell)) for cell in row]
        for sheet in openpyxl.load_workbook(io.BytesIO(xlsx))
        for row in sheet.values
    ]


def test_it_is_a_russian_windows(wine):
    ask = "import locale, tempfile; print(locale.getencoding(), tempfile.gettempdir().isascii())"
    python = wine.installation(wine.profile, "python")
    assert succeeded(python.run("-c", ask)).split() == ["cp1251", "False"]


def test_every_module_and_dependency_loads(windows, served):
    """Some are imported only for one kind of file or document."""
    code = """
        import importlib, importlib.metadata, pkgutil, re
        import calculations, inventory
        from inventory.operations.libraries import has_pango
        assert has_pango() and ".venv" in inventory.__file__
        for package in (calculations, inventory):
            for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
                importlib.import_module(module.name)
        def plain(name): return re.match(r"[\\w.-]+", name)[0].lower().replace("_", "-")
        needed = {plain(each) for each in importlib.metadata.requires("diesel-inventory")}
        for name, owners in importlib.metadata.packages_distributions().items():
            if needed & set(map(plain, owners)) and name.isidentifier() and name[0] != "_":
                print(importlib.import_module(name).__name__)
    """
    assert {"pikepdf", "shapely", "weasyprint"} <= set(windows.python(code).split())


def test_from_first_start_to_the_same_documents_as_on_linux(served, linux):
    (server, on_windows), (_, on_linux) = served, first_start(linux)
    for file_format, lines in (("pdf", pdf_lines), ("docx", docx_lines), ("xlsx", xlsx_lines)):
        expected = lines(on_linux.draft_report(1, file_format))
        made = on_windows.draft_report(1, file_format)
        log = (server.installation.home.parent / "журнал.log").read_text(encoding="utf-8")
        assert made.startswith((b"%PDF", b"PK")) and "Traceback" not in log, log
        assert "ended early" not in log
        assert len(expected) > 100 and lines(made) == expected


def test_the_data_folder_is_named_once(wine, served):
    folder = wine.profile / "AppData" / "Local" / "diesel-inventory"
    assert f"Data folder: {wine.path(folder)}\n" in served[0].output
    assert (folder / "inventory.sqlite3").exists()


def test_piped_figures_are_those_of_linux_in_utf8(windows, linux):
    site = json.loads(case_bytes("plant"))
    site["site"]["name"] = "ДЭС 2×100 кВт"
    printed = []
    for installation in (windows, linux):
        (installation.home.parent / "объект.json").write_text(json.dumps(site))
        printed.append(succeeded(installation.run("calculate", "объект.json", "--year", 2025)))
    assert printed[0].startswith("ДЭС 2×100 кВт") and printed[0] == printed[1]


def test_a_backup_of_the_running_application_restores_on_linux(
    wine, windows, served, new_installation
):
    succeeded(windows.run("backup", "копия.backup"))
    restored = new_installation(postgresql_url=None)
    succeeded(restored.run("restore", wine.profile / "копия.backup"))
    assert int(restored.python("from inventory.models import Site; print(Site.objects.count())"))


def test_the_script_serves_and_opens_the_browser(wine, script, served):
    note, opened = wine.drive / "browser.py", wine.drive / "opened.txt"
    note.write_text("import sys; open('C:/opened.txt', 'w').write(sys.argv[1])")
    browser = "C:/Python311/python.exe C:/browser.py %s"
    server = script.start("--port", "0", "--no-worker", BROWSER=browser).wait_for_start()
    link = wait_until(lambda: opened.exists() and opened.read_text(), "the browser")
    assert link == f"{server.url}/"
    assert Visitor(server.url).sign_in(USERNAME, PASSWORD).status == 302
    assert "Pango" not in server.output and "Installing" not in server.output


def test_the_worker_ends_with_a_killed_server(wine, served):
    def running(word):
        found = []
        for process in psutil.process_iter(["cmdline", "environ"]):
            is_ours = (process.info["environ"] or {}).get("WINEPREFIX") == str(wine.drive.parent)
            if is_ours and word in (process.info["cmdline"] or ()):
                found.append(process)
        return found

    [worker] = wait_until(lambda: running("worker"), "the worker")
    pid = worker.cmdline()[worker.cmdline().index("--exit-with") + 1]
    succeeded(wine.installation(wine.profile, "python").run("-c", f"import os; os.kill({pid}, 9)"))
    wait_until(lambda: not running("worker"), "the worker to end")
