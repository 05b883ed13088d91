"""Stores a checked site file as a new site, and takes one from a stored site."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Model
from simple_history.utils import bulk_create_with_history

from calculations.method.plant import EngineData, Plant, Record
from calculations.models import Edition

from .. import models
from ..records import MODEL_OF, stored_values
from ..snapshot import load_plant
from .site_file import SiteFile

M = TypeVar("M", bound=Model)


def site_file_of(site: models.Site) -> SiteFile:
    plant = load_plant(site)
    return SiteFile(plant, models.StoredFile.read(file_digests(plant)))


def file_digests(plant: Plant) -> set[str]:
    return {record.file for record in (*plant.attachments, plant.plan) if record}


def unsaved(record: Record, **relations: Any) -> Any:
    """A model instance for a frozen record, given its parent, stack and run group."""
    return MODEL_OF[type(record)](**stored_values(record), **relations)


def create_all(instances: Sequence[M], user: User | None, via: str) -> list[M]:
    """Bulk insert, with history. `via` is a key of `inventory.history.CHANNELS`."""
    if not instances:
        return []
    created: list[M] = bulk_create_with_history(
        instances, type(instances[0]), batch_size=500, default_user=user, default_change_reason=via
    )
    return created


@transaction.atomic
def store_site(
    site_file: SiteFile, user: User, organisation: models.Organisation | None, via: str
) -> models.Site:
    """With no `organisation`, the file's own is created and `user` becomes its owner."""
    plant = site_file.plant

    def create(records: Iterable[Record], **relations: Any) -> list[Any]:
        return create_all([unsaved(record, **relations) for record in records], user, via)

    def create_children(parents: Iterable[tuple[Any, Model]], key: str, parent_field: str) -> None:
        children = [
            unsaved(child, **{parent_field: stored})
            for frozen, stored in parents
            for child in getattr(frozen, key)
        ]
        create_all(children, user, via)

    if organisation is None:
        named = plant.organisation
        new = unsaved(named) if named else models.Organisation(name=plant.site.name)
        [organisation] = create_all([new], user, via)
        owner = models.Membership(organisation=organisation, user=user, role=models.Role.OWNER)
        create_all([owner], user, via)
    edition = Edition.objects.get(name=plant.site.edition) if plant.site.edition else None
    [site] = create([plant.site], organisation=organisation, edition=edition)

    for content in site_file.files.values():
        models.StoredFile.put(content)
    for records in (plant.reports, plant.permits, plant.yearly, plant.attachments):
        create(records, site=site)
    create([plant.plan] if plant.plan else [], site=site)
    for of_the_air in ([plant.climate] if plant.climate else [], plant.receptors, plant.background):
        create(of_the_air, site=site)
    if plant.map:
        create(plant.map.shapes, map=create([plant.map], site=site)[0])
    sources = create(plant.other_sources, site=site)
    create_children(zip(plant.other_sources, sources, strict=True), "emissions", "source")
    tanks = [
        (s.tank, stored) for s, stored in zip(plant.other_sources, sources, strict=True) if s.tank
    ]
    new_tanks = create_all([unsaved(tank, source=source) for tank, source in tanks], user, via)
    create_children(zip((tank for tank, _ in tanks), new_tanks, strict=True), "years", "tank")

    stacks = {stack.number: stack for stack in create(plant.stacks, site=site)}
    groups = {group.name: group for group in create(plant.run_groups, site=site)}
    new_engines = [
        unsaved(e, site=site, stack=stacks.get(e.stack), run_group=groups.get(e.run_group))
        for e in plant.engines
    ]
    engines: list[tuple[EngineData, Model]] = list(
        zip(plant.engines, create_all(new_engines, user, via), strict=True)
    )
    for key in ("years", "tests", "abatement"):
        create_children(engines, key, "engine")
    overhauls = [
        models.Overhaul(engine_id=stored.pk, date=day)
        for frozen, stored in engines
        for day in frozen.overhauls
    ]
    create_all(overhauls, user, via)
    return site
