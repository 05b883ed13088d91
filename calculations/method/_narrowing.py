"""Cuts the reference data down to what one plant can use, before it is kept with a document."""

from dataclasses import replace

from .plant import Plant
from .reference import Reference, TankTables


def narrowed(reference: Reference, plant: Plant) -> Reference:
    """Gives the same results, in every year, as the whole."""
    codes = {
        *(code for code, substance in reference.substances.items() if substance.pollutant),
        *(each.substance for source in plant.other_sources for each in source.emissions),
        *(permit.substance for permit in plant.permits),
    }
    return replace(
        reference,
        substances={code: each for code, each in reference.substances.items() if code in codes},
        fee_rates=tuple(rate for rate in reference.fee_rates if rate.code in codes),
        summation_groups=tuple(g for g in reference.summation_groups if codes >= set(g.members)),
        tanks=TankTables(),
    )
