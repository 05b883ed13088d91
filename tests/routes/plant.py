import datetime
import hashlib

from django.utils import timezone

from tests.routes import ANYONE, ENGINEER, OWNER, USER, VIEWER, Route


def organisation(world):
    return world.organisation


def site(world):
    return world.site


def engine(world):
    return world.engine


def invitation(world):
    return world.organisation.invitations.create(
        token_sha256=hashlib.sha256(b"token").hexdigest(),
        expires=timezone.now() + datetime.timedelta(days=1),
    )


def token(world):
    invitation(world)
    return ("token",)


RECORDS = {
    "site": site,
    "engine": engine,
    "stack": lambda world: world.engine.stack,
    "run-group": lambda world: world.site.run_groups.create(name="Hall", running_at_once=1),
    "overhaul": lambda world: world.engine.overhauls.create(date=datetime.date(2020, 1, 1)),
    "fuel": lambda world: world.engine.years.get(),
}
ROUTES = [
    *(Route(name, USER) for name in ("home", "guide", "organisations")),
    *(Route(name, USER) for name in ("organisation-add", "site-add")),
    Route("guide-page", USER, lambda world: ("method",)),
    Route("history", VIEWER, lambda world: ("engine", world.engine.pk)),
    Route("organisation", VIEWER, organisation),
    Route("organisation-reports", VIEWER, organisation),
    Route("organisation-totals", VIEWER, organisation),
    Route("organisation-edit", ENGINEER, organisation),
    Route("organisation-copy", ENGINEER, organisation),
    Route("organisation-delete", OWNER, organisation),
    Route("members", VIEWER, organisation, post_needs=OWNER),
    Route("member-edit", OWNER, lambda world: world.membership),
    Route("member-delete", OWNER, lambda world: world.membership),
    Route("invitation-revoke", OWNER, invitation, post_only=True),
    Route("join", ANYONE, token),
    *(
        Route(name, VIEWER, site)
        for name in ("site", "charts", "site-overview", "stacks", "engines", "engine-group")
    ),
    *(Route(name, VIEWER, site, post_needs=ENGINEER) for name in ("site-editions", "fuel-grid")),
    *(Route(f"{kind}-add", ENGINEER, site) for kind in ("stack", "run-group", "engine")),
    *(Route(f"{kind}-add", ENGINEER, engine) for kind in ("overhaul", "fuel")),
    *(Route(f"{kind}-grid", ENGINEER, site) for kind in ("stack", "engine")),
    *(
        Route(f"engine-{each}", ENGINEER, engine)
        for each in ("copies", "replace", "move", "load-hours")
    ),
    Route("earlier-edit", ENGINEER, lambda world: ("engine", world.engine.pk)),
    Route("engine", VIEWER, engine),
    *(
        Route(f"{kind}-{action}", ENGINEER, record)
        for kind, record in RECORDS.items()
        for action in ("edit", "copy", "delete")
    ),
]
