"""Why an engine is in its group."""

from django.utils.translation import gettext

from calculations.method.groups import GroupChoice
from calculations.method.reference import EditionData, GroupBounds

from .figures import exact


def bounds_text(bounds: GroupBounds) -> str:
    facts = {
        "lowest": exact(bounds.min_power_kw),
        "highest": exact(bounds.max_power_kw),
        "slowest": exact(bounds.min_speed_rpm),
        "fastest": exact(bounds.max_speed_rpm),
    }
    if bounds.below_max_power and not bounds.min_power_kw:
        text = gettext("below %(highest)s kW, %(slowest)s–%(fastest)s rpm") % facts
    else:
        text = gettext("%(lowest)s–%(highest)s kW, %(slowest)s–%(fastest)s rpm") % facts
    if bounds.cylinders_over is not None:
        text += ", " + gettext("over %(count)s cylinders") % {"count": bounds.cylinders_over}
    return text


def group_explanation(choice: GroupChoice, edition: EditionData, reason: str = "") -> str:
    fit = _fit(choice, edition)
    if choice.is_only_fit:
        return fit
    facts = {"group": choice.group, "reason": reason.rstrip(".") or gettext("not given")}
    if choice.uncertain:
        assumed = gettext("Group %(group)s is assumed by power until the engineer chooses one.")
        return f"{fit} {assumed % facts}"
    chosen = gettext("The engineer chose group %(group)s. Reason: %(reason)s")
    return f"{fit} {chosen % facts}."


def group_hint(choice: GroupChoice, edition: EditionData, *, speed_known: bool) -> str:
    """For the engine form, which asks the engineer when the standard does not decide."""
    facts = {"group": choice.group}
    if not speed_known:
        return gettext("By power alone this is group %(group)s. Enter the speed too.") % facts
    fit = _fit(choice, edition)
    if choice.is_only_fit:
        return fit
    if choice.uncertain:
        ask = gettext("Choose the group and give the reason; by power it would be %(group)s.")
    else:
        ask = gettext("Give the reason for group %(group)s; it is printed in the report.")
    return f"{fit} {ask % facts}"


def _fit(choice: GroupChoice, edition: EditionData) -> str:
    if choice.is_only_fit:
        bounds = next(row for row in edition.group_bounds if row.group == choice.group)
        facts = {"group": choice.group, "bounds": bounds_text(bounds)}
        return gettext("Group %(group)s by clause 4.2: %(bounds)s.") % facts
    if not choice.fitting:
        return gettext("By power, speed and cylinders the engine fits no group of clause 4.2.")
    fitting = ", ".join(choice.fitting)
    return gettext("By clause 4.2 the engine fits: %(fitting)s.") % {"fitting": fitting}
