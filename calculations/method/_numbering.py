"""Numbers of sources, by clause 15 of order 871 (law)."""

import re
from collections.abc import Iterable, Iterator, Sequence

from .findings import Finding
from .plant import OtherSourceData, Plant, SiteData, StackData, number_order

# The numbers of a territory, workshop and section may come first: 2.03.08.0001.
_NUMBER = re.compile(r"(?P<unit>(?:[0-9]+\.)*)(?P<own>[0-9]{4})(?:(?P<mobile>п)(?P<index>.*))?")
_SERIES = {"organised": (1, 5999), "unorganised": (6001, 9999), "mobile": (1, 9999)}
_FIRST_FOR_CONSTRUCTION = {"organised": 5501, "unorganised": 6501}


def padded(text: str) -> str:
    """Puts back leading zeros. Not after a dot: Excel's 1.001 may be what is left of 1.0010."""
    match = re.fullmatch(r"([0-9]{1,4})( ?[пП])?", text)
    return match[1].zfill(4) + ("п" if match[2] else "") if match else text


def kind_of(number: str) -> str:
    """The kind of source that may bear the number; empty where clause 15 has no such number."""
    match = _NUMBER.fullmatch(number)
    if match is None:
        return ""
    kinds = ["mobile"] if match["mobile"] else ["organised", "unorganised"]
    own = int(match["own"])
    return next((kind for kind in kinds if _SERIES[kind][0] <= own <= _SERIES[kind][1]), "")


def needs_explaining(number: str) -> bool:
    """A number with levels, or with an index beside «п», is explained in the report."""
    match = _NUMBER.fullmatch(number)
    return bool(match and (match["unit"] or match["index"]))


def listed(text: str) -> list[str]:
    return [padded(number) for number in re.findall(r"[^\s,;]+", text)]


def numbers_ever_used(plant: Plant) -> set[str]:
    return {
        *(stack.number for stack in plant.stacks),
        *(source.number for source in plant.other_sources),
        *listed(plant.site.freed_numbers),
    }


def free_numbers(
    taken: Iterable[str], kind: str, *, beside: str = "", for_construction: bool = False
) -> Iterator[str]:
    """In the unit of the number `beside`, or else in the last unit that has a source.

    Those after the last one taken come first, since a gap may be a source that was removed.
    """
    is_mobile = kind == "mobile"
    matches = [m for m in map(_NUMBER.fullmatch, taken) if m and bool(m["mobile"]) == is_mobile]
    unit = max((match["unit"] for match in matches), key=number_order, default="")
    if neighbour := _NUMBER.fullmatch(beside):
        unit = neighbour["unit"]
    used = {int(match["own"]) for match in matches if match["unit"] == unit}
    first, last = _SERIES[kind]
    divide = _FIRST_FOR_CONSTRUCTION.get(kind, last + 1)
    permanent, temporary = range(first, divide), range(divide, last + 1)
    for series in (temporary,) if for_construction else (permanent, temporary):
        start = max((series.index(own) for own in used if own in series), default=0)
        for own in (*series[start:], *series[:start]):
            if own not in used:
                yield f"{unit}{own:04}{'п' if is_mobile else ''}"


def numbering_findings(
    site: SiteData, sources: Sequence[StackData | OtherSourceData]
) -> Iterator[Finding]:
    freed = set(listed(site.freed_numbers))
    for source in sources:
        if source.number in freed:
            yield Finding("number-reused", source, "number")
        if getattr(source, "kind", "") == "mobile" and kind_of(source.number) != "mobile":
            yield Finding("mobile-number", source, "number")
    unexplained = [source.number for source in sources if needs_explaining(source.number)]
    if unexplained and not site.numbering_scheme:
        facts = {"number": unexplained[0]}
        yield Finding("numbering-unexplained", site, "numbering_scheme", facts=facts)
