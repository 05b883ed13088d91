from tests.paperwork import add_attachment, add_plan, add_tank
from tests.routes import ENGINEER, VIEWER, Route


def site(world):
    return world.site


def source(world):
    return add_tank(world.site)


def attachment(world):
    return add_attachment(world.site)


def plan(world):
    return add_plan(world.site)


ROUTES = [
    Route("other-sources", VIEWER, site),
    Route("other-source-add", ENGINEER, site),
    Route("other-source", VIEWER, source),
    Route("other-source-edit", ENGINEER, source),
    Route("other-source-copy", ENGINEER, source),
    Route("other-source-delete", ENGINEER, source),
    Route("other-source-emissions", ENGINEER, source),
    Route("report-details", ENGINEER, site),
    Route("attachment-add", ENGINEER, site),
    Route("attachment-download", VIEWER, attachment),
    Route("attachment-edit", ENGINEER, attachment),
    Route("attachment-delete", ENGINEER, attachment),
    Route("site-plan-edit", ENGINEER, site),
    Route("site-plan-image", VIEWER, plan),
    Route("site-plan-delete", ENGINEER, plan),
    Route("form-2tp", VIEWER, site),
    Route("fee", VIEWER, site),
    Route("permits", ENGINEER, site),
]
