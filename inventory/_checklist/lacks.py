"""What a clause asks for and a site lacks.

Each clause has one small function in the modules beside this one. It returns None where the clause
does not apply to the site.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext

from calculations.method.plant import EngineData, OtherSourceData, Record
from calculations.method.results import SiteResult


@dataclass(frozen=True)
class Target:
    """Where a lack is settled."""

    label: str
    route: str
    pk: int | None
    field: str = ""
    number: str = ""  # of the engine or source, the same in every language


@dataclass(frozen=True)
class Lack:
    code: str
    message: str
    targets: Sequence[Target]


Lacks = list[Lack] | None


def lack_of(code: str, message: str, targets: Iterable[Target]) -> list[Lack]:
    listed = list(targets)
    return [Lack(code, message, listed)] if listed else []


def on_site(result: SiteResult, route: str, field: str = "") -> list[Target]:
    return [Target("", route, result.plant.site.id, field)]


def unless(met: object, code: str, message: str, targets: Iterable[Target]) -> list[Lack]:
    return [] if met else lack_of(code, message, targets)


def of_engine(engine: EngineData, route: str, record: Record | None, field: str = "") -> Target:
    label = gettext("Engine %(number)s") % {"number": engine.number}
    return Target(label, route, (record or engine).id, field, engine.number)


def of_source(source: OtherSourceData, field: str) -> Target:
    label = gettext("Source %(number)s") % {"number": source.number}
    return Target(label, "other-source-edit", source.id, field, source.number)


def is_attached(result: SiteResult, kind: str, *words: str) -> bool:
    """An attachment of no stated kind is known by its title."""
    attached = [each for each in result.plant.attachments if each.year in (None, result.year)]
    titles = " ".join(each.title.casefold() for each in attached if not each.kind)
    return any(each.kind == kind for each in attached) or any(word in titles for word in words)
