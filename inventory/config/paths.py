"""Where the application's own files and the installation's data are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries templates/, static/, fixtures/ and locale/ inside the package.
ASSETS_DIR = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def data_home() -> Path:
    named = os.environ.get("DIESEL_INVENTORY_HOME")
    home = Path(named).expanduser() if named else platformdirs.user_data_path("diesel-inventory")
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home.resolve()
