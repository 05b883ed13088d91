from tests.routes import ENGINEER, VIEWER, Route
from tests.yearly import add_filed_form


def site(world):
    return world.site


def organisation(world):
    return world.organisation


def filed(world):
    return add_filed_form(world.site)


ROUTES = [
    Route("forms-due", VIEWER, site),
    Route("pek", VIEWER, site),
    Route("dvos", VIEWER, site),
    Route("measures", ENGINEER, site),
    Route("fee-costs", ENGINEER, site),
    Route("site-permits", VIEWER, site),
    Route("permits-edit", ENGINEER, site),
    Route("permits-fill", ENGINEER, site, post_only=True),
    Route("declaration", VIEWER, lambda world: (world.organisation.pk, "none")),
    Route("organisation-fuel", VIEWER, organisation, post_needs=ENGINEER),
    Route("payments", ENGINEER, organisation),
    Route("fee-settings", ENGINEER, organisation),
    Route("year-download", VIEWER, organisation, post_only=True),
    Route("filed-forms", VIEWER, organisation, post_needs=ENGINEER),
    Route("filed-form", VIEWER, filed),
    Route("filed-pdf", VIEWER, filed),
]
