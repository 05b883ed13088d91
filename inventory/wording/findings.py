"""Findings in words: where, what is wrong and what to do."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext, gettext_lazy

from calculations.method import plant
from calculations.method.findings import KINDS, Finding
from calculations.method.printing import significant

from ._months import months_in_a_sentence
from .figures import day, exact
from .names import engine_title, field_label

MESSAGES = {code: gettext_lazy(kind.message) for code, kind in KINDS.items()}


def finding_message(finding: Finding) -> str:
    facts = {}
    for name, value in finding.facts.items():
        if name == "fields" and isinstance(value, tuple):
            data_class = type(finding.record) if finding.record else plant.OrganisationData
            # Which of the two is X depends on the site's map.
            labels = (
                gettext("coordinates")
                if field in ("x_m", "y_m")
                else field_label(data_class, field)
                for field in value
            )
            facts[name] = "; ".join(dict.fromkeys(labels))
        elif name == "months" and isinstance(value, tuple):
            spans = (map(int, span.split("–")) for span in value)
            facts[name] = ", ".join(months_in_a_sentence(*span) for span in spans)
        elif isinstance(value, tuple):
            facts[name] = ", ".join(value)
        elif value is None or isinstance(value, date):
            facts[name] = day(value) if value else "…"
        else:
            facts[name] = (
                exact(significant(value, 4 if value < 1000 else 6))
                if isinstance(value, Decimal)
                else str(value)
            )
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
