from tests.routes import ENGINEER, VIEWER, Route


def site(world):
    return world.site


ROUTES = [
    Route("site-map", VIEWER, site, post_needs=ENGINEER),
    Route("site-map-check", ENGINEER, site, post_only=True),
    Route("site-map-printed", VIEWER, site),
]
