"""Where the application's own files and the installation's data are."""

import os
import secrets
from pathlib import Path

import platformdirs

from ._disk import is_lack_of_space
from .errors import InstallationError

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries templates/, static/, fixtures/ and locale/ inside the package.
ASSETS_DIR = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def data_home() -> Path:
    named = os.environ.get("DIESEL_INVENTORY_HOME")
    home = Path(named).expanduser() if named else _default_home()
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Not tempfile, which on Windows tries for hours where it may not write.
        probe = home / f"probe-{secrets.token_hex(8)}"
        probe.touch()
        probe.unlink()
    except OSError as error:
        if is_lack_of_space(error):
            raise InstallationError(
                f"Cannot write to the data folder {home}: the disk is full. Free some space."
            ) from None
        raise InstallationError(
            f"Cannot write to the data folder {home}: {error.strerror}. "
            "Set DIESEL_INVENTORY_HOME to a folder that you may write to."
        ) from None
    return home.resolve()


def _default_home() -> Path:
    # On Windows, release 1.0 had the name twice in the path.
    doubled = platformdirs.user_data_path("diesel-inventory")
    return doubled if doubled.is_dir() else platformdirs.user_data_path("diesel-inventory", False)
