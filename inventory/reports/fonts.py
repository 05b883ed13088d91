"""The bundled font: what it can print, how wide that is and where lines break."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from ..config.paths import ASSETS_DIR

REGULAR = ASSETS_DIR / "static" / "fonts" / "LiberationSerif-Regular.ttf"
BOLD = ASSETS_DIR / "static" / "fonts" / "LiberationSerif-Bold.ttf"

_LINE_BREAKS = re.compile("\r\n?|[\v\f\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_AFTER_HYPHEN = re.compile(r"(?<=[^\W\d][-/])(?=[^\W\d])")
_NEAR = 1e-6


def storable(text: str) -> str:
    """For XML, which cannot hold control characters."""
    return _CONTROL.sub(lambda match: _code_of(match[0]), _LINE_BREAKS.sub("\n", text))


def printable(text: str) -> str:
    """A character that the font lacks is shown by its code, as in [U+4E2D]."""
    known = _characters()
    if known.issuperset(text):
        return text
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", storable(text)))
    return "".join(
        sign if sign in known or sign == "\n" else " " if sign.isspace() else _code_of(sign)
        for sign in text
    )


@lru_cache(maxsize=8192)
def width_em(text: str, bold: bool = False) -> float:
    """Of the longest line."""
    advance = _advances(bold).__getitem__
    return max(sum(map(advance, line)) for line in printable(text).split("\n"))


@lru_cache(maxsize=8192)
def longest_word_em(text: str, bold: bool = False) -> float:
    words = re.split("[ \n]", _AFTER_HYPHEN.sub(" ", text))
    return max(width_em(word, bold) for word in words)


@lru_cache(maxsize=8192)
def wrap(text: str, room_em: float, bold: bool = False, indent_em: float = 0) -> tuple[str, ...]:
    """Printable lines. Only a word that is wider than a whole line is broken."""
    text = printable(text)
    if "\n" not in text and width_em(text, bold) + indent_em <= room_em + _NEAR:
        return (text,)
    lines = []
    for paragraph in text.split("\n"):
        line, used = "", indent_em
        for word in filter(None, paragraph.split(" ")):
            gap = " " if line else ""
            for piece in _pieces(word, room_em - (0 if line else used), bold):
                if line and used + width_em(gap + piece, bold) > room_em + _NEAR:
                    lines.append(line)
                    line, used, gap = "", 0, ""
                line += gap + piece
                used += width_em(gap + piece, bold)
                gap = ""
        lines.append(line)
    return tuple(lines)


def _pieces(word: str, room_em: float, bold: bool) -> Iterator[str]:
    if width_em(word, bold) <= room_em + _NEAR:
        yield word
        return
    for part in _AFTER_HYPHEN.split(word):
        yield from [part] if width_em(part, bold) <= room_em + _NEAR else part


def _code_of(sign: str) -> str:
    return f"[U+{ord(sign):04X}]"


@cache
def _characters() -> frozenset[str]:
    both = _advances(False).keys() & _advances(True).keys()
    return frozenset(sign for sign in both if not _INVISIBLE.match(sign) and storable(sign) == sign)


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(BOLD if bold else REGULAR, lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
