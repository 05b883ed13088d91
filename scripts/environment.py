"""What serve.cmd and test.cmd do once they have found Python. Uses the standard library alone.

    environment.py serve [ARGUMENTS]    installs into .venv, serves and opens the browser
    environment.py test [ARGUMENTS]     installs the test tools too, and runs pytest
    environment.py wheels               fills wheels/, for a machine with no internet

If wheels/ exists, packages come from there and the network is not used.
"""

import hashlib
import os
import signal
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path
from typing import TextIO

ROOT = Path(__file__).absolute().parent.parent
VENV, WHEELS = ROOT / ".venv", ROOT / "wheels"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
_PIP = ("-m", "pip", "--disable-pip-version-check")
# By its bare name: pip splits a path at spaces when it hands one on to a build.
_PINNED = ("--constraint", "constraints.txt")


def requirements(*, for_tests: bool) -> list[str]:
    """The clone itself is not installed: Python 3.11 cannot read a Cyrillic path in a .pth file."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["dependencies"] + (project["optional-dependencies"]["dev"] if for_tests else [])


def _start(
    *command: str | Path, cwd: Path | None, stdout: TextIO | None = None
) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(command, cwd=cwd, stdout=stdout)
    except OSError as error:
        sys.exit(
            f"Cannot start {command[0]}: {error.strerror}\n"
            "An antivirus program or a company's policy may forbid programs in that folder."
        )


def _run(*command: str | Path, failure: str) -> None:
    if _start(*command, cwd=ROOT, stdout=sys.stderr).wait():
        sys.exit(failure)


def _has_venv() -> bool:
    """One that was copied from another machine, or whose Python is gone, does not count."""
    try:
        return not subprocess.call([PYTHON, "-c", "import pip"], stderr=subprocess.DEVNULL)
    except OSError:
        return False


def install(*, for_tests: bool) -> None:
    """Does nothing unless the dependencies have changed since the last time."""
    if not _has_venv():
        _run(sys.executable, "-m", "venv", "--clear", VENV, failure="Cannot create .venv.")
    lists = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(lists).hexdigest().encode()
    stamps = [VENV / "installed", VENV / "installed-dev"][: 1 + for_tests]
    if stamps[-1].exists() and stamps[-1].read_bytes() == wanted:
        return
    print("Installing the Python packages into .venv. This takes a few minutes.", file=sys.stderr)
    source: tuple[str, ...] = ()
    advice = "Check the connection to the internet, or see docs/windows.md to do without."
    if WHEELS.is_dir():
        source = ("--no-index", "--find-links", WHEELS.name)
        advice = "The folder wheels must be made for this release and this version of Python."
    _run(
        PYTHON,
        *(*_PIP, "install", "--quiet", *_PINNED, *source),
        *requirements(for_tests=for_tests),
        failure=f"The packages were not installed. {advice}",
    )
    for stamp in stamps:
        stamp.write_bytes(wanted)


def _hand_over(*arguments: str | Path, cwd: Path | None = None) -> int:
    process = _start(PYTHON, *arguments, cwd=cwd)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches it too, and it ends in good order
    return process.wait()


def main(action: str = "", *arguments: str) -> int:
    if sys.platform == "win32" and sysconfig.get_platform() != "win-amd64":
        sys.exit("This Python is not the 64-bit one for Intel and AMD, which the packages need.")
    if action == "serve":
        install(for_tests=False)
        return _hand_over(ROOT / "manage.py", "serve", "--open", *arguments)
    if action == "test":
        install(for_tests=True)
        shared = ("--numprocesses", "auto", "--maxprocesses", "4", "--dist", "worksteal")
        os.environ["PYTHONUTF8"] = "1"
        pytest = ("-m", "pytest", "-p", "tests.windows.plugin")
        return _hand_over(*pytest, *shared, *arguments, cwd=ROOT)
    if action == "wheels":
        command = (sys.executable, *_PIP, "wheel", *_PINNED, "--wheel-dir", WHEELS.name, ".")
        _run(*command, failure="The folder wheels is not complete. Delete it, or try again.")
        return 0
    sys.exit(__doc__)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
