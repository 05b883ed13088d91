"""The lowest height of some stacks at which a site passes."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from ..method.results import Source
from ._assessment import Assessment, assess_model
from ._bounds import HIGHEST_STACK_M
from ._model import Model
from ._points import Receptor

# Heights are counted in decimetres. They go up by the longer of these, and the last step is halved.
_LONG_STEP, _LONG_SHARE, _PER_METRE = 5, 0.04, 10
_WITNESSES = 6
# From 10 m up a share falls no faster than H^(−13/3): Cm as H^(−7/3), and s1 before Xm as H^(−2).
# So heights that are sure to fail are leapt over, with room left for the jumps between branches.
_LOW_STACK, _STEEPEST_FALL = 10 * _PER_METRE, 6


@dataclass(frozen=True)
class Raising:
    height_m: Decimal
    sources: tuple[Source, ...]  # those that are now lower


def raisings(assessment: Assessment, check: int | None) -> tuple[Raising | None, Raising | None]:
    """Of all the stacks that emit what fails, and of the leading one alone.

    They make one failing check pass, or with None the whole site.
    """
    sources, search = assessment.case.sources, _HeightSearch(assessment, check)
    checks = assessment.failing if check is None else [check]
    codes = {code for index in checks for code in assessment.checks[index].limits_mg_m3}
    stacks = [
        index
        for index, source in enumerate(sources)
        if source.kind == "organised" and codes & source.substances.keys()
    ]
    together, first = search.lowest(stacks), assessment.leading_source(checks)
    leading = [index for index in stacks if sources[index] is first]
    if together and leading and together.sources != (first,):
        return together, search.lowest(leading)
    return together, None


class _HeightSearch:
    """Steps upward, since the method's branches do not join and halving could miss the lowest.

    The steps are tried on a few points that have failed, and only their answer on all the points.
    """

    def __init__(self, assessment: Assessment, check: int | None):
        self._case, model = assessment.case, assessment.model
        needed = list(range(len(assessment.checks)))
        if check is not None:
            subject = assessment.checks[check]
            # Only a group's background depends on its members.
            members = subject.limits_mg_m3 if assessment.given_background(subject) else ()
            needed = [
                index
                for index, each in enumerate(assessment.checks)
                if each.annual == subject.annual and each.code in (subject.code, *members)
            ]
        self._checks = [assessment.checks[index] for index in needed]
        self._judged = range(len(needed)) if check is None else [needed.index(check)]
        self._model = model.only(
            [index for index in needed if index < model.checks],
            [index - model.checks for index in needed if index >= model.checks],
        )
        self._witnesses: dict[Receptor, None] = {}
        self._note_witnesses(assessment, [needed[index] for index in self._judged])

    def lowest(self, stacks: Sequence[int]) -> Raising | None:
        sources = self._case.sources
        now = min((sources[index].height_m or 0 for index in stacks), default=HIGHEST_STACK_M)
        height: int | None = int(now * _PER_METRE)
        while height is not None and (height := self._next_likely(stacks, height)):
            model = self._raised(stacks, height)
            whole = assess_model(self._case, model, self._checks, verdict_only=True)
            if not any(map(whole.fails, self._judged)):
                height_m = Decimal(height) / _PER_METRE
                lower = (sources[i] for i in stacks if (sources[i].height_m or 0) < height_m)
                return Raising(height_m, tuple(lower))
            self._note_witnesses(whole, self._judged)
        return None

    def _next_likely(self, stacks: Sequence[int], failed: int) -> int | None:
        last = HIGHEST_STACK_M * _PER_METRE

        def passes(height: int) -> bool:
            return not self._excess(stacks, height)

        if failed >= last or not passes(last):
            return None
        while True:
            enough = min(failed + max(_LONG_STEP, int(failed * _LONG_SHARE)), last)
            if not (excess := self._excess(stacks, enough)):
                break
            leap = excess ** (1 / _STEEPEST_FALL) if enough >= _LOW_STACK else 1
            failed = min(int(enough * leap), last - 1)
        within = range(failed + 1, enough + 1)
        return within[bisect_left(within[:-1], True, key=passes)]

    def _excess(self, stacks: Sequence[int], height: int) -> float:
        """0 if the witnesses pass. Else the times that an own share is over its limit, or 1."""
        model = self._raised(stacks, height)
        found = Assessment(self._case, model, self._checks, list(self._witnesses))
        if not any(map(found.fails, self._judged)):
            return 0
        return float((found.own[list(self._judged)] / found.allowed).max(initial=1))

    def _note_witnesses(self, failed: Assessment, checks: Sequence[int]) -> None:
        """The worst point, a spread of the others that fail, and those that bring in background."""
        for check in filter(failed.fails, checks):
            over = failed.own[check] + failed.backgrounds[check] - failed.allowed
            order = over.argsort()[::-1][: (over > 0).sum()]
            points = order[:: len(order) // _WITNESSES + 1].tolist()
            if failed.backgrounds[check]:
                members = failed.checks[check].limits_mg_m3
                rows = zip(failed.checks, failed.own, strict=True)
                points += (int(own.argmax()) for each, own in rows if each.code in members)
            self._witnesses |= dict.fromkeys(failed.receptors[point] for point in points)

    def _raised(self, stacks: Sequence[int], height: int) -> Model:
        height_m, sources = height / _PER_METRE, set(stacks)
        emitters = (
            replace(each, outlet=replace(each.outlet, height_m=height_m))
            if each.source in sources and each.outlet.height_m < height_m
            else each
            for each in self._model.emitters
        )
        return replace(self._model, emitters=tuple(emitters))
