"""Form 2-ТП (воздух), Приказ Росстата № 661 (secondary): a year of a site's stationary sources.

The portal checks sums on the printed figures, so each smallest cell is rounded once and every
total is a sum of rounded cells.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass
from decimal import Decimal

from .printing import rounded
from .reference import NO_CODE, SubstanceData
from .results import Balance, SiteResult
from .totals import ZERO, balance_sum

DECIMALS = 3
TOTAL_ROW, SOLIDS_ROW, GASES_ROW, NITROGEN_OXIDES_ROW = 101, 102, 103, 106
ROW_CODES = {
    101: "0001",
    102: "0002",
    103: "0004",
    104: "0330",
    105: "0337",
    106: "0012",
    107: "0401",
    108: "0006",
    109: "0005",
}
OTHER_SUBSTANCES_CODE = "8888"
_GAS_ROWS = (104, 105, 106, 107, 108, 109)
_ROWS_IN_SECTION_2 = (102, 107, 108, 109)
_HAZARDOUS_CLASSES = (1, 2)


@dataclass(frozen=True, slots=True)
class Masses:
    """A row of section 1, in tonnes. Always emitted = uncleaned + to_cleaning − captured."""

    uncleaned: Decimal
    uncleaned_organised: Decimal
    to_cleaning: Decimal
    captured: Decimal
    recovered: Decimal
    emitted: Decimal


@dataclass(frozen=True, slots=True)
class SpecificSubstance:
    """A row of section 2."""

    code: str  # a substance's own, or 8888
    substance_codes: tuple[str, ...]
    emitted_t: Decimal
    unrounded_t: Decimal


@dataclass(frozen=True)
class Form2TP:
    rows: Mapping[int, Masses]  # 101 to 109; empty while no annual mass is known
    specific: tuple[SpecificSubstance, ...]
    specific_total_t: Decimal
    inventory_total_t: Decimal  # as table 3.7 has it: NO as itself, and nothing rounded
    hazardous_codes: tuple[str, ...]  # emitted substances of class 1 or 2
    required: bool | None  # None while missing figures could still decide it


def form_2tp(result: SiteResult) -> Form2TP:
    substances = result.reference.substances
    # The smallest cells: a row of section 1, divided by the codes of section 2.
    cells: dict[tuple[int, str], dict[str, Balance]] = defaultdict(dict)
    for code, balance in result.balances.items():
        substance = substances[code]
        if code == NO_CODE and substance.row_2tp == NITROGEN_OXIDES_ROW:
            as_no2 = result.reference.coefficients["form_2tp_no_as_no2"]
            balance = Balance(*(mass * as_no2 for mass in astuple(balance)))
        cells[substance.row_2tp, _section_2_code(substance)][code] = balance
    printed = {place: _rounded(balance_sum(cell.values())) for place, cell in cells.items()}

    rows = {
        row: _sum(masses for (own_row, _), masses in printed.items() if own_row == row)
        for row in (SOLIDS_ROW, *_GAS_ROWS)
    }
    rows[GASES_ROW] = _sum(rows[row] for row in _GAS_ROWS)
    rows[TOTAL_ROW] = _sum((rows[SOLIDS_ROW], rows[GASES_ROW]))

    specific = []
    for code in sorted({code for _, code in cells if code}):
        places = [place for place in cells if place[1] == code]
        own = {key: balance for place in places for key, balance in cells[place].items()}
        emitted_t = _sum(printed[place] for place in places).emitted
        unrounded_t = balance_sum(own.values()).emitted
        specific.append(SpecificSubstance(code, tuple(sorted(own)), emitted_t, unrounded_t))

    hazardous = tuple(
        code
        for code, balance in result.balances.items()
        if balance.emitted and substances[code].hazard_class in _HAZARDOUS_CLASSES
    )
    return Form2TP(
        rows=dict(sorted(rows.items())) if cells else {},
        specific=tuple(specific),
        specific_total_t=sum((row.emitted_t for row in specific), ZERO),
        inventory_total_t=balance_sum(result.balances.values()).emitted,
        hazardous_codes=hazardous,
        required=_required(result, rows[TOTAL_ROW].emitted, bool(hazardous)),
    )


def _section_2_code(substance: SubstanceData) -> str:
    """Empty for a substance that has a row of its own in section 1."""
    if substance.row_2tp not in _ROWS_IN_SECTION_2:
        return ""
    return substance.code if substance.listed_in_2tp else OTHER_SUBSTANCES_CODE


def _rounded(balance: Balance) -> Masses:
    """The captured mass is the difference of the printed ones, so that a row adds up (ours)."""
    uncleaned = rounded(balance.uncleaned, DECIMALS)
    emitted = rounded(balance.emitted, DECIMALS)
    to_cleaning = max(rounded(balance.to_cleaning, DECIMALS), emitted - uncleaned)
    captured = uncleaned + to_cleaning - emitted
    return Masses(
        uncleaned=uncleaned,
        uncleaned_organised=rounded(balance.uncleaned_organised, DECIMALS),
        to_cleaning=to_cleaning,
        captured=captured,
        recovered=min(rounded(balance.recovered, DECIMALS), captured),
        emitted=emitted,
    )


def _sum(rows: Iterable[Masses]) -> Masses:
    nothing = (ZERO,) * len(Masses.__slots__)
    return Masses(*(sum(column, ZERO) for column in zip(nothing, *map(astuple, rows), strict=True)))


def _required(result: SiteResult, total_t: Decimal, hazardous: bool) -> bool | None:
    """Judged by row 101 (ours). More figures can only raise it, so "yes" needs no more."""
    coefficients = result.reference.coefficients
    if total_t > coefficients["form_2tp_required_above_t"]:
        return True
    if hazardous and total_t >= coefficients["form_2tp_hazardous_from_t"]:
        return True
    return False if result.complete and result.balances else None
