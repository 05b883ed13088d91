"""Stores a checked map over the one that a site has."""

from dataclasses import replace

from django.contrib.auth.models import User

from calculations.method.plant import MapData

from ..models import MapShape, Site
from .sheets.applying import update_all
from .storing import create_all, unsaved


def store_map(site: Site, old: MapData | None, new: MapData, user: User, via: str) -> None:
    """A shape of `new` that has an id replaces that one. What is unchanged gets no history.

    The caller holds the site's lock, in a transaction.
    """
    if old is None and new == MapData():
        return
    stored = unsaved(new, pk=old and old.id, site=site)
    if old is None:
        [stored] = create_all([stored], user, via)
    elif replace(old, shapes=()) != replace(new, shapes=()):
        update_all([stored], user, via)
    before = {shape.id: shape for shape in old.shapes if shape.id} if old else {}
    for gone in MapShape.objects.filter(pk__in=before.keys() - {shape.id for shape in new.shapes}):
        vars(gone).update(_history_user=user, _change_reason=via)
        gone.delete()
    changed = (shape for shape in new.shapes if shape.id and shape != before[shape.id])
    update_all([unsaved(shape, pk=shape.id, map=stored) for shape in changed], user, via)
    create_all([unsaved(shape, map=stored) for shape in new.shapes if not shape.id], user, via)
