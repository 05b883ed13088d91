"""The bundled font: what it can print, how wide that is and where lines break."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import combinations_with_replacement

from ..config.paths import ASSETS_DIR

REGULAR = ASSETS_DIR / "static" / "fonts" / "LiberationSerif-Regular.ttf"
BOLD = ASSETS_DIR / "static" / "fonts" / "LiberationSerif-Bold.ttf"

_LINE_BREAKS = re.compile("\r\n?|[\v\f\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_WITHIN_WORD = re.compile(r"(?<=[^\W\d]{3}[-/])(?=[^\W\d])|(?<= )(?<!табл\. )")
_UNBROKEN = re.compile(
    r"№ | (?=°C|%|—|\((?:табл\.|table) )"
    r"|\b(?:г|ул)\. (?=[А-ЯЁ])"
    r"|\b(?:табл\.|гр\.|пп?\.|д\.|(?:[Тт]аблиц|[Гг]раф|раздел)[аеуы]?|ИВ|table|ГОСТ(?: Р)?) (?=\d)"
    r"|\b[eq] = |\(2?1 − "
)
_KEPT_SPACE = "\0"  # no printable text has it
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff]")
_EM_SPACE = "\u2003"
_SPACES = " \u2002\u2003\u2004\u2006\u2009\u200a"
_SPACING_STEPS_PER_EM = 50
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
    words = re.split("[ \n]", _WITHIN_WORD.sub(" ", text))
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
        for word in _words(paragraph):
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


def spaced_out(texts: Iterable[tuple[float, str]], bold: bool) -> str:
    """One line in which each printable text starts at its own place, given in em."""
    parts: list[str] = []
    reached = 0.0
    for start, text in sorted(texts):
        gap = _spaces(round((start - reached) * _SPACING_STEPS_PER_EM), bold)
        parts += gap, text
        reached += width_em(gap, bold) + width_em(text, bold)
    return "".join(parts)


def reads_left_to_right(text: str) -> bool:
    return not _RIGHT_TO_LEFT.search(text)


@lru_cache(maxsize=8192)
def _spaces(steps: int, bold: bool) -> str:
    """Wide spaces, and then the few narrow ones that come closest to the rest."""
    em = steps / _SPACING_STEPS_PER_EM
    wide = max(int(em / width_em(_EM_SPACE, bold)) - 1, 0)
    rest = em - wide * width_em(_EM_SPACE, bold)
    return _EM_SPACE * wide + min(_space_runs(bold), key=lambda run: abs(run[0] - rest))[1]


@cache
def _space_runs(bold: bool) -> list[tuple[float, str]]:
    runs = ("".join(run) for n in range(6) for run in combinations_with_replacement(_SPACES, n))
    by_width = {round(width_em(run, bold), 3): run for run in reversed(list(runs))}
    return list(by_width.items())


def _words(paragraph: str) -> list[str]:
    """What a line may break between: "№ 4", "табл. 1" and "(1 − η)" are one word each."""
    joined = _UNBROKEN.sub(lambda match: match[0].replace(" ", _KEPT_SPACE), paragraph)
    return [word.replace(_KEPT_SPACE, " ") for word in joined.split(" ") if word]


def _pieces(word: str, room_em: float, bold: bool) -> Iterator[str]:
    if width_em(word, bold) <= room_em + _NEAR:
        yield word
        return
    for part in _WITHIN_WORD.split(word):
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
