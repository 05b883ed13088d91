"""What must hold of the yearly forms of any site."""

import csv
from dataclasses import replace
from decimal import Decimal as D

from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.method import plant as data
from calculations.method._declaration import SiteFee, declared_rows
from calculations.method.fees import estimate_fee
from calculations.method.form_2tp import form_2tp
from calculations.method.site import calculate
from inventory.reports._fee_section import section_1
from inventory.reports.grid import table_grid
from tests.cases import DATA
from tests.paperwork import source
from tests.yearly import CODES, permit, plant_of

ENTERED = (*CODES, "0322", "0333", "0410", "0602", "2754", "2902")
with (DATA / "cases" / "yearly" / "2tp-section-2-codes.csv").open(encoding="utf-8") as file:
    VOLATILE = {r["code"] for r in csv.DictReader(file) if r["in_row_108_by_check_13"] == "True"}

# Most of the trouble is in masses that round to a kilogram or to nothing.
tonnes = st.one_of(st.decimals(0, "0.002", places=5), st.decimals(0, 30, places=4))
roubles = st.decimals(0, 5000, places=2)
measures = st.builds(
    data.MeasureData,
    equipment=st.just("ДГУ"),
    name=st.just("Ремонт"),
    group=st.sampled_from((3, 5, 7, 9, 11, 13)),
    within_the_year=st.integers(0, 1),
    spent_thousand_rub=st.none() | roubles,
    expected_t=st.decimals("0.001", 5, places=4),
    achieved_t=st.none() | tonnes,
)
costs = st.builds(data.CostData, substance=st.sampled_from(ENTERED), rub=roubles)
details = st.builds(
    data.YearlyDetailsData,
    year=st.just(2025),
    **dict.fromkeys((f"advance_{n}_rub" for n in (1, 2, 3)), roubles),
    carried_over_rub=st.none() | roubles,
    costs=st.lists(costs, max_size=2).map(tuple),
    measures=st.lists(measures, max_size=2).map(tuple),
)


@st.composite
def plants(draw):
    plant = plant_of(
        *draw(st.lists(tonnes, max_size=3)),
        yearly=[draw(details)],
        organisation={"only_category_iv": False},
        category=draw(st.sampled_from(("I", "II", "III", "IV"))),
        protected_territory=draw(st.booleans()),
        oktmo=draw(st.sampled_from(("71871000", "71872000"))),
    )
    engines = []
    for engine in plant.engines:
        efficiencies = draw(
            st.dictionaries(st.sampled_from(("CO", "NOx", "CH", "C")), st.decimals(1, 99, places=1))
        )
        device = data.AbatementData(technology="other", protocol="1", efficiency_pct=efficiencies)
        use = draw(st.sampled_from(("", "generator", "industrial")))
        engines.append(replace(engine, use=use, abatement=(device,) if efficiencies else ()))
    others = []
    for n in range(draw(st.integers(0 if engines else 1, 3))):
        kind, first = draw(st.sampled_from((("organised", 11), ("unorganised", 6001))))
        emitted = draw(st.dictionaries(st.sampled_from(ENTERED), tonnes, min_size=1, max_size=4))
        use = draw(st.sampled_from(("", "energy")))
        others.append(replace(source(f"{first + n:04d}", emitted, kind), use=use))
    places = st.sampled_from(["", *(each.number for each in (*plant.stacks, *others))])
    amounts = draw(
        st.dictionaries(
            st.tuples(st.sampled_from(ENTERED), places), st.tuples(tonnes, st.none() | tonnes)
        )
    )
    if draw(st.booleans()):
        amounts = {(code, ""): (D(1), None) for code in ENTERED} | amounts
    permits = tuple(
        replace(permit(norm, *place), temporary_t_yr=None if more is None else norm + more)
        for place, (norm, more) in amounts.items()
    )
    return replace(plant, engines=tuple(engines), other_sources=tuple(others), permits=permits)


@settings(max_examples=150)
@given(plants())
def test_the_25_checks_of_form_2tp_hold(reference, plant):
    """As order 661 numbers them, on what is typed in. A dash counts as 0."""
    form = form_2tp(calculate(plant, reference, 2025))

    def at(row, column):
        return form.figures[row][column] or 0

    def rows(first, last):
        return [row for row in form.figures if first <= row <= last]

    first, columns, codes = rows(101, 109), range(2, 8), {s.row: s.code for s in form.specific}
    codes = {201: "0703", 202: "0322", 203: "0410"} | codes
    counted, organised = at(301, 1), at(301, 2)
    paid = [row for row in rows(401, 499) if at(row, 3) or at(row, 4)]
    checks = {
        1: all(at(r, 7) == at(r, 2) + at(r, 4) - at(r, 5) for r in first),
        2: all(at(101, c) == at(102, c) + at(103, c) for c in columns),
        3: all(at(103, c) == sum(at(r, c) for r in rows(104, 109)) for c in columns),
        4: all(at(r, 2) >= at(r, 3) >= 0 for r in first),
        5: all(at(r, 4) >= at(r, 5) for r in first),
        6: all(at(r, 5) >= at(r, 6) >= 0 for r in first),
        7: all(at(r, 7) >= at(r, 2) for r in first),
        8: not at(101, 4) == at(101, 5) == at(101, 6)
        or all(at(r, 4) == at(r, 5) == at(r, 6) for r in first),
        9: {"0001", "0002", "0004", "0330", "0337", "0012", "0401", "0006", "0005"}.isdisjoint(
            codes.values()
        ),
        10: at(101, 7)
        == sum(at(r, 7) for r in (104, 105, 106)) + sum(at(r, 2) for r in rows(201, 299)),
        11: at(101, 7) == at(301, 4),
        12: all(codes.get(r) for r in rows(201, 299) if at(r, 2)),
        13: sum(at(r, 2) for r in rows(201, 299) if codes[r] in VOLATILE) <= at(108, 7),
        14: all(at(r, 1) >= at(r, 2) for r in rows(301, 303)),
        15: counted <= organised or at(101, 2) > at(101, 3),
        16: counted != organised or at(101, 2) == at(101, 3),
        17: organised or at(101, 3) == at(101, 4) == 0,
        18: all(at(r, 5) <= 0 and at(r, 6) <= 0 for r in rows(401, 499)),
        19: all(at(r, 1) in (3, 5, 7, 9, 11, 13) and form.figures[r][2] in (0, 1) for r in paid),
        20: all(at(r, 5) < 0 and at(r, 6) <= 0 for r in paid),
        21: at(501, 3) + at(501, 4) == at(102, 7),
        22: at(502, 3) + at(502, 4) == at(104, 7),
        23: at(503, 3) + at(503, 4) == at(105, 7),
        24: at(504, 3) + at(504, 4) == at(106, 7),
        25: at(505, 3) + at(505, 4) + at(203, 2) == at(107, 7) + at(108, 7),
    }
    assert [number for number, holds in checks.items() if not holds] == []
    assert all(at(302, c) + at(303, c) <= at(301, c) for c in (1, 2, 3, 4))


def printed_amounts(site):
    """Holds section 1 to the form's formulas, cell by cell, and gives its last row."""
    block, blocks = [], []
    for placed in table_grid(section_1(site)).body:
        cell = {each.column + 1: each.cell.value for each in placed}
        if len(cell) == 1:  # a source's heading
            block = []
            continue
        amounts = [cell[column] for column in (15, 16, 17, 18)]
        assert sum(amounts[:3]) == amounts[3]
        if len(cell) == 18:
            assert abs(cell[6] + cell[7] + cell[8] - cell[5]) < D("1e-20")
            assert min(cell[6], cell[7], cell[8]) >= 0
            for amount, mass, factor in ((15, 6, 10), (16, 7, 11), (17, 8, 12)):
                exact = cell[mass] * cell[9] * (cell[factor] or 0) * cell[13] * cell[14]
                assert abs(cell[amount] - exact) <= D("0.005") + D("1e-15")
            block.append(amounts)
        else:
            assert amounts == [sum(column) for column in zip(*(block or blocks), strict=True)]
            if not block:
                return amounts
            blocks, block = [*blocks, amounts], []
    return [0] * 4


@given(st.lists(plants(), min_size=1, max_size=2))
def test_the_declarations_rows_and_columns_add_up(reference, plants):
    sites = [SiteFee(calculate(plant, reference, 2025)) for plant in plants]
    rows = declared_rows(sites)
    totals = [sum(column) for column in zip(*map(printed_amounts, sites), strict=True)]
    assert totals == [rows[row] for row in ("041", "042", "043", "040")]
    assert rows["040"] == sum(estimate_fee(site.result).total_rub for site in sites)
    assert 0 <= rows["171"] == rows["040"] - rows["151"]
    assert rows["191"] == rows["191.1"] + rows["191.2"] + rows["191.3"]
    assert rows["201"] - rows["211"] == rows["171"] - rows["181"] - rows["191"]
    assert min(rows["201"], rows["211"]) >= 0
    for site in sites:
        for code, emission in site.result.totals.items():
            charged = sum(row.mass_t for row in site.rows if row.code == code)
            assert abs(charged - emission.t_yr) < D("1e-20")
