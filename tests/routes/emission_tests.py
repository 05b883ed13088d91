from tests.routes import ENGINEER, USER, VIEWER, Route


def engine(world):
    return world.engine


def measurement(world):
    return world.engine.tests.get()


def data_sheet(world):
    return world.site.engines.get(number="1").tests.get()


def catalyst(world):
    return world.engine.abatement.get()


ROUTES = [
    Route("cycles", USER),
    Route("test-add", ENGINEER, engine),
    Route("test", VIEWER, measurement),
    Route("test-edit", ENGINEER, measurement),
    Route("test-copy", ENGINEER, data_sheet),
    Route("test-delete", ENGINEER, measurement),
    Route("abatement-add", ENGINEER, engine),
    Route("abatement-edit", ENGINEER, catalyst),
    Route("abatement-delete", ENGINEER, catalyst),
]
