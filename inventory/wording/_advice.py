"""What would make a site pass, in words."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext

from calculations import dispersion
from calculations.dispersion._bounds import HIGHEST_STACK_M

from ._alike import numbers_text
from .emission_tests import POLLUTANT_NAMES
from .figures import exact, substance_name

_MOST_NAMED = 12


def options(
    advice: dispersion.Advice, case: dispersion.Case
) -> Iterator[tuple[str, dispersion.Trial]]:
    """Each with the trial that shows it, which is empty where there is nothing to try."""
    if advice.together:
        yield _raising_text(advice.together), dispersion.Trial(_heights(advice.together))
    else:
        text = gettext("No height of the stacks up to %(height)s m is enough.")
        yield text % {"height": HIGHEST_STACK_M}, dispersion.Trial()
    if alone := advice.alone:
        facts = {"numbers": alone.sources[0].number, "height": exact(alone.height_m)}
        text = gettext("Raise only stack %(numbers)s, to %(height)s m.") % facts
        yield text, dispersion.Trial(_heights(alone))
    if fewer := advice.fewer:
        trial = dispersion.Trial(_heights(fewer.raising), at_once={fewer.group: fewer.at_once})
        yield _fewer_text(fewer, case), trial
    cuts = ", ".join(
        gettext("%(name)s by %(percent)s\u00a0%%")
        % {"name": pollutant_name(name, case), "percent": exact(percent)}
        for name, percent in advice.cuts_pct.items()
    )
    text = gettext("Cut the emissions of every source, by cleaning or a lower load: %(cuts)s.")
    yield text % {"cuts": cuts}, dispersion.Trial(cuts_pct=advice.cuts_pct)


def engines_counted(case: dispersion.Case) -> str:
    """What a verdict rests on, where it takes only some of the engines as running."""
    parts = [
        gettext("%(count)s of engines %(numbers)s")
        % {"count": count, "numbers": _engine_numbers(case, group)}
        for group, (count, size) in dispersion.running_at_once(case).items()
        if count < size
    ]
    text = gettext("Taken as running at once: %(groups)s. The verdict does not hold for more.")
    listed = "; ".join(parts[:_MOST_NAMED]) + ("…" if parts[_MOST_NAMED:] else "")
    return text % {"groups": listed} if parts else ""


def _engine_numbers(case: dispersion.Case, group: str) -> str:
    engines = (each.engine for each in case.result.engines)
    return numbers_text([each.number for each in engines if each.run_group == group], _MOST_NAMED)


def pollutant_name(name: str, case: dispersion.Case) -> str:
    """`name` is one of `Case.pollutant`."""
    if name in POLLUTANT_NAMES:
        return str(POLLUTANT_NAMES[name])
    return f"{name} {substance_name(case.result.reference.substances[name])}"


def _heights(raising: dispersion.Raising | None) -> dict[str, Decimal]:
    return {source.number: raising.height_m for source in raising.sources} if raising else {}


def _raising_text(raising: dispersion.Raising) -> str:
    numbers = numbers_text([source.number for source in raising.sources], _MOST_NAMED)
    facts = {"numbers": numbers, "height": exact(raising.height_m)}
    if len(raising.sources) == 1:
        return gettext("Raise stack %(numbers)s to %(height)s m.") % facts
    return gettext("Raise stacks %(numbers)s to %(height)s m.") % facts


def _fewer_text(fewer: dispersion.Fewer, case: dispersion.Case) -> str:
    facts = {"numbers": _engine_numbers(case, fewer.group), "count": fewer.at_once}
    if fewer.at_once > 1:
        return gettext("Run at most %(count)s of engines %(numbers)s at once.") % facts
    if not fewer.raising:
        return gettext("Run engines %(numbers)s one at a time.") % facts
    raising = _raising_text(fewer.raising)
    text = gettext("Run engines %(numbers)s one at a time, and also %(raising)s")
    return text % (facts | {"raising": raising[0].lower() + raising[1:]})
