"""One spelling for the many ways in which people type the same word."""

import re
import unicodedata

_LOOKALIKES = str.maketrans("abcehkmoptxyё", "авсенкмортхуе")
_FOOTNOTE = re.compile(
    r"(?<![мm⁻⁰¹²³⁴-⁹])(?<!(?<![0-9.,])10)⁽?[⁰¹²³⁴-⁹]{1,2}[⁾)]?(?!\w)|\*{1,3}\)?$", re.IGNORECASE
)


def words(text: str) -> list[str]:
    """In lower case, with no punctuation, and Latin letters made the Cyrillic they look like."""
    plain = unicodedata.normalize("NFKC", re.sub("[№#]", " номер ", text)).casefold()
    return re.findall(r"[^\W_]+|%", plain.translate(_LOOKALIKES))


def _without_footnotes(text: str) -> str:
    """«24¹» and «т*» lose their marks; «м³», «мин⁻¹» and «10³» keep their powers."""
    return _FOOTNOTE.sub("", text).strip() or text


def squeezed(text: str) -> str:
    return "".join(words(text))
