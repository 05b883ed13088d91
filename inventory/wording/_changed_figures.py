"""A figure that differs between two calculations, in words."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from calculations.method.corrections import change_pct
from calculations.method.printing import G_S_DECIMALS, T_YR_DECIMALS
from calculations.method.reference import Reference

from . import figures

_PLACES = {
    "totals": _("The whole site"),
    "concerned": _("The sources concerned, together"),
    "mobile_totals": _("Mobile sources"),
    "stacks": _("Stack %(number)s"),
    "other_sources": _("Source %(number)s"),
    "engines": _("Engine %(number)s"),
}
# By the keys of the JSON results: the name, and the decimals that the report prints.
_QUANTITIES = {
    "g_s": (_("g/s"), G_S_DECIMALS),
    "t_yr": (_("t/yr"), T_YR_DECIMALS),
    "generated_t_yr": (_("t/yr before cleaning"), T_YR_DECIMALS),
    "mg_nm3": (_("mg/m³"), 3),
    "flow_m3_s": (_("gas flow, m³/s"), 4),
    "temp_c": (_("gas temperature, °C"), 1),
    "velocity_m_s": (_("gas velocity, m/s"), 2),
    "height_m": (_("height, m"), 1),
    "diameter_m": (_("diameter, m"), 2),
    "x_m": (_("X (east), m"), 0),
    "y_m": (_("Y (north), m"), 0),
    "fee_rub": (_("fee, roubles"), 2),
}


@dataclass(frozen=True)
class ChangedFigure:
    place: str
    label: str
    old: str
    new: str
    change: str


def changed_figure(
    place: str,
    number: str,
    code: str,
    quantity: str,
    old: Decimal | None,
    new: Decimal | None,
    reference: Reference,
) -> ChangedFigure:
    label, decimals = _QUANTITIES.get(quantity, (quantity, G_S_DECIMALS))
    if substance := reference.substances.get(code):
        label = f"{code} {figures.substance_name(substance)}, {label}"
    return ChangedFigure(
        _PLACES[place] % {"number": number},
        str(label),
        figures.figure(old, decimals),
        figures.figure(new, decimals),
        figures.change(change_pct(old, new)),
    )
