"""Who may use each route. Every module here but the tests lists its routes as ROUTES."""

from collections.abc import Callable
from dataclasses import dataclass

# The least that a user must be. ANYONE need not sign in; USER needs no organisation.
ANYONE, USER, VIEWER, ENGINEER, OWNER, ADMINISTRATOR = range(6)


@dataclass(frozen=True)
class Route:
    name: str
    needs: int
    # Given the World, the record that the route names, or a tuple of its arguments.
    target: Callable | None = None
    post_only: bool = False
    post_needs: int | None = None  # where a POST needs more than a GET
    query: str = ""
