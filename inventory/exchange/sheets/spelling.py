"""One spelling for the many ways in which people type the same word."""

import re
import unicodedata

_LOOKALIKES = str.maketrans("abcehkmoptxyё", "авсенкмортхуе")


def words(text: str) -> list[str]:
    """In lower case, with no punctuation, and Latin letters made the Cyrillic they look like."""
    plain = unicodedata.normalize("NFKC", re.sub("[№#]", " номер ", text)).casefold()
    return re.findall(r"[^\W_]+|%", plain.translate(_LOOKALIKES))


def squeezed(text: str) -> str:
    return "".join(words(text))
