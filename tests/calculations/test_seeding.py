from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculations.models import Coefficient, Cycle, Edition, FeeRate, LoadedRow, Substance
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
    assert (len(rates), rates["0301"], rates["0304"]) == (47, 1, Decimal("491.5"))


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


def test_a_substance_that_the_administrator_entered_first_is_kept(db):
    LoadedRow.objects.filter(key__endswith=":2902").delete()
    Substance.objects.get(code="2902").delete()
    own = Substance.objects.create(code="2902", name_ru="Пыль", state="solid", row_2tp=102)
    FeeRate.objects.create(year=2025, substance=own, rub_per_t=50)

    load_reference_tables()

    assert load_reference().substances["2902"].name_ru == "Пыль"
    rates = dict(own.feerate_set.values_list("year", "rub_per_t"))
    assert (len(rates), rates[2025], rates[2026]) == (6, 50, Decimal("65.5"))


def test_a_new_rate_of_a_deleted_substance_is_left_out(db):
    Substance.objects.get(code="2902").delete()
    LoadedRow.objects.get(key="fee_rates:2030:2902").delete()
    load_reference_tables()
    assert not FeeRate.objects.filter(substance="2902").exists()


def test_rows_are_loaded_in_bulk_and_with_their_history(db):
    with CaptureQueriesContext(connection) as queries:
        load_reference_tables()
    assert len(queries) == 1
    LoadedRow.objects.filter(key__startswith="fee_rates").delete()
    FeeRate.objects.all().delete()
    FeeRate.history.all().delete()
    with CaptureQueriesContext(connection) as queries:
        load_reference_tables()
    assert len(queries) < 20
    assert FeeRate.objects.count() == FeeRate.history.count() == 47 * 6


def test_the_shipped_tables_fit_together(reference):
    rated = {(rate.code, rate.year) for rate in reference.fee_rates}
    assert rated == {(code, year) for code in reference.substances for year in range(2025, 2031)}
    groups = {group.code: group for group in reference.summation_groups}
    assert (groups["6204"].members, groups["6204"].divisor) == (("0301", "0330"), Decimal("1.6"))
    assert {code for g in groups.values() for code in g.members} <= reference.substances.keys()
    assert [sum(p.shares_pct.values()) for p in reference.tanks.products.values()] == [100, 100]


def as_release_1_shipped_it():
    LoadedRow.objects.filter(key__startswith="release:").delete()
    Coefficient.history.filter(key="fee_category_4").delete()
    record = Coefficient.objects.get(key="fee_category_4")
    record.value, record.highest, record.source, record.name_en = 0, 1, "", "Old name"
    record.save()
    return record


def test_a_release_corrects_a_coefficient_that_nobody_has_edited(db):
    as_release_1_shipped_it()
    load_reference_tables()
    load_reference_tables()
    record = Coefficient.objects.get(key="fee_category_4")
    assert (record.value, "16.1" in record.source, record.history.count()) == (1, True, 2)


@pytest.mark.parametrize("edits", [["0.5"], ["0.5", "0"]])
def test_an_administrators_value_outlasts_a_correction(db, edits):
    record = as_release_1_shipped_it()
    for record.value in edits:
        record.save()
    load_reference_tables()
    record.refresh_from_db()
    assert (record.value, record.source) == (Decimal(edits[-1]), "")
    assert "other sites too" in record.name_en
