"""The dispersion in words."""

from __future__ import annotations

from decimal import Decimal

from django.utils.translation import gettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calculations import dispersion
from calculations.method import plant
from calculations.method.findings import Finding
from calculations.method.geometry import Point
from calculations.method.printing import significant
from calculations.numbers import in_russian

from ._site_map import kind_name, metres
from .figures import MISSING, exact, figure, substance_name
from .findings import finding_key, finding_message, finding_place

SHARE_DECIMALS = 3
LEADING_SOURCES = 3
RHUMBS = (
    pgettext_lazy("rhumb", "N"),
    pgettext_lazy("rhumb", "NE"),
    pgettext_lazy("rhumb", "E"),
    pgettext_lazy("rhumb", "SE"),
    pgettext_lazy("rhumb", "S"),
    pgettext_lazy("rhumb", "SW"),
    pgettext_lazy("rhumb", "W"),
    pgettext_lazy("rhumb", "NW"),
)
SEASONS = {
    "summer": pgettext_lazy("dispersion", "summer"),
    "winter": pgettext_lazy("dispersion", "winter"),
}
NOTICES = {
    "missing-climate": _("The climate is not entered. Enter A, two temperatures and a wind speed."),
    "velocity-beyond-method": _(
        "The exit velocity is %(velocity)s m/s, and the method ends at %(highest)s m/s. Check the "
        "size of the outlet and the flow."
    ),
    "nothing-emitted": _("In %(year)s the site emits nothing that has a limit in the air."),
    "no-judged-points": _(
        "There is no housing, sanitary zone or special zone to judge by. Draw them on the map, or "
        "enter points."
    ),
    "missing-background": _(
        "These substances exceed %(threshold)s of their limit beyond the boundary, so their "
        "background counts, but none is entered: %(names)s. It may be taken as 0 only if the "
        "weather service has given none."
    ),
    "peak-beyond-zone": _(
        "The points pass, but on open ground beyond the sanitary zone the limit is exceeded for: "
        "%(names)s. See the isolines, and add a point there."
    ),
    "annual-unknown": _(
        "Yearly means are not checked for these substances, because a part of their t/yr is "
        "missing: %(names)s."
    ),
    "no-limit": _("These substances have no limit in the air and are not checked: %(names)s."),
    "wind-raised": _("The method takes u* as at least %(lowest)s m/s, and so it is taken here."),
    "outlet-tilted": _(
        "The outlet is not vertical. The method's rule for that is not known here: the flow and "
        "the heat are kept, and only the vertical part of the velocity is taken."
    ),
    "dust-as-gas": _(
        "These solids are taken as fine aerosols, with F = 1: %(names)s. Coarse dust has an F of 2 "
        "to 3, and gives up to three times as much near its source. An administrator can set F."
    ),
    "flow-physical": _(
        "Estimated flows are the physical ones here, not the customary ones of the inventory."
    ),
    "mobile-left-out": _("Mobile sources are left out: %(names)s."),
}


def caveat() -> str:
    return gettext(
        "A preliminary calculation by MRR-2017 (order No. 273). This program has not passed the "
        "state review that a calculation for a permit needs. Buildings, the shape of the terrain "
        "and points above the ground are left out."
    )


def annual_rule(case: dispersion.Case) -> str:
    return gettext(
        "A yearly mean is the sum over the sources of %(factor)s·c·max(1; P/12.5). Here c is the "
        "source's own highest share at the point, from its g/s averaged over the year, and P is "
        "the wind rose's percentage from its direction. This simplified rule has not been "
        "checked against the order's text."
    ) % {"factor": number(case.coefficient("annual_factor"))}


def place_of(finding: Finding | dispersion.Notice) -> str:
    return finding_place(_as_finding(finding))


def key_of(finding: Finding | dispersion.Notice) -> str:
    return finding_key(_as_finding(finding))


def _as_finding(finding: Finding | dispersion.Notice) -> Finding:
    if isinstance(finding, Finding):
        return finding
    is_source = isinstance(finding.record, plant.StackData | plant.OtherSourceData)
    return Finding(
        "missing-requisite", finding.record if is_source else plant.SiteData(name=""), ""
    )


def message_of(finding: Finding | dispersion.Notice) -> str:
    if isinstance(finding, Finding):
        return finding_message(finding)
    facts = {k: v if isinstance(v, str) else number(v) for k, v in finding.facts.items()}
    return NOTICES[finding.code] % facts


def refusals(case: dispersion.Case) -> list[str]:
    return [f"{place_of(error)}: {message_of(error)}" for error in case.errors]


def decimal(value: float | Decimal) -> Decimal:
    return Decimal(str(value))


def number(value: float | Decimal, digits: int = 4) -> str:
    return exact(significant(decimal(value), digits))


def share_decimals(value: float) -> int:
    """More than usual where rounding would make a share look like the limit that it exceeds."""
    hidden = (limit for limit in (0.8, 1) if 0 < value - limit < 0.5 * 10**-SHARE_DECIMALS)
    if 0.001 <= value < 0.01:  # 0.0066 reads more easily than 6.61E-03
        return SHARE_DECIMALS + 1
    return SHARE_DECIMALS + 3 if any(hidden) else SHARE_DECIMALS


def share(value: float) -> str:
    return figure(decimal(value), share_decimals(value))


def check_name(check: dispersion.Check, case: dispersion.Case, *, period: bool = True) -> str:
    reference = case.result.reference
    if check.is_group:
        group = next(each for each in reference.summation_groups if each.code == check.code)
        name = group.name_ru if in_russian() else group.name_en or group.name_ru
    else:
        name = substance_name(reference.substances[check.code])
    title = f"{check.code} {name}"
    return gettext("%(name)s, yearly mean") % {"name": title} if check.annual and period else title


def coordinates(place: Point, case: dispersion.Case) -> tuple[str, str]:
    """X and Y, whichever way the site's map has them."""
    site_map = case.result.plant.map
    x, y = place[::-1] if site_map and site_map.x_is_north else place
    return metres(x), metres(y)


def point_name(receptor: dispersion.Receptor, case: dispersion.Case) -> str:
    """Such as "M12, housing (The village), (420; 0)"."""
    where = "({};\u00a0{})".format(*coordinates(receptor.place, case))
    if receptor.kind == "beyond":
        return where
    return f"{receptor.number} {where}, {point_kind(receptor)}"


def point_kind(receptor: dispersion.Receptor) -> str:
    kind = kind_name(receptor.kind)
    return f"{kind}: {receptor.name}" if receptor.name else kind


def wind_text(wind: dispersion.Wind | None) -> str:
    if wind is None:
        return MISSING
    facts = {
        "rhumb": RHUMBS[round(wind.from_deg / 45) % 8],
        "degrees": wind.from_deg,
        "speed": figure(decimal(wind.speed_m_s), 1 if wind.speed_m_s >= 1 else 2),
        "season": SEASONS[wind.season],
    }
    return gettext("%(rhumb)s %(degrees)s°, %(speed)s\u00a0m/s, %(season)s") % facts


def leading_text(reading: dispersion.Reading) -> str:
    leading = reading.sources[:LEADING_SOURCES]
    parts = (f"{s.number}\u00a0({pct:.0f}\u00a0%)" for s, pct in leading if pct >= 0.5)
    return ", ".join(parts) or MISSING


def outcome(reading: dispersion.Reading) -> str:
    if reading.allowed is None:
        return pgettext("dispersion", "not judged")
    return pgettext("dispersion", "passes") if reading.passes else pgettext("dispersion", "fails")


def headline(assessment: dispersion.Assessment) -> str:
    if assessment.passes is None:
        return gettext("There is no verdict without housing, a sanitary zone or a special zone.")
    if assessment.passes:
        if any(finding.code == "annual-unknown" for finding in assessment.case.findings):
            return gettext("The site passes at every point, but some yearly means are unchecked.")
        return gettext("The site passes at every point.")
    failing = (each.check for each in assessment.verdicts if not each.passes)
    names = "; ".join(check_name(check, assessment.case) for check in failing)
    return gettext("The site does not pass: %(names)s.") % {"names": names}
