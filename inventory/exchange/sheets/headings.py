"""What a heading means: which column, in which unit, for which year."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import permutations

from . import units
from .columns import COLUMNS
from .spelling import squeezed, words
from .units import Unit

_MOST_CHARACTERS = 150
_MOST_SHUFFLED_WORDS = 4
_YEAR = re.compile(
    r"(?:\b(?:за|в|for|in)\s+)?(?<![0-9])((?:19|20)[0-9]{2})(?:\.0)?(?![0-9])"
    r"(?:\s*(?:год[ау]?|г)\b\.?)?",
    re.IGNORECASE,
)
_ASIDE = re.compile(r"\((?:да\s*/\s*нет|yes\s*/\s*no|дд\.мм\.гггг|dd\.mm\.yyyy)\)", re.IGNORECASE)
_FILLERS = {*words("в in двигателя двиг дв дизеля диз установки агрегата ДГУ ДЭС СДУ ДВС engine")}
_APPARENT_POWER = re.compile(r"(?<![^\W_])[кkмm][вv]\W?[аa](?![^\W_])", re.IGNORECASE)


@dataclass(frozen=True)
class Meaning:
    key: str = ""  # of a `Column`; empty if the heading was not understood
    unit: Unit | None = None
    year: int | None = None
    weak: bool = False  # it stands only if no other column means the same
    strange_unit: str = ""  # what stands where the unit should, such as "kVA"


@cache
def _names() -> dict[str, Meaning]:
    names = {}
    for column in COLUMNS.values():
        for name in filter(None, (column.russian, column.english, *column.synonyms.split("|"))):
            own = words(name)
            for order in permutations(own) if len(own) <= _MOST_SHUFFLED_WORDS else [own]:
                names["".join(order)] = Meaning(column.key, weak=name.startswith("?"))
    for column in COLUMNS.values():
        # The key of a fuel column names no unit; any other does, or its column needs none.
        unit = None if column.units is units.FUEL else next(iter(column.units.all), None)
        names[squeezed(column.key)] = Meaning(column.key, unit)
    return names


@lru_cache(maxsize=5000)
def recognise(parts: tuple[str, ...]) -> Meaning:
    """`parts` are the cells of one column's heading, from the top. Upper ones may be a group's."""
    whole = " ".join(parts)
    if len(whole) > _MOST_CHARACTERS:
        return recognise(parts[1:])
    years = {int(year) for year in _YEAR.findall(whole)}
    year = next(iter(years)) if len(years) == 1 else None
    for first in range(len(parts)):
        own = [_ASIDE.sub("", _YEAR.sub(" ", part) if year else part) for part in parts[first:]]
        meanings = (_named(" ".join(order)) for order in permutations(own))
        if meaning := next(filter(None, meanings), None):
            if names_apparent_power(whole) and COLUMNS[meaning.key].units is units.POWER:
                return replace(meaning, unit=None, weak=True, strange_unit="kVA")
            if COLUMNS[meaning.key].is_yearly:
                return replace(meaning, year=year)
            if not (year and _YEAR.search(parts[-1])):
                return meaning
    rest = squeezed(_YEAR.sub(" ", whole))
    if year and (not rest or rest in units.FUEL.by_spelling):
        return Meaning("fuel", units.FUEL.named(rest), year, weak=True)
    return _with_strange_unit(parts, year)


def _named(text: str) -> Meaning | None:
    own = words(text)
    for spelt in ("".join(own), "".join(word for word in own if word not in _FILLERS)):
        if spelt in _names():
            return _names()[spelt]
        for cut in range(1, len(spelt)):  # the longest unit first: “diameter, mm” is not diameter_m
            meaning = _names().get(spelt[:cut])
            if meaning and (unit := COLUMNS[meaning.key].units.by_spelling.get(spelt[cut:])):
                return replace(meaning, unit=unit)
    return None


def _with_strange_unit(parts: tuple[str, ...], year: int | None) -> Meaning:
    """A known quantity followed by something else: «Расход топлива, кг/ч» is not a year's fuel."""
    text = _APPARENT_POWER.sub(r",\g<0>", ",".join(parts))
    name, *rest = re.split(r"[,(\[]", _YEAR.sub(" ", text), maxsplit=1)
    meaning = _named(name)
    if not (meaning and rest and COLUMNS[meaning.key].units.all):
        return Meaning()
    yearly = COLUMNS[meaning.key].is_yearly
    strange = rest[0].strip(" ,()[]") or "?"
    return Meaning(meaning.key, None, year if yearly else None, weak=True, strange_unit=strange)


def names_apparent_power(heading: str) -> bool:
    return bool(_APPARENT_POWER.search(heading))


def unit_in(heading: str, key: str) -> Unit | None:
    """The unit at the end of a heading that the engineer has mapped to `key` by hand."""
    return COLUMNS[key].units.named(re.split(r"[,(\[]", _YEAR.sub(" ", heading))[-1])


def year_in(text: str) -> int | None:
    years = set(_YEAR.findall(text))
    return int(years.pop()) if len(years) == 1 else None
