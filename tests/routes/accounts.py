from django.contrib.auth.models import User

from inventory.operations import first_start, password_links
from tests.routes import ANYONE, USER, Route


def _setup_token(world):
    User.objects.update(is_superuser=False)
    return (first_start.setup_path().split("/")[-2],)


def _reset_link(world):
    forgetful = User.objects.create_user("forgetful")
    return tuple(password_links.reset_path(forgetful).split("/")[-3:-1])


ROUTES = [
    Route("setup", ANYONE, _setup_token),
    Route("login", ANYONE),
    Route("logout", ANYONE, post_only=True),
    Route("account", USER),
    Route("password_change", USER),
    Route("password_reset", ANYONE),
    Route("password_reset_confirm", ANYONE, _reset_link),
    Route("set_language", ANYONE),
]
