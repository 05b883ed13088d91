"""Who may see and change what. Every view gets its record here."""

from typing import TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from .models import Membership, Organisation, Role, Site
from .models.base import Owned

R = TypeVar("R", bound=Owned)


def signed_in(request: HttpRequest) -> User:
    assert isinstance(request.user, User), "the view must require signing in"
    return request.user


def permitted(user: User, model: type[R], role: Role = Role.VIEWER) -> QuerySet[R]:
    """The records of organisations where the user has at least `role`, administrator or not."""
    organisations = Membership.objects.filter(user=user, role__gte=role).values("organisation")
    path = "__".join(model.path_to_organisation()) or "pk"
    return model._default_manager.filter(**{f"{path}__in": organisations})


def get_record(user: User, model: type[R], pk: int, role: Role = Role.VIEWER) -> R:
    """404 for a stranger, who must not learn that the record exists; 403 for a lesser member."""
    records = permitted(user, model)
    if path := model.path_to_organisation():
        records = records.select_related("__".join(path))
    record = get_object_or_404(records, pk=pk)
    if role > Role.VIEWER and role_in(user, record) < role:
        raise PermissionDenied
    return record


def role_in(user: User, record: Owned) -> int:
    """0 for a stranger."""
    organisation = [*record.lineage, record][0]
    members = Membership.objects.filter(user=user, organisation=organisation.pk)
    return members.values_list("role", flat=True).first() or 0


def site_of(record: Owned) -> Site | None:
    return next((each for each in (record, *record.lineage) if isinstance(each, Site)), None)


def lock(record: Owned) -> None:
    """Within a transaction, makes every other writer to the record's site wait its turn."""
    line = [*record.lineage, record]
    stored = [each for each in line if isinstance(each, Site | Organisation) and each.pk]
    if stored:
        get_object_or_404(type(stored[-1]).objects.select_for_update(), pk=stored[-1].pk)
