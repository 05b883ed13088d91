"""Fails unless every string in the code has exactly one Russian translation, and none is unused.

Missing entries are printed ready to paste into a catalogue under locale/ru/. With paths as
arguments, only the strings of those files and folders are looked for.
"""

import io
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import polib
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.conf import settings
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("calculations", "inventory", "templates")
_KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "_error_kind": (2,),  # the table of findings, which may not import Django
    "_warning_kind": (2,),
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
_PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%%")

Key = tuple[str | None, str]  # context and English text


def strings_in(path: Path) -> Iterator[tuple[Key, str]]:
    """Each string's key and its plural, if it has one."""
    code = path.read_text(encoding="utf-8")
    if path.suffix != ".py":  # Django's stand-in for a template is only roughly Python
        code = "\n".join(line.strip() for line in templatize(code).splitlines())
    for _, text, _, context in extract("python", io.BytesIO(code.encode()), _KEYWORDS):
        singular, plural = text[:2] if isinstance(text, tuple) else (text, "")
        yield (context, singular), plural


def problems(paths: list[Path], *, whole: bool) -> Iterator[str]:
    files = (file for path in paths for file in ([path] if path.is_file() else path.rglob("*")))
    wanted = {
        key: plural
        for file in sorted(files)
        if file.suffix in (".py", ".html", ".txt")
        for key, plural in strings_in(file)
    }
    entries = [
        (catalogue.name, entry)
        for catalogue in sorted((ROOT / "locale" / "ru").glob("*.po"))
        for entry in polib.pofile(str(catalogue))
    ]
    counts = Counter((entry.msgctxt, entry.msgid) for _, entry in entries)
    for (context, text), plural in wanted.items():
        if (context, text) not in counts:
            forms = dict.fromkeys(range(3), "") if plural else {}
            blank = polib.POEntry(
                msgctxt=context, msgid=text, msgid_plural=plural, msgstr_plural=forms
            )
            yield blank.__unicode__(wrapwidth=0)
    for name, entry in entries:
        key = (entry.msgctxt, entry.msgid)
        translations = list(entry.msgstr_plural.values()) or [entry.msgstr]
        expected = set(_PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
        if key not in wanted:
            if whole:
                yield f"# {name}: unused: {entry.msgid}"
        elif counts[key] > 1:
            yield f"# {name}: translated more than once: {entry.msgid}"
        elif not entry.translated():
            yield f"# {name}: not translated: {entry.msgid}"
        elif any(set(_PLACEHOLDER.findall(text)) != expected for text in translations):
            yield f"# {name}: placeholders differ: {entry.msgid}"


def main() -> int:
    settings.configure()
    paths = [Path(name) for name in sys.argv[1:]]
    found = list(problems(paths or [ROOT / name for name in SOURCES], whole=not paths))
    print("\n".join(found) or "Every string is translated.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
