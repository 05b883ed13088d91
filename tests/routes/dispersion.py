from tests.routes import ENGINEER, VIEWER, Route


def site(world):
    return world.site


ROUTES = [
    Route("dispersion", VIEWER, site),
    Route("dispersion-edit", ENGINEER, site),
    Route("dispersion-enter", ENGINEER, site, query="?all.height_m=40&s0001.height_m=41"),
    Route("dispersion-point", VIEWER, site, query="?check=0301&east=200&north=0"),
    Route("dispersion-isolines", VIEWER, site, post_only=True),
]
