"""What serve.cmd hands over to, as far as it is the same on every system."""

import sys

import pytest

from scripts import environment


@pytest.mark.parametrize("is_installed", [False, True])
def test_a_python_that_may_not_start_is_named(tmp_path, monkeypatch, is_installed):
    forbidden = tmp_path / "python.exe"
    forbidden.touch()
    monkeypatch.setattr(environment, "VENV", tmp_path)
    monkeypatch.setattr(environment, "PYTHON", forbidden)
    monkeypatch.setattr(environment, "_has_venv", lambda: True)
    if is_installed:
        monkeypatch.setattr(environment, "install", lambda for_tests: None)

    with pytest.raises(SystemExit) as stopped:
        environment.main("serve")

    assert f"Cannot start {forbidden}: " in stopped.value.code
    assert sys.platform == "win32" or "Permission denied" in stopped.value.code
    assert not (tmp_path / "installed").exists()
