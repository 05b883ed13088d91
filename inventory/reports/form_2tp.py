"""The worksheet for form 2-ТП (воздух). Reads nothing but its arguments."""

from django.utils.translation import gettext

from calculations.method.form_2tp import (
    DECIMALS,
    Form2TP,
    form_2tp,
)
from calculations.method.results import SiteResult

from ..wording import figures
from ._form_2tp_masses import _section_5, section_1, section_2
from ._form_2tp_sources import _is_sole_trader, _section_3, _section_4
from .content.cells import some_of
from .document import (
    Document,
    Paragraph,
    Signature,
    Table,
    fixed_cell,
)
from .yearly import _unfilled, _unfilled_organisation, missing_figures, yearly_document

_OKUD = "0609012"


def form_2tp_document(result: SiteResult) -> Document:
    form, plant = form_2tp(result), result.plant
    codes = [
        (gettext("Code of the form by OKUD"), _OKUD),
        (gettext("Filed with"), gettext("the regional office of Rosprirodnadzor, by 22 January")),
    ]
    return yearly_document(
        result,
        gettext("Worksheet for form 2-TP (air) for %(year)s") % {"year": result.year},
        missing_figures(result),
        [
            Paragraph(obligation(form, result), "plain"),
            *_sections(form, result),
            Signature(gettext("Official responsible for the data")),
        ],
        landscape=True,
        more_facts=codes,
        to_check=[
            *_unfilled_organisation(plant.organisation),
            *_unfilled(plant.site, "code", "oktmo"),
            *_unknown_uses(result),
        ],
    )


def _sections(form: Form2TP, result: SiteResult) -> list[Table]:
    if _is_sole_trader(result):
        return [section_1(form, result), _section_3(form, result)]
    builders = (section_1, section_2, _section_3, _section_4, _section_5)
    return [build(form, result) for build in builders]


def _unknown_uses(result: SiteResult) -> list[str]:
    numbers = [
        s.number for s, unit in result.units if not (unit.engine or unit.tank or unit.record.use)
    ]
    text = gettext(
        "The use of these sources is not given, so section 5 counts them under other "
        "processes: %(numbers)s."
    )
    return [text % {"numbers": some_of(numbers)}] if numbers and not _is_sole_trader(result) else []


def obligation(form: Form2TP, result: SiteResult) -> str:
    """Whether the form must be filed, and why."""
    coefficients = result.reference.coefficients
    rule = gettext(
        "It is due where more than %(above)s t a year is permitted, or from %(hazardous)s t "
        "with substances of hazard class 1 or 2 (order 661, clause 4)."
    ) % {
        "above": figures.exact(coefficients["form_2tp_required_above_t"]),
        "hazardous": figures.exact(coefficients["form_2tp_hazardous_from_t"]),
    }
    if form.required is None:
        unknown = gettext("Too little is entered to tell whether the form is required.")
        return f"{unknown} {rule}"
    if not form.required and not form.inventory_total_t:
        return gettext(
            "The form is not required: nothing was emitted in the year (order 661, clauses 1 "
            "and 4)."
        )
    tonnes = {
        "total": fixed_cell(form.unpermitted_t, DECIMALS).text,
        "permitted": fixed_cell(form.permitted_t, DECIMALS).text,
    }
    if form.permitted_t is None:
        ground = gettext("No permit is in force, and row 101 is %(total)s t.")
    elif form.unpermitted_t:
        ground = gettext(
            "%(permitted)s t is permitted, and %(total)s t was emitted of substances that "
            "have no permit."
        )
    else:
        ground = gettext("%(permitted)s t is permitted.")
    verdict = (
        gettext("The form is required.") if form.required else gettext("The form is not required.")
    )
    if form.hazardous_codes:
        codes = {"codes": ", ".join(form.hazardous_codes)}
        rule += " " + gettext("The site emits such substances: %(codes)s.") % codes
    return f"{verdict} {ground % tonnes} {rule}"


def provenance() -> str:
    """For the screen."""
    return gettext(
        "These are the figures to type into the state portal, for stationary sources only. "
        "The form follows a copy of Rosstat order 661. That copy lost the factor by which NO "
        "is converted, so the factor is unverified."
    )
