"""From the standard's seven pollutants to the coded substances of a filing."""

from dataclasses import dataclass
from decimal import Decimal

from .plant import SiteData
from .reference import NO2_CODE, NO_CODE, Reference


@dataclass(frozen=True, slots=True)
class Split:
    code: str
    pollutant: str
    share: Decimal | None  # None where the substance is the whole pollutant


def no2_share(site: SiteData, reference: Reference) -> Decimal:
    return reference.coefficients["no2_share"] if site.no2_share is None else site.no2_share


def splits(site: SiteData, reference: Reference) -> tuple[Split, ...]:
    """0301 = a·NOx and 0304 = 0.65·(1 − a)·NOx (secondary); the others are filed whole (4.1)."""
    share = no2_share(site, reference)
    shares = {NO2_CODE: share, NO_CODE: reference.coefficients["no_per_no2"] * (1 - share)}
    return tuple(
        Split(substance.code, substance.pollutant, shares.get(substance.code))
        for substance in reference.substances.values()
        if substance.pollutant
    )
