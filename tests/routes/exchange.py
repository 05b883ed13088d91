from tests.routes import ENGINEER, USER, VIEWER, Route


def site(world):
    return world.site


ROUTES = [
    Route("site-exchange", VIEWER, site, post_needs=ENGINEER),
    Route("sheet-preview", ENGINEER, site),
    Route("organisation-import", ENGINEER, lambda world: world.organisation),
    Route("organisation-preview", ENGINEER, lambda world: world.organisation),
    Route("sheet-export", VIEWER, site),
    Route("site-file-download", VIEWER, site),
    Route("site-file-upload", USER),
    Route("sheet-template", USER),
    Route("tokens", USER),
]
