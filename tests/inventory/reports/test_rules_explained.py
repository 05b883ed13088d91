"""The report explains each rule that moved one of its figures, and only those."""

import pytest

from inventory.reports.document import Table
from tests.inventory.reports.reading import blocks, prose, report_of, table, texts
from tests.inventory.reports.sites import case


def words_of_case(name):
    document = report_of(case(f"figures/{name}"), "en")
    cells = (
        cell for each in blocks(document, Table) for row in texts(each) for cell in row.values()
    )
    return " ".join([prose(document), *cells])


@pytest.mark.parametrize(
    "name, words",
    [
        ("replaced-engine", "never ran with it"),
        ("short-run", "1000 · 0.213333"),
        ("run-group-concentration", "1000 · 0.013888"),
        ("intermediate-speed", "test at another speed"),
        ("near-repeat-samples", "(600 + 900 + 1500) / 3"),
        ("light-load-measurement", "its highest load is too far below the operating power"),
        ("device-removed", "whose efficiency is not confirmed"),
        ("fuel-trial-ended", "under a fuel measure that was not in use"),
        ("measured-flow", "Measured exhaust flow: Q = 0.35 m³/s at 410 °C"),
    ],
)
def test_a_rule_is_explained_where_it_applies(db, name, words):
    assert words in words_of_case(name)
    assert words not in words_of_case("clean")


def test_table_3_1_has_the_rate_before_cleaning_and_3_2_the_rate_after(db):
    document = report_of(case("figures/device-fitted-later"), "en")
    before, after = (texts(table(document, number))[0] for number in ("3.1", "3.2"))
    assert "0.2133333" in before.values()
    assert "0.0426667" in after.values()
    assert "0.0426667" not in before.values()
