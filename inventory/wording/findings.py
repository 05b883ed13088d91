"""Findings in words: where, what is wrong and what to do."""

from decimal import Decimal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method import plant
from calculations.method.findings import Finding
from calculations.method.printing import significant

from .figures import exact
from .names import engine_title, field_label

MESSAGES = {
    "missing-fuel": _("No fuel is recorded for %(year)s. Enter it, or 0 if the engine never ran."),
    "group-uncertain": _(
        "Power, speed and cylinders do not point to one group. "
        "Group %(group)s is assumed; choose the group and give the reason."
    ),
    "missing-stack": _("The engine has no stack. Choose the one that its exhaust leaves by."),
    "missing-flow": _(
        "The exhaust flow is unknown. Enter the specific fuel consumption or the documented flow."
    ),
    "missing-requisite": _("Fill in: %(fields)s."),
    "missing-source-figures": _(
        "No emissions are entered for %(year)s. Enter them, or the source's last year."
    ),
    "no-sources": _("Nothing was in service in %(year)s. Add an engine or choose another year."),
    "overhaul-split-estimated": _(
        "The fuel was split at the overhaul by days in service. "
        "Enter the fuel used before the overhaul if it is known."
    ),
    "overhaul-split-unused": _(
        "The fuel before the overhaul is not used, as the first overhaul does not divide this "
        "year. Check the overhaul's date or clear the field."
    ),
    "fuel-implausible": _(
        "%(fuel_t)s t of fuel is more than the engine can burn in %(hours)s h (%(most_t)s t). "
        "Check that litres or kilograms were not entered as tonnes."
    ),
    "fuel-outside-service": _(
        "Fuel is recorded for %(year)s, but the engine was not in service, so it is not counted. "
        "Check the dates."
    ),
    "hours-without-fuel": _(
        "The fuel is 0, yet a test gives an annual mass from %(hours)s h of running. "
        "Correct the fuel or the hours."
    ),
    "load-hours-mismatch": _(
        "The hours by load add up to %(at_load)s, but the engine ran %(hours)s. "
        "Only the hours by load are counted; correct one of the two."
    ),
    "velocity-implausible": _(
        "The exit velocity of %(velocity)s m/s is outside %(lowest)s–%(highest)s m/s. "
        "Check that the diameter is in metres."
    ),
    "abatement-unconfirmed": _(
        "An abatement measure has no protocol, so it is not credited. Enter the protocol."
    ),
    "efficiency-above-range": _(
        "The efficiency for %(pollutants)s is above what annex A gives. "
        "It is credited; check it against the protocol."
    ),
    "beyond-test-range": _(
        "The engine works outside the tested %(lowest_kw)s–%(highest_kw)s kW. "
        "Add a mode at that load."
    ),
    "test-before-overhaul": _("A test in use is older than the last overhaul. Test it again."),
    "test-cycle-changed": _(
        "A test no longer has the modes of its cycle, which was edited, so it is not weighted. "
        "Check the test."
    ),
    "annual-from-tables": _(
        "For %(pollutants)s the test gives g/s only, and t/yr comes from the tables. "
        "Enter the hours by load."
    ),
}


def finding_message(finding: Finding) -> str:
    facts = {}
    for name, value in finding.facts.items():
        if name == "fields" and isinstance(value, tuple):
            data_class = type(finding.record) if finding.record else plant.OrganisationData
            facts[name] = "; ".join(field_label(data_class, field) for field in value)
        elif isinstance(value, tuple):
            facts[name] = ", ".join(value)
        else:
            facts[name] = exact(significant(value, 6)) if isinstance(value, Decimal) else str(value)
    return MESSAGES[finding.code] % facts


def finding_place(finding: Finding) -> str:
    record = finding.record
    if finding.engine:
        return engine_title(finding.engine)
    if isinstance(record, plant.StackData):
        return gettext("Stack %(number)s") % {"number": record.number}
    if isinstance(record, plant.OtherSourceData):
        return gettext("Source %(number)s") % {"number": record.number}
    return gettext("Site") if isinstance(record, plant.SiteData) else gettext("Organisation")


def finding_key(finding: Finding) -> str:
    """The place for programs: the same in every language."""
    record = finding.record
    if finding.engine:
        return f"engine {finding.engine.number}"
    if isinstance(record, plant.StackData):
        return f"stack {record.number}"
    if isinstance(record, plant.OtherSourceData):
        return f"source {record.number}"
    return "site" if isinstance(record, plant.SiteData) else "organisation"
