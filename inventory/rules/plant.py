"""Rules between the records of a site. Stored sites keep them through keys and constraints."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import product

from django.utils.translation import gettext

from calculations.method.plant import EngineData, Plant

from ._site_map import map_problems
from ._sources import number_clash, tank_source_problems
from ._yearly import permit_source_problems, source_numbers
from .problem import Problem


def plant_problems(plant: Plant) -> Iterator[Problem]:
    """Fields are paths from the top of the site file, such as "engines.0.stack"."""
    stacks = [stack.number for stack in plant.stacks]
    run_groups = [group.name for group in plant.run_groups]
    yield from _repeats("stacks.{}.number", stacks)
    yield from _repeats("run_groups.{}.name", run_groups)
    yield from _repeats("engines.{}.number", (engine.number for engine in plant.engines))
    yield from _repeats("other_sources.{}.number", (s.number for s in plant.other_sources))
    yield from _repeats("reports.{}.year", (details.year for details in plant.reports))
    yield from _repeats("yearly.{}.year", (details.year for details in plant.yearly))
    permits = (tuple(filter(None, (p.source, p.substance, p.from_year))) for p in plant.permits)
    yield from _repeats("permits.{}.substance", permits)
    numbers = source_numbers(plant)
    for index, permit in enumerate(plant.permits):
        yield from (p.within(f"permits.{index}") for p in permit_source_problems(permit, numbers))
    yield from _repeats("receptors.{}.number", (each.number for each in plant.receptors))
    yield from _repeats("background.{}.substance", (each.substance for each in plant.background))
    if plant.map:
        yield from (problem.within("map.shapes") for problem in map_problems(plant.map.shapes))
    known = {"stack": {"", *stacks}, "run_group": {"", *run_groups}}
    for index, engine in enumerate(plant.engines):
        path = f"engines.{index}"
        yield from _repeats(path + ".years.{}.year", (record.year for record in engine.years))
        yield from _repeats(path + ".overhauls.{}", engine.overhauls)
        yield from (problem.within(path) for problem in _unknown_links(engine, known))
    for index, source in enumerate(plant.other_sources):
        keys = ((emission.substance, emission.year) for emission in source.emissions)
        yield from _repeats(f"other_sources.{index}.emissions.{{}}.substance", keys)
        path = f"other_sources.{index}"
        if clash := number_clash(source.number, stacks=known["stack"]):
            yield Problem(f"{path}.number", clash)
        if source.tank:
            yield from _repeats(path + ".tank.years.{}.year", (y.year for y in source.tank.years))
            yield from (problem.within(path) for problem in tank_source_problems(source))


def _unknown_links(engine: EngineData, known: Mapping[str, set[str]]) -> Iterator[Problem]:
    states = {"": vars(engine)} | {f"earlier.{n}.": each for n, each in enumerate(engine.earlier)}
    for (prefix, values), (field, names) in product(states.items(), known.items()):
        if (name := values.get(field) or "") not in names:
            message = gettext("“%(name)s” is not listed on this site.") % {"name": name}
            yield Problem(prefix + field, message)


def _repeats(path: str, keys: Iterable[Hashable]) -> Iterator[Problem]:
    seen = set()
    for index, key in enumerate(keys):
        if key in seen:
            shown = ", ".join(map(str, key)) if isinstance(key, tuple) else key
            yield Problem(path.format(index), gettext("“%(key)s” is given twice.") % {"key": shown})
        seen.add(key)
