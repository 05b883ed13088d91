"""Creates and updates engines and fuel records from JSON, under the shared rules.

The caller holds the site's lock, in a transaction.
"""

from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext

from calculations.method.plant import EngineData, YearData
from calculations.method.reference import Reference
from calculations.snapshot import load_reference

from ..exchange.editing import edited
from ..exchange.json_input import ambiguous_numbers, parse_json
from ..exchange.refusal import RefusedError
from ..exchange.sheets._periods import Months
from ..exchange.site_file import as_text
from ..models import Engine, FuelRecord, Overhaul
from ..models.engines import MOST_ENGINES
from ..records import NAMED_BY, freeze, own_fields, stored_values
from ..rules import Problem, clean_fields
from ..rules.fields import too_many
from ..rules.plant import _unknown_links
from .errors import ApiError

_MOST_OVERHAULS = 100
# An answer may be edited and sent back as it is.
_ONLY_IN_ANSWERS = ("id", "site_id", "engine_id", "engine_number")


def body_of(request: HttpRequest) -> dict[str, Any]:
    try:
        body = parse_json(request.body)
    except RefusedError as error:
        raise ApiError(400, error.messages[0]) from None
    if not isinstance(body, dict):
        raise ApiError(400, gettext("Expected a record in braces."))
    return {key: as_text(key, value) for key, value in body.items() if key not in _ONLY_IN_ANSWERS}


def _checked(
    data_class: type, stored: Any, raw: dict[str, Any], reference: Reference | None = None
) -> tuple[Any, list[Problem]]:
    old = freeze(stored) if stored.pk else None
    record, problems = edited(data_class, old, raw, reference or load_reference())
    return record, problems or list(ambiguous_numbers(own_fields(data_class), raw))


def _by(user: User, instance: Any) -> Any:
    instance._history_user, instance._change_reason = user, "api"
    return instance


def _save(instance: Any, record: Any, user: User, **relations: Any) -> None:
    """A request that changes nothing leaves no line in the history."""
    if not instance.pk or freeze(instance) != record:
        for name, value in (stored_values(record) | relations).items():
            setattr(instance, name, value)
        _by(user, instance).save()


def save_engine(engine: Engine, raw: dict[str, Any], user: User) -> None:
    site = engine.site
    days, day_problems = _overhaul_days(raw["overhauls"]) if "overhauls" in raw else (None, [])
    own = {key: value for key, value in raw.items() if key != "overhauls"}
    record, problems = _checked(EngineData, engine, own)
    problems += day_problems
    relations = {}
    for name, listed in (("stack", site.stacks), ("run_group", site.run_groups)):
        text = getattr(record, name, "")
        relations[name] = listed.filter(**{NAMED_BY[name]: text}).first() if text else None
        if text and not relations[name]:
            message = gettext("“%(name)s” is not listed on this site.") % {"name": text}
            problems.append(Problem(name, message))
    if record and record.earlier:
        known = {
            "stack": {"", *site.stacks.values_list("number", flat=True)},
            "run_group": {"", *site.run_groups.values_list("name", flat=True)},
        }
        problems += (p for p in _unknown_links(record, known) if p.field.startswith("earlier"))
    if record and site.engines.filter(number=record.number).exclude(pk=engine.pk).exists():
        message = gettext("“%(value)s” is already entered here.") % {"value": record.number}
        problems.append(Problem("number", message))
    if not engine.pk and site.engines.count() >= MOST_ENGINES:
        message = gettext("A site can have at most %(most)s engines.") % {"most": MOST_ENGINES}
        problems.append(Problem("", message))
    if problems:
        raise ApiError(422, problems)
    _save(engine, record, user, **relations)
    if days is not None:
        stored = {overhaul.date: overhaul for overhaul in engine.overhauls.all()}
        for day in stored.keys() - days:
            _by(user, stored[day]).delete()
        for day in sorted(days - stored.keys()):
            _by(user, Overhaul(engine=engine, date=day)).save()


def _overhaul_days(raw: Any) -> tuple[set[Any], list[Problem]]:
    if not isinstance(raw, list | None):
        return set(), [Problem("overhauls", gettext("Expected a list in square brackets."))]
    if raw and len(raw) > _MOST_OVERHAULS:
        return set(), [too_many(_MOST_OVERHAULS).within("overhauls")]
    days = {f"overhauls.{index}": day for index, day in enumerate(raw or ())}
    values, problems = clean_fields(dict.fromkeys(days, Overhaul._meta.get_field("date")), days)
    return set(values.values()), problems


def save_fuel(stored: FuelRecord, raw: dict[str, Any], user: User) -> None:
    record, problems = _checked(YearData, stored, {"year": stored.year} | raw)
    if record and record.year != stored.year:
        problems.append(Problem("year", gettext("This is not the year in the address.")))
    if record and stored.pk:
        problems += _unit_problems(stored, record.fuel_unit, raw)
    if problems:
        raise ApiError(422, problems)
    _save(stored, record, user)


def _save_period(stored: FuelRecord, months: Months, raw: dict[str, Any], user: User) -> None:
    """Adds or replaces one period. The keys that are not a period's are the year's."""
    if stored.pk and not stored.periods:
        message = gettext(
            "This year is stored as one amount. Send all its “periods” to replace it."
        )
        raise ApiError(409, message)
    own = {name: raw.pop(name) for name in ("fuel", "hours") if name in raw}
    spans = {(int(each["from_month"]), int(each["to_month"])): each for each in stored.periods}
    if spans.keys() - {months} and raw.get("fuel_unit", stored.fuel_unit) != stored.fuel_unit:
        message = gettext("The year's other periods are in “%(unit)s”.") % {
            "unit": stored.fuel_unit
        }
        raise ApiError(422, [Problem("fuel_unit", message)])
    spans[months] = spans.get(months, {}) | own | {"from_month": months[0], "to_month": months[1]}
    save_fuel(stored, raw | {"periods": [spans[span] for span in sorted(spans)]}, user)


def _unit_problems(stored: FuelRecord, new_unit: str, raw: dict[str, Any]) -> list[Problem]:
    """Tonnes sent to a record kept in kilograms, or the reverse, must not pass unnoticed."""
    amounts: tuple[str, ...] = (
        "periods" if stored.periods or raw.get("periods") else "fuel",
        "fuel_before_overhaul",
    )
    if new_unit != stored.fuel_unit:
        message = gettext("The unit changes, so give this amount again.")
        return [Problem(n, message) for n in amounts if n not in raw and getattr(stored, n)]
    amounts += ("fuel",)
    if stored.fuel_unit != "t" and "fuel_unit" not in raw and any(raw.get(n) for n in amounts):
        message = gettext("This record is kept in “%(unit)s”. Name the unit of the new amount.")
        return [Problem("fuel_unit", message % {"unit": stored.fuel_unit})]
    return []
