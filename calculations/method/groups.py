"""Engine groups (ГОСТ Р 56163 4.2)."""

from dataclasses import dataclass
from decimal import Decimal

from .reference import EditionData, GroupBounds


@dataclass(frozen=True)
class GroupChoice:
    group: str
    fitting: tuple[str, ...]  # the rows of 4.2 that the engine fits
    set_by_engineer: bool

    @property
    def is_only_fit(self) -> bool:
        return self.fitting == (self.group,)

    @property
    def uncertain(self) -> bool:
        return not (self.is_only_fit or self.set_by_engineer)


def choose_group(
    edition: EditionData,
    rated_power_kw: Decimal,
    speed_rpm: Decimal | None,
    cylinders: int | None,
    set_group: str = "",
) -> GroupChoice:
    """The engineer's group, else the one row that fits, else (ours) a suggestion by power."""
    fitting = tuple(
        bounds.group
        for bounds in edition.group_bounds
        if fits_power(bounds, rated_power_kw)
        and speed_rpm is not None
        and bounds.min_speed_rpm <= speed_rpm <= bounds.max_speed_rpm
        and _fits_cylinders(bounds, cylinders)
    )
    if set_group:
        return GroupChoice(set_group, fitting, set_by_engineer=True)
    group = fitting[0] if len(fitting) == 1 else _suggest(edition, rated_power_kw, cylinders)
    return GroupChoice(group, fitting, set_by_engineer=False)


def fits_power(bounds: GroupBounds, power_kw: Decimal) -> bool:
    return bounds.min_power_kw <= power_kw and _within_top(bounds, power_kw)


def _within_top(bounds: GroupBounds, power_kw: Decimal) -> bool:
    if bounds.below_max_power:
        return power_kw < bounds.max_power_kw
    return power_kw <= bounds.max_power_kw


def _fits_cylinders(bounds: GroupBounds, cylinders: int | None) -> bool:
    if bounds.cylinders_over is None:
        return True
    return cylinders is not None and cylinders > bounds.cylinders_over


def _suggest(edition: EditionData, power_kw: Decimal, cylinders: int | None) -> str:
    small, medium, large, many_cylinders = edition.group_bounds
    for bounds in (small, medium):
        if _within_top(bounds, power_kw):
            return bounds.group
    if many_cylinders.cylinders_over is not None and _fits_cylinders(many_cylinders, cylinders):
        return many_cylinders.group
    return large.group
