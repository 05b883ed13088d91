"""All 112 factors of ГОСТ Р 56163-2014, typed here as its tables 1–4 print them."""

from datetime import date
from decimal import Decimal

import pytest

from tests.building import engine, result_of, year

CODES = ("0337", "0301", "2732", "0328", "0330", "1325", "0703")  # CO NOx CH C SO2 CH2O BaP
TABLES = {
    1: """7,2 10,3 3,6 0,70 1,1 0,15 1,3e-5
          6,2  9,6 2,9 0,50 1,2 0,12 1,2e-5
          5,3  8,4 2,4 0,35 1,4 0,10 1,1e-5
          7,2 10,8 3,6 0,60 1,2 0,15 1,3e-5""",
    2: """8,6  9,8 4,5 0,90 1,2 0,20 1,6e-5
          7,4  9,1 3,6 0,65 1,3 0,15 1,5e-5
          6,4  8,0 3,0 0,45 1,5 0,12 1,4e-5
          8,6 10,3 4,5 0,75 1,3 0,20 1,6e-5""",
    3: """30 43 15,0 3,0 4,5 0,6 5,5e-5
          26 40 12,0 2,0 5,0 0,5 5,5e-5
          22 35 10,0 1,5 6,0 0,4 4,5e-5
          30 45 15,0 2,5 5,0 0,6 5,5e-5""",
    4: """36 41 18,8 3,75 4,6 0,7 6,9e-5
          31 38 15,0 2,50 5,1 0,6 6,3e-5
          26 33 12,5 1,90 6,1 0,5 5,6e-5
          36 43 18,8 3,15 5,1 0,7 6,9e-5""",
}


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("row, group", list(enumerate("АБВГ")))
def test_every_factor_reaches_the_result(reference, table, row, group):
    # At 3600 kW and 1000 t, with all NOx filed as NO2, each figure is the factor itself.
    overhauls = (date(2000, 1, 1),) if table in (2, 4) else ()
    subject = engine(group=group, rated_power_kw=3600, years=(year(1000),), overhauls=overhauls)
    totals = result_of(reference, subject, site={"no2_share": 1}).totals

    found = [totals[code].g_s if table < 3 else totals[code].t_yr for code in CODES]
    printed = TABLES[table].splitlines()[row].replace(",", ".").split()
    assert found == [Decimal(factor) for factor in printed]


def test_foreign_divisors_are_those_of_clause_4_3_3(reference):
    plain = result_of(reference, engine()).totals
    foreign = result_of(reference, engine(foreign_reduction=True)).totals
    for code, divisor in zip(CODES, (2, 2.5, 3.5, 3.5, 1, 3.5, 3.5), strict=True):
        assert float(plain[code].g_s / foreign[code].g_s) == pytest.approx(divisor)
        assert float(plain[code].t_yr / foreign[code].t_yr) == pytest.approx(divisor)
