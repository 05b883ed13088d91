"""Two sets of a site's totals side by side, for templates/sites/comparison.html."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calculations.fields import load_json
from calculations.method.corrections import change_pct
from calculations.method.reference import Reference
from calculations.method.results import SiteResult

from ..models import IssuedReport
from ..wording.figures import substance_name

# By substance code, then "g_s" and "t_yr".
Masses = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Pair:
    old: Decimal | None
    new: Decimal | None

    @property
    def change_pct(self) -> Decimal | None:
        return Decimal(0) if self.old == self.new == 0 else change_pct(self.old, self.new)


def masses_of(result: SiteResult) -> Masses:
    return {code: {"g_s": e.g_s, "t_yr": e.t_yr} for code, e in result.totals.items()}


def issued_masses(report: IssuedReport) -> Masses:
    totals: Masses = load_json(report.results)["totals"]
    return totals


def compare_totals(old: Masses, new: Masses, reference: Reference) -> list[dict[str, Any]]:
    def pair(code: str, quantity: str) -> Pair:
        return Pair(old.get(code, {}).get(quantity), new.get(code, {}).get(quantity))

    return [
        {
            "code": code,
            "name": substance_name(reference.substances[code])
            if code in reference.substances
            else "",
            "g_s": pair(code, "g_s"),
            "t_yr": pair(code, "t_yr"),
        }
        for code in sorted(old.keys() | new.keys())
    ]
