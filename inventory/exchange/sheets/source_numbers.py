"""Numbers for new sources. Those of stacks, unless other bounds are given."""

from collections.abc import Iterable, Iterator

from calculations.method._numbering import free_numbers, kind_of, numbers_ever_used
from calculations.method.plant import Plant

from ...models.sites import LAST_ORGANISED_NUMBER


def numbers_in(plant: Plant) -> set[str]:
    """Those of its former sources too."""
    return numbers_ever_used(plant)


def free_source_numbers(
    taken: Iterable[str], first: str = "0001", last: str = LAST_ORGANISED_NUMBER
) -> Iterator[str]:
    numbers = free_numbers(taken, kind_of(first) or "unorganised")
    return (number for number in numbers if first <= number[-4:] <= last)
