"""Which engines can run at the same time (ours)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from .results import EngineResult

T = TypeVar("T")

# On one day engines retire, then come those that serve that day only, then the new ones.
_RETIRES, _SERVES_A_DAY, _STARTS = range(3)


def running_together(
    items: Iterable[tuple[str, T]], at_once: Mapping[str, int], size: Callable[[T], Any]
) -> list[T]:
    """Of (run group, item) pairs: every item outside a group and the N largest within each."""
    by_group: dict[str, list[T]] = defaultdict(list)
    for run_group, item in items:
        by_group[run_group].append(item)
    running = by_group.pop("", [])
    for run_group, members in by_group.items():
        running += sorted(members, key=size, reverse=True)[: at_once[run_group]]
    return running


class Fleet:
    """Engines of a year. Two can run together unless one retires by the day the other starts."""

    def __init__(self, engines: Sequence[EngineResult], at_once: Mapping[str, int]):
        self.engines, self._at_once = engines, at_once
        self.line_ups = list(_line_ups(engines)) if len(engines) > 1 else [list(engines)]

    def busiest(
        self,
        size: Callable[[EngineResult], Decimal],
        tie_break: Callable[[EngineResult], Decimal] = lambda engine: Decimal(0),
    ) -> list[EngineResult]:
        """Those that run together and have the largest sum of `size`, in their own order."""
        if len(self.engines) < 2:
            return list(self.engines)
        sizes = {id(engine): (size(engine), tie_break(engine)) for engine in self.engines}
        candidates = (
            running_together(
                ((each.engine.run_group, id(each)) for each in line_up),
                self._at_once,
                sizes.__getitem__,
            )
            for line_up in self.line_ups
        )
        best = set(max(candidates, key=lambda ids: _sums(sizes[each] for each in ids)))
        return [engine for engine in self.engines if id(engine) in best]

    def peak(self, size: Callable[[EngineResult], Decimal]) -> Decimal:
        return sum(map(size, self.busiest(size)), Decimal(0))


def _sums(rows: Iterable[tuple[Decimal, Decimal]]) -> list[Decimal]:
    return [sum(column, Decimal(0)) for column in zip(*rows, strict=True)]


def _line_ups(engines: Sequence[EngineResult]) -> Iterator[list[EngineResult]]:
    """Each largest set in service at one time: the engines on hand just before one retires."""
    events = []
    for index, result in enumerate(engines):
        start, end = result.engine.commissioned or date.min, result.engine.retired or date.max
        if start == end:
            events += [(start, _SERVES_A_DAY, index, False), (end, _SERVES_A_DAY, index, True)]
        else:
            events += [(start, _STARTS, index, False), (end, _RETIRES, index, True)]
    on_hand: set[int] = set()
    grown = False
    for _, _, index, leaves in sorted(events):
        if leaves and grown:
            yield [engines[each] for each in sorted(on_hand)]
        on_hand ^= {index}
        grown = not leaves
