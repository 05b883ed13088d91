"""Stores a site's permits and its year's details. The caller holds the site's lock."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import ROUND_CEILING, Decimal
from typing import Any

from django.contrib.auth.models import User

from calculations.fields import load_json
from calculations.method import printing
from calculations.method.plant import PermitData

from ..models import IssuedReport, Permit, Site, YearlyDetails
from ..records import freeze
from .sheets.applying import update_all
from .storing import create_all, unsaved

_SIGNIFICANT_DIGITS = 3


def key_of(permit: PermitData) -> tuple[str, str, int]:
    return permit.source, permit.substance, permit.from_year


def replace_permits(site: Site, permits: Iterable[PermitData], user: User, via: str = "") -> None:
    """One that has not changed gets no entry in the history."""
    wanted = {key_of(permit): permit for permit in permits}
    changed = []
    for stored in Permit.objects.filter(site=site):
        old = freeze(stored)
        new = wanted.pop(key_of(old), None)
        if new is None:
            _signed(stored, user, via).delete()
        elif new != old:
            changed.append(unsaved(new, pk=stored.pk, site=site))
    update_all(changed, user, via=via)
    create_all([unsaved(permit, site=site) for permit in wanted.values()], user, via)


def save_details(
    site: Site, year: int, values: Mapping[str, Any], user: User, via: str = ""
) -> None:
    stored = site.yearly.filter(year=year).first() or YearlyDetails(site=site, year=year)
    if any(getattr(stored, name) != value for name, value in values.items()):
        for name, value in values.items():
            setattr(stored, name, value)
        _signed(stored, user, via).save()


def _signed(instance: Any, user: User, via: str) -> Any:
    instance._history_user, instance._change_reason = user, via
    return instance


def permits_of(report: IssuedReport, from_year: int) -> Iterator[PermitData]:
    """What each stationary source emits by an issued inventory."""
    results = load_json(report.results)
    for source in results["stacks"] + results["other_sources"]:
        if source.get("kind") != "mobile":
            for code, emission in source["substances"].items():
                yield PermitData(
                    source=source["number"],
                    substance=code,
                    from_year=from_year,
                    g_s=_printed_upwards(emission["g_s"], printing.G_S_DECIMALS),
                    t_yr=_printed_upwards(emission["t_yr"], printing.T_YR_DECIMALS),
                )


def _printed_upwards(value: Decimal, decimals: int) -> Decimal:
    """To the report's digits. Rounded down, the inventory's own year would show an excess."""
    if printing.needs_exponent(value, decimals):
        decimals = _SIGNIFICANT_DIGITS - 1 - value.adjusted()
    return value.quantize(Decimal(1).scaleb(-decimals), ROUND_CEILING)
