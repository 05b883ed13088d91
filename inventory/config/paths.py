"""Where the application's own files and the installation's data are."""

import os
import tempfile
from pathlib import Path

import platformdirs

from .errors import InstallationError

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries templates/, static/, fixtures/ and locale/ inside the package.
ASSETS_DIR = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def data_home() -> Path:
    named = os.environ.get("DIESEL_INVENTORY_HOME")
    home = Path(named).expanduser() if named else platformdirs.user_data_path("diesel-inventory")
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=home).close()
    except OSError as error:
        raise InstallationError(
            f"Cannot write to the data folder {home}: {error.strerror}. "
            "Set DIESEL_INVENTORY_HOME to a folder that you may write to."
        ) from None
    return home.resolve()
