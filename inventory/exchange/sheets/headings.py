"""What a heading means: which column, in which unit, for which period.

A heading is understood only if every word of it, in all of its rows, is accounted for.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache, reduce
from itertools import combinations, permutations
from typing import Any

from django.utils import translation

from . import _vocabulary as vocabulary
from . import units
from ._periods import Months, NamedPeriod, read_period
from ._vocabulary import stem, stems
from .columns import _MEANINGS, COLUMNS, Column
from .spelling import _without_footnotes, squeezed, words
from .units import Unit

_MOST_CHARACTERS = 300
_MOST_SHUFFLED_WORDS = 4
_YEAR = re.compile(
    r"(?:\b(?:за|в|for|in)\s+)?(?<![0-9])((?:19|20)[0-9]{2})(?:\.0)?(?![0-9])"
    r"(?:\s*(?:год[ау]?|г)\b\.?)?",
    re.IGNORECASE,
)
_ASIDE = re.compile(r"\((?:да\s*/\s*нет|yes\s*/\s*no|дд\.мм\.гггг|dd\.mm\.yyyy)\)", re.IGNORECASE)
_SEGMENT_END = re.compile(r"[,;(\[\])]")
_MOST_UNIT_WORDS = 5
# Which of two columns for one field is taken without asking.
_SUSPECT, _OF_SET, _PLAIN, _OF_ENGINE = range(-1, 3)
# These mean another column than usual when they have its unit.
_NAMED_BY_UNIT = {"specific_fuel_g_kwh": "расход топлива|расход|fuel consumption"}
# They hold the name of a column, and are not it.
_NOT_OURS = ("год ввода", "год вывода", "дата выпуска", "год установки", "год монтажа")
_MACHINES = vocabulary.ENGINE | vocabulary.SET | vocabulary.GENERATOR
_OF_TIME = ("year", "month", "quarter", "date")  # «Дата установки» is not «Дата»
_SOME_PART = re.compile(
    r"\b(?:(?:за|в|по) (?:отчетный )?(?:месяц|квартал|пуск|смен)\w{0,2}|(?:by|per) (?:month"
    r"|quarter|run)"
    r"|(?:еже)?месячн\w+|квартальн\w+|monthly|quarterly)\b|/ ?мес(?:яц)?\b"
)
_APPARENT_POWER = re.compile(r"(?<![^\W_])[кkмm][вv]\W?[аa](?![^\W_])", re.IGNORECASE)


@dataclass(frozen=True)
class Meaning:
    key: str = ""  # of a `Column`; empty if the heading was not understood
    unit: Unit | None = None
    year: int | None = None
    weak: bool = False  # it stands only if no other column means the same
    strange_unit: str = ""  # what stands where the unit should, such as "kVA"
    months: Months | None = None
    perhaps: str = ""  # with no `key`, the one that it would have but for `leftover`
    leftover: str = ""  # the words that are not accounted for
    standing: int = _PLAIN
    of_some_part: bool = False  # «за месяц», without saying which


def _labels(column: Column) -> list[str]:
    """What the pages call the column's field, without the unit."""
    labels = []
    for language in ("en", "ru") if column.key in COLUMNS else ():
        with translation.override(language):
            label = str(column.field.verbose_name)
            labels.append(label.rpartition(", ")[0] or label if column.units.all else label)
    return labels


@cache
def _spellings() -> list[tuple[str, Meaning]]:
    named = [
        (name, Meaning(column.key, weak=name.startswith("?")))
        for column in _MEANINGS.values()
        for name in filter(None, (column.russian, column.english, *column.synonyms.split("|")))
    ]
    taken = {squeezed(name) for name, _ in named}
    for column in COLUMNS.values():
        named += [(n, Meaning(column.key)) for n in _labels(column) if squeezed(n) not in taken]
    return named


@cache
def _names() -> dict[str, Meaning]:
    names = {}
    for name, meaning in _spellings():
        own = words(name)
        for order in permutations(own) if len(own) <= _MOST_SHUFFLED_WORDS else [own]:
            names["".join(order)] = meaning
    for column in COLUMNS.values():
        # The key of a fuel column names no unit; any other does, or its column needs none.
        unit = None if column.units is units.FUEL else next(iter(column.units.all), None)
        names[squeezed(column.key)] = Meaning(column.key, unit)
    return names


@cache
def _stemmed_names() -> list[tuple[frozenset[str], Meaning, bool]]:
    """The last item says that the name holds only together with a unit."""
    return [(stems(name), meaning, False) for name, meaning in _spellings()] + [
        (stems(name), Meaning(key), True)
        for key, names in _NAMED_BY_UNIT.items()
        for name in names.split("|")
    ]


@lru_cache(maxsize=5000)
def recognise(parts: tuple[str, ...]) -> Meaning:
    """`parts` are the cells of one column's heading, from the top. Upper ones may be a group's."""
    periods, texts = _split(parts)
    period = reduce(NamedPeriod.within, periods, NamedPeriod())
    whole = " ".join(texts)
    meaning = _by_spelling(texts) or _by_words(texts, bool(period))
    if meaning.key not in ("fuel", "hours") and _SOME_PART.search(whole):
        bare = [_SOME_PART.sub(" ", text) for text in texts]
        if (of_part := _by_words(bare, bool(period))).key in ("fuel", "hours"):
            meaning = replace(of_part, of_some_part=True)
    key = meaning.key or meaning.perhaps
    if not key:
        return meaning
    column = _MEANINGS[key]
    if column.units is units.POWER and names_apparent_power(whole):
        return Meaning(key, weak=True, strange_unit="kVA") if meaning.key else Meaning()
    if column.is_yearly and not period.unclear:
        meaning = replace(meaning, year=period.year, months=period.months)
    elif period if column.is_yearly else periods[-1]:  # a year over a group may span other columns
        return Meaning(unit=meaning.unit, perhaps=key, leftover=" ".join(parts))
    return _with_standing(meaning, column, words(whole)) if meaning.key else meaning


def _split(parts: tuple[str, ...]) -> tuple[list[NamedPeriod], list[str]]:
    cleaned = (_ASIDE.sub("", _without_footnotes(part[:_MOST_CHARACTERS])) for part in parts)
    read = [read_period(part) for part in cleaned] or [(NamedPeriod(), "")]
    return [period for period, _ in read], [text for _, text in read if text]


def _gist(parts: tuple[str, ...]) -> str:
    """What stays the same in a heading from one month's file to the next."""
    periods, texts = _split(parts)
    return " ".join([*(" ".join(text.split()) for text in texts), *["…"] * any(periods)])


def _by_spelling(texts: list[str]) -> Meaning | None:
    """A name and a unit and nothing else, however they are spaced."""
    for order in permutations(texts) if len(texts) <= _MOST_SHUFFLED_WORDS else [texts]:
        spelt = squeezed(" ".join(order))
        if spelt in _names():
            return _names()[spelt]
        for cut in range(1, len(spelt)):  # the longest unit first: “diameter, mm” is not diameter_m
            meaning = _names().get(spelt[:cut])
            if meaning and (unit := _MEANINGS[meaning.key].units.by_spelling.get(spelt[cut:])):
                return replace(meaning, unit=unit)
    return None


def _qualifiers(column: Column) -> frozenset[str]:
    if column.units is units.POWER or column.key == "model":
        return vocabulary.GENERATOR
    return vocabulary.FACT | vocabulary.PLAN if column.key in ("fuel", "hours") else frozenset()


def _accounted(
    own: list[str], name: frozenset[str], column: Column
) -> tuple[Unit | None, list[str]]:
    """The heading's unit, and the words that are neither it, nor the name, nor harmless."""
    unit, rest = None, own
    runs = (r for r in combinations(range(len(own) + 1), 2) if r[1] - r[0] <= _MOST_UNIT_WORDS)
    for start, end in sorted(runs, key=lambda r: (r[0] - r[1], -r[0])) if column.units.all else ():
        found = column.units.by_spelling.get("".join(own[start:end]))
        if found and name <= set(map(stem, others := own[:start] + own[end:])):
            unit, rest = found, others
            break
    known = name | vocabulary.ALLOWED.get(column.key, frozenset()) | _qualifiers(column)
    known |= frozenset() if column.key in _OF_TIME else vocabulary.NEUTRAL
    return unit, [word for word in rest if stem(word) not in known]


def _by_words(texts: list[str], has_period: bool) -> Meaning:
    own = words(" ".join(texts))
    present = frozenset(map(stem, own))
    if any(stems(phrase) <= present for phrase in _NOT_OURS):
        return Meaning()
    readings = []
    for name, meaning, needs_unit in _stemmed_names():
        if name <= present:
            unit, leftover = _accounted(own, name, _MEANINGS[meaning.key])
            if unit or not needs_unit:
                order = (bool(leftover), not unit, len(leftover), meaning.weak, -len(name))
                readings.append((order, replace(meaning, unit=unit), leftover))
    if all(leftover and not _is_measured(meaning.key) for _, meaning, leftover in readings):
        readings += _nameless(own, has_period)
    if not readings:
        return Meaning()
    _, meaning, leftover = min(readings, key=lambda reading: reading[0])
    return _with_leftover(meaning, leftover, texts) if leftover else meaning


def _is_measured(key: str) -> bool:
    return _MEANINGS[key].units not in (units.NONE, units.COUNT)


def _nameless(own: list[str], has_period: bool) -> Iterator[tuple[Any, Meaning, list[str]]]:
    """«2025, т» is fuel, and «Солярка, т» may be."""
    for key in ("fuel", "hours", "rated_power_kw"):
        unit, leftover = _accounted(own, frozenset(), COLUMNS[key])
        meaning = Meaning(key, unit, weak=True)
        if has_period and not leftover and (unit or key == "fuel") and key != "rated_power_kw":
            yield (False, not unit), meaning, []
        elif unit and key == "rated_power_kw" and not leftover and stems(" ".join(own)) & _MACHINES:
            yield (False, False), meaning, []
        elif unit and key != "hours" and len(own) > 1:
            yield (True, False, len(leftover), True, 0), meaning, leftover or own


def _with_leftover(meaning: Meaning, leftover: list[str], texts: list[str]) -> Meaning:
    column = _MEANINGS[meaning.key]
    left = frozenset(map(stem, leftover))
    if left & vocabulary.FOREIGN and (meaning.weak or not meaning.unit or column.key == "count"):
        return Meaning()
    segments = [each.strip() for text in texts for each in _SEGMENT_END.split(text) if each.strip()]
    has_whole_unit = any(column.units.named(segment) for segment in segments)
    if meaning.unit and column.units.named("".join(leftover)):  # «кВт (л.с.)»
        return Meaning(meaning.key, weak=True, strange_unit=", ".join(segments[1:] or segments))
    of_units = {word for word in leftover if stem(word) in vocabulary.OF_UNITS}
    # «с» is a preposition too, so it takes a comma or a stroke to make a unit of it.
    if of_units - {"с", "у"} or (of_units and "/" in segments[-1]):
        if of_units == set(leftover) and _is_measured(column.key):
            strange = next(s for s in reversed(segments) if of_units & set(words(s)))
            if not has_whole_unit:
                return Meaning(meaning.key, weak=True, strange_unit=strange)
        elif not has_whole_unit:
            return Meaning()
    as_typed = (word for text in texts for word in re.findall(r"[^\W_]+|%", text))
    shown = " ".join(word for word in as_typed if squeezed(word) in leftover)
    return Meaning(unit=meaning.unit, weak=meaning.weak, perhaps=meaning.key, leftover=shown or "…")


def _with_standing(meaning: Meaning, column: Column, own: list[str]) -> Meaning:
    present = frozenset(map(stem, own))
    suspect = present & _qualifiers(column) - vocabulary.FACT
    is_of_set = bool(present & vocabulary.SET) or present >= stems("дизель генератор")
    if suspect and not (is_of_set and suspect <= stems("генератор generator")):
        return replace(meaning, standing=_SUSPECT)
    if column.units is units.POWER or column.key == "model":
        is_of_engine = present & vocabulary.ENGINE and not suspect
        return replace(
            meaning, standing=_OF_ENGINE if is_of_engine else _OF_SET if is_of_set else _PLAIN
        )
    return meaning


def names_apparent_power(heading: str) -> bool:
    return bool(_APPARENT_POWER.search(heading))


def unit_in(heading: str, key: str) -> Unit | None:
    """The unit at the end of a heading that the engineer has mapped to `key` by hand."""
    segments = _SEGMENT_END.split(read_period(heading)[1])
    return next(filter(None, map(_MEANINGS[key].units.named, reversed(segments))), None)


def year_in(text: str) -> int | None:
    years = set(_YEAR.findall(text))
    return int(years.pop()) if len(years) == 1 else None
