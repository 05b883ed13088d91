"""Numbers for new sources. Those of stacks, unless other bounds are given."""

from collections.abc import Iterable, Iterator

from calculations.method.plant import Plant

from ...models.sites import LAST_ORGANISED_NUMBER


def numbers_in(plant: Plant) -> set[str]:
    return {each.number for each in plant.stacks} | {each.number for each in plant.other_sources}


def free_source_numbers(
    taken: Iterable[str], first: str = "0001", last: str = LAST_ORGANISED_NUMBER
) -> Iterator[str]:
    """Those after the last one taken come first: a gap may be a source that was removed."""
    series = [f"{number:04}" for number in range(int(first), int(last) + 1)]
    used = set(taken).intersection(series)
    start = series.index(max(used)) if used else 0
    return (number for number in (*series[start:], *series[:start]) if number not in used)
