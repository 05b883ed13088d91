"""The clauses on the decision, the map and the account of the business."""

import re

from django.utils.translation import gettext

from calculations.method.results import SiteResult

from ..wording._organisation import legal_form
from .lacks import Lacks, Target, on_site, unless

_CADASTRAL = r"(?i)\b(МСК|MSK)"
# Section 1 opens by saying that the site has no protection zone.
_NO_ZONE = r"(?i)^[^.,;\d]*\b(нет\b|не (установ|устанав|треб|предусм)|отсутств|none\b)"


def decision(result: SiteResult) -> Lacks:
    return unless(
        result.plant.details_for(result.year).decision,
        "decision",
        gettext("Name the order that set the inventory's dates and its responsible official."),
        on_site(result, "report-details", "decision"),
    )


def site_map(result: SiteResult) -> Lacks:
    drawn = result.plant.map
    kinds = {shape.kind for shape in drawn.shapes} if drawn else set()
    system = drawn.system if drawn else ""
    checks = {
        "boundary": ("boundary" in kinds, gettext("Draw the site's boundary.")),
        "buildings": (
            "building" in kinds or result.plant.plan,
            gettext("Draw the buildings, or lay the site plan under the map."),
        ),
        "housing": ("housing" in kinds, gettext("Draw the nearest housing.")),
        "zone": (
            "zone" in kinds or re.search(_NO_ZONE, result.plant.site.protection_zone),
            gettext("Draw the sanitary protection zone, if the site must have one."),
        ),
        "routes": (
            kinds & {"route", "parking"} or not result.mobile_sources,
            gettext("Draw the routes and parking places of the mobile sources."),
        ),
        "system": (system, gettext("Name the coordinate system.")),
        "tie": (
            not system or (drawn and drawn.tie) or re.search(_CADASTRAL, system),
            gettext("The coordinate system is not the cadastre's, so give its tie to that."),
        ),
    }
    return [
        lack
        for name, (met, message) in checks.items()
        for lack in unless(met, f"map-{name}", message, on_site(result, "site-map"))
    ]


def business(result: SiteResult) -> Lacks:
    organisation = result.plant.organisation
    if organisation is None:
        return []

    def to(field: str) -> list[Target]:
        return [Target("", "organisation-edit", organisation.id, field)]

    return [
        *unless(
            legal_form(organisation),
            "legal-form",
            gettext("Enter the legal form."),
            to("legal_form"),
        ),
        *unless(
            organisation.identity_document or not organisation.is_sole_trader,
            "identity-document",
            gettext("Enter the sole trader's identity document."),
            to("identity_document"),
        ),
        *unless(
            result.plant.details_for(result.year).output,
            "output",
            gettext("State the design and the actual output of goods or services."),
            on_site(result, "report-details", "output"),
        ),
    ]


def previous_inventory(result: SiteResult, *, is_on_record: bool, has_changed: bool) -> Lacks:
    if is_on_record:
        message = gettext(
            "The report lists what has changed since the previous inventory. Add the causes."
        )
    else:
        message = gettext(
            "Say when the previous inventory was made and what has changed, or that this is the "
            "first."
        )
    return unless(
        result.plant.details_for(result.year).previous_inventory
        or (is_on_record and not has_changed),
        "previous-inventory",
        message,
        on_site(result, "report-details", "previous_inventory"),
    )
