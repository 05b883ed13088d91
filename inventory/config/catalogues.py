"""Compiles the translations, so that neither running nor editing them needs gettext."""

import hashlib
import os
from pathlib import Path


def compiled_locale_dir(sources: Path, cache: Path) -> Path:
    """A locale folder made from `sources/<language>/*.po`, compiled once for each content."""
    catalogues = sorted(sources.glob("*/*.po"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in catalogues)).hexdigest()
    folder = cache / digest[:16]
    for language in {path.parent.name for path in catalogues}:
        target = folder / language / "LC_MESSAGES" / "django.mo"
        if not target.exists():
            _compile([path for path in catalogues if path.parent.name == language], target)
    return folder


def _compile(catalogues: list[Path], target: Path) -> None:
    import polib

    merged, *others = (polib.pofile(str(path)) for path in catalogues)
    for other in others:
        merged.extend(other)
    target.parent.mkdir(parents=True, exist_ok=True)
    # Several processes may start at once, and none may see half a file.
    partial = target.with_suffix(f".{os.getpid()}")
    try:
        merged.save_as_mofile(str(partial))
        partial.replace(target)
    except PermissionError:
        if not target.exists():  # Windows replaces no file that another process is reading
            raise
    finally:
        partial.unlink(missing_ok=True)
