"""What the pages of other sources show of a calculated tank."""

from typing import Any

from django.utils.translation import gettext

from calculations.method.reference import Reference
from calculations.method.tanks import TankResult
from calculations.models import Mark

from ..models import OtherSource, Tank
from ..wording import _tanks as wording
from ..wording.figures import formula, substance_name


def tank_of(source: OtherSource) -> Tank | None:
    return getattr(source, "tank", None)


def figures(result: TankResult | None, reference: Reference) -> list[dict[str, Any]]:
    """Named as a stored emission's are, with the working beside them."""
    return [
        {
            "substance": f"{code} {substance_name(reference.substances[code])}",
            "g_s": vapour.g_s.value,
            "t_yr": vapour.t_yr.value if vapour.t_yr else None,
            "peak_formula": formula(vapour.g_s),
            "annual_formula": formula(vapour.t_yr) if vapour.t_yr else "",
        }
        for code, vapour in (result.substances.items() if result else ())
    ]


def page_of(tank: Tank, result: TankResult | None, reference: Reference) -> dict[str, Any]:
    page: dict[str, Any] = {"pumped": tank.years.order_by("-year")}
    if result is None:
        return page | {"obstacle": gettext("The tank cannot be calculated from the data given.")}
    rows = (result.vapour_row, result.kp_row, result.storage_row)
    return page | {
        "lacks_year": result.record is None,
        "figures": figures(result, reference),
        "description": wording.description(result),
        "quantities": wording.quantities(result),
        "formulas": wording.formulas(),
        "method": wording.method_title(),
        "origins": list(dict.fromkeys(f"{row.source} ({Mark(row.mark).label})" for row in rows)),
        "notes": list(dict.fromkeys(row.note for row in rows if row.note)),
    }
