"""An installed package, run from another folder, has all that it needs inside."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.operations.web import Visitor
from tests.server import PASSWORD, ROOT, USERNAME

pytestmark = pytest.mark.own_database


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a commit, so that the test sees what is about to be committed."""
    copy = tmp_path_factory.mktemp("package") / "repository"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    shutil.copy(ROOT / ".gitignore", copy)
    git = ("git", "-c", "user.name=tests", "-c", "user.email=tests@example.org")
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run(*git, *arguments, cwd=copy)
    return copy


def wheel(repository):
    """By way of the source distribution, which must therefore be complete too."""
    run(sys.executable, "-m", "build", "--no-isolation", cwd=repository)
    return next(repository.glob("dist/*.whl"))


def git_url(repository):
    return f"git+{repository.as_uri()}"


def install(requirement, folder):
    """Into a new environment that borrows this one's dependencies, and so needs no network."""
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ("--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed")
    scripts = Path(paths["scripts"])
    run(scripts / "python", "-m", "pip", "install", *options, requirement, cwd=folder)
    return scripts / "diesel-inventory"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_installed_command_serves_a_report(source, repository, new_installation, tmp_path):
    installation = new_installation(postgresql_url=None)
    installation.program = [install(source(repository), tmp_path / "environment")]
    server = installation.serve("--demo")
    assets = installation.python("from inventory.config import paths; print(paths.ASSETS_DIR)")
    assert Path(assets).is_relative_to(tmp_path.resolve())

    visitor, setup = Visitor(server.url), urlsplit(server.setup_link).path
    assert "Создание администратора" in visitor.get(setup, Accept_Language="ru").text
    account = {"username": USERNAME, "password1": PASSWORD, "password2": PASSWORD}
    assert visitor.post(setup, account).status == 302
    for path in ("/sites/1/", "/guide/administration/", "/static/css/app.css", "/admin/"):
        assert visitor.get(path).status == 200, path
    assert visitor.draft_report(1, "pdf").startswith(b"%PDF"), server.output
