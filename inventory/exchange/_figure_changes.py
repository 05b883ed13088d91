"""Which figures differ between two sets of results in their JSON form."""

import json
import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from calculations.method.exhaust import Gas
from calculations.method.reference import Reference
from calculations.method.results import SiteResult

from ..wording._changed_figures import ChangedFigure, changed_figure
from .results_json import results_document

# Results are kept as floats, and a sum taken in another order may differ in its last digits.
_SAME_WITHIN = 1e-9

# A list of the results, the number of a record in it, a substance's code and a quantity.
_Key = tuple[str, str, str, str]


def corrected_figures(issued_results: str, today: SiteResult) -> list[ChangedFigure]:
    """What today's rules make of the inputs of an issued report, where that is not what it says."""
    issued = json.loads(issued_results)
    for stack in issued["stacks"]:
        _add_printed_concentrations(stack)
    return figure_changes(issued, results_document(today), today.reference)


def figure_changes(
    old: Mapping[str, Any], new: Mapping[str, Any], reference: Reference, *, whole_site: bool = True
) -> list[ChangedFigure]:
    """Only what `old` knows is compared: a figure that is new or was unknown has not changed."""
    after = dict(_figures(new))
    changed = {
        key: (before, after.get(key))
        for key, before in _figures(old)
        if not math.isclose(before, after.get(key, math.nan), rel_tol=_SAME_WITHIN)
    }
    if (
        not whole_site
    ):  # its totals are no figures of the site's, and serve only where nothing else shows
        totals = {key: changed.pop(key) for key in list(changed) if key[0] == "totals"}
        changed = changed or {("concerned", *key[1:]): pair for key, pair in totals.items()}
    return [
        changed_figure(*key, _decimal(before), _decimal(now), reference)
        for key, (before, now) in sorted(changed.items(), key=_weightiest_first)
        if not _repeats_the_emitted_mass(key, changed)
    ]


def _figures(results: Mapping[str, Any]) -> Iterator[tuple[_Key, float]]:
    places = [("totals", {"substances": {}, **results.get("fee", {})})]
    places += (
        (name, {"substances": results.get(name, {})}) for name in ("totals", "mobile_totals")
    )
    for name in ("stacks", "other_sources", "engines"):
        places += ((name, record) for record in results.get(name, ()))
    for name, record in places:
        for code, values in (("", record), *record["substances"].items()):
            for quantity, value in values.items():
                if isinstance(value, float):  # a whole 0 stands for a sum of nothing known
                    yield (name, record.get("number", ""), code, quantity), value


def _weightiest_first(change: tuple[_Key, tuple[float, float | None]]) -> tuple[bool, bool]:
    (*_, quantity), (_, now) = change
    return now is None, quantity not in ("fee_rub", "g_s", "t_yr")


def _repeats_the_emitted_mass(key: _Key, changed: Mapping[_Key, object]) -> bool:
    return key[3] == "generated_t_yr" and changed[key] == changed.get((*key[:3], "t_yr"))


def _add_printed_concentrations(stack: dict[str, Any]) -> None:
    """Release 1.0 stored none, but printed each stack's g/s over its whole flow."""
    if stack["flow_m3_s"]:
        gas = Gas(Decimal(stack["flow_m3_s"]), Decimal(stack["temp_c"]))
        for mass in stack["substances"].values():
            mass.setdefault("mg_nm3", float(gas.concentration_mg_m3(Decimal(mass["g_s"]))))


def _decimal(value: float | None) -> Decimal | None:
    return None if value is None else Decimal(repr(value))
