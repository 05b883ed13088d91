from decimal import Decimal

import pytest

from calculations.models import Coefficient, Cycle, Edition, FeeRate, LoadedRow
from calculations.seeding import load_reference_tables
from calculations.snapshot import UnusableEditionError, load_reference


def test_a_later_start_keeps_edits_and_deletions(db):
    edition = Edition.objects.get()
    edition.name, edition.factors["1"]["А"]["CO"] = "Renamed", Decimal(1)
    edition.save()
    Coefficient.objects.filter(key="no2_share").update(value="0.7")
    Cycle.objects.get(code="G3").delete()

    load_reference_tables()

    reference = load_reference()
    assert (reference.edition.name, reference.edition.factors[1]["А"]["CO"]) == ("Renamed", 1)
    assert reference.coefficients["no2_share"] == Decimal("0.7")
    assert len(reference.cycles) == 13


def test_rows_new_in_a_release_are_added_unless_already_entered(db):
    LoadedRow.objects.filter(key__startswith="fee_rates:2030").delete()
    FeeRate.objects.filter(year=2030).exclude(substance="0301").delete()
    FeeRate.objects.filter(year=2030).update(rub_per_t=1)

    load_reference_tables()

    rates = dict(FeeRate.objects.filter(year=2030).values_list("substance", "rub_per_t"))
    assert (len(rates), rates["0301"], rates["0304"]) == (8, 1, Decimal("491.5"))


def test_an_incomplete_edition_cannot_be_used(db):
    whole = Edition.objects.get()
    del whole.factors["4"]["Г"]["BaP"]
    Edition.objects.create(
        name="Next",
        factors=whole.factors,
        foreign_divisors=whole.foreign_divisors,
        group_bounds=whole.group_bounds,
    )
    with pytest.raises(UnusableEditionError, match="“Next” is incomplete"):
        load_reference("Next")
