"""Stores a checked climate, background and points over those that a site has."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User

from calculations.method.plant import Plant

from ..models import Site
from ..records import MODEL_OF
from .sheets.applying import update_all
from .storing import create_all, unsaved


def store_climate(site: Site, old: Plant, new: Plant, user: User, via: str) -> None:
    """What is unchanged gets no history. The caller holds the site's lock, in a transaction."""

    def store(before: Sequence[Any], after: Sequence[Any], key: str) -> None:
        stored = {getattr(record, key, ""): record for record in before if record}
        pairs = [(stored.pop(getattr(record, key, ""), None), record) for record in after if record]
        for record in stored.values():
            gone = MODEL_OF[type(record)]._default_manager.get(pk=record.id)
            vars(gone).update(_history_user=user, _change_reason=via)
            gone.delete()
        changed = [unsaved(now, pk=was.id, site=site) for was, now in pairs if was and was != now]
        update_all(changed, user, via)
        create_all([unsaved(now, site=site) for was, now in pairs if not was], user, via)

    store([old.climate], [new.climate], "")
    store(old.receptors, new.receptors, "number")
    store(old.background, new.background, "substance")
