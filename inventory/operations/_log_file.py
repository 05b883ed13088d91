"""Sends the log to a file in place of standard error."""

import logging
import sys
from logging.handlers import RotatingFileHandler
from pathlib import Path

from django.conf import settings

from ..config.errors import InstallationError

_MOST_BYTES = 5 * 2**20
_OLD_FILES = 3

# The worker's lines, already formatted. Windows cannot rotate a file that two processes hold.
relayed = logging.getLogger("inventory.relayed")


def default_path() -> Path | None:
    """While text is selected in a Windows console, whatever writes to it stands still."""
    at_risk = sys.platform == "win32" and sys.stderr.isatty()
    return settings.DATA_HOME / "logs" / "serve.log" if at_risk else None


class _Lines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return record.getMessage() if record.name == relayed.name else super().format(record)


def log_to(path: Path) -> None:
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            path,
            maxBytes=_MOST_BYTES,
            backupCount=_OLD_FILES,
            encoding="utf-8",
            errors="backslashreplace",
        )
    except OSError as error:
        raise InstallationError(f"Cannot write the log to {path}: {error.strerror}.") from None
    handler.setFormatter(_Lines(settings.LOGGING["formatters"]["line"]["format"]))  # type: ignore[index]
    logging.getLogger().handlers = [handler]
    logging.captureWarnings(True)
