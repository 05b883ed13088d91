from typing import ClassVar

from django.db import models

from calculations.models.base import Tracked

MOST_COORDINATE_M = 100_000_000  # room for national grid coordinates
MOST_POWER_KW = 100_000
MOST_HOURS = 8784


class Owned(models.Model):
    """A record that only the members of one organisation may see."""

    # The foreign key that leads towards the organisation; empty on the organisation itself.
    PARENT: ClassVar[str] = ""

    class Meta:
        abstract = True

    @property
    def parent(self) -> "Owned | None":
        return getattr(self, self.PARENT) if self.PARENT else None

    @property
    def lineage(self) -> list["Owned"]:
        """The records above this one, from the organisation down."""
        parent = self.parent
        return [*parent.lineage, parent] if parent else []

    @classmethod
    def path_to_organisation(cls) -> list[str]:
        if not cls.PARENT:
            return []
        parent = cls._meta.get_field(cls.PARENT).related_model
        assert isinstance(parent, type) and issubclass(parent, Owned)
        return [cls.PARENT, *parent.path_to_organisation()]

    def get_absolute_url(self) -> str:
        """The page that shows the record: its parent's, unless it has its own."""
        assert self.parent is not None
        return self.parent.get_absolute_url()


class PlantRecord(Owned, Tracked):
    class Meta:
        abstract = True
