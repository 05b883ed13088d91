"""Form 2-ТП (воздух), Приказ Росстата № 661: a year of a site's stationary sources.

The portal checks sums on the printed figures, so each smallest cell is rounded once and every
total is a sum of rounded cells.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from ._charges import HAZARDOUS_CLASSES
from ._form_2tp_sources import Figures, as_counted, section_3, section_4, section_5, used_sources
from ._permits import Permits, allowed_t
from .printing import rounded
from .reference import SubstanceData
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
_FIXED_ROWS = {"0703": 201, "0322": 202, "0410": 203}
_FIRST_FREE_ROW = 204
_METHANE_CODE = "0410"
_SECTION_5_ROWS = {102: 501, 104: 502, 105: 503, 106: 504, 107: 505, 108: 505}
_STEP = Decimal(1).scaleb(-DECIMALS)

# A smallest cell: a row of section 1, and a code of section 2 or else "".
_Place = tuple[int, str]
_Cells = Mapping[_Place, Mapping[str, Balance]]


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
    row: int = 0


@dataclass(frozen=True)
class Form2TP:
    rows: Mapping[int, Masses]  # 101 to 109; empty while no annual mass is known
    specific: tuple[SpecificSubstance, ...]
    specific_total_t: Decimal
    inventory_total_t: Decimal  # as table 3.7 has it: NO as itself, and nothing rounded
    hazardous_codes: tuple[str, ...]  # emitted or permitted substances of class 1 or 2
    required: bool | None  # None while missing figures could still decide it
    permitted_t: Decimal | None = None  # None with no permit in force
    unpermitted_t: Decimal = ZERO  # emitted, of the substances that have no permit
    # All that is filed, by row and column. None is a dash, or unknown.
    figures: Figures = field(default_factory=dict)


def form_2tp(result: SiteResult) -> Form2TP:
    permits = Permits(result.plant.permits, result.year)
    cells = _cells(result)
    exact = {place: balance_sum(cell.values()) for place, cell in cells.items()}
    printed = {place: _rounded(balance) for place, balance in exact.items()}
    if any(source.kind == "unorganised" for source in used_sources(result)):
        _show_unorganised(printed, exact)

    places = {row: [p for p in cells if p[0] == row] for row in (SOLIDS_ROW, *_GAS_ROWS)}
    places[GASES_ROW] = [place for row in _GAS_ROWS for place in places[row]]
    places[TOTAL_ROW] = list(cells)
    rows = {row: _sum(printed[place] for place in places[row]) for row in sorted(places)}
    specific = _specific(cells, printed)
    permitted_t = None
    if permits.by_code:
        permitted_t = rounded(sum(map(allowed_t, permits), ZERO), DECIMALS)

    figures: dict[int, dict[int, Decimal | None]] = {
        row: _with_dashes(masses, balance_sum(exact[place] for place in places[row]))
        for row, masses in rows.items()
    }
    sources = section_3(result, permits, permitted_t, figures[TOTAL_ROW][7])
    if result.plant.organisation and result.plant.organisation.is_sole_trader:  # clause 14
        figures |= {row: {1: columns[1]} for row, columns in sources.items()}
    else:
        figures |= {row: {2: None} for row in _FIXED_ROWS.values()}
        figures |= {
            each.row: {2: each.emitted_t if each.unrounded_t else None} for each in specific
        }
        figures |= sources | section_4(result) | section_5(result, _groups(cells, printed))

    unpermitted_t = rows[TOTAL_ROW].emitted
    if permits.by_code:
        rest = (balance_sum(cell.values()) for cell in _cells(result, permits.by_code).values())
        unpermitted_t = sum((rounded(each.emitted, DECIMALS) for each in rest), ZERO)
    present = {code for code, balance in result.balances.items() if balance.emitted}
    present |= {permit.substance for permit in permits if allowed_t(permit)}
    substances = result.reference.substances
    hazardous = tuple(c for c in sorted(present) if substances[c].hazard_class in HAZARDOUS_CLASSES)
    return Form2TP(
        rows=rows if cells else {},
        specific=specific,
        specific_total_t=sum((row.emitted_t for row in specific), ZERO),
        inventory_total_t=balance_sum(result.balances.values()).emitted,
        hazardous_codes=hazardous,
        required=_required(result, (permitted_t or ZERO) + unpermitted_t, bool(hazardous)),
        permitted_t=permitted_t,
        unpermitted_t=unpermitted_t,
        figures=figures,
    )


def _cells(result: SiteResult, left_out: Container[str] = ()) -> _Cells:
    cells: dict[_Place, dict[str, Balance]] = defaultdict(dict)
    for code, balance in result.balances.items():
        if code not in left_out:
            substance, factor = result.reference.substances[code], as_counted(result, code)
            if factor != 1:
                balance = Balance(*(getattr(balance, name) * factor for name in Balance.__slots__))
            cells[substance.row_2tp, _section_2_code(substance)][code] = balance
    return cells


def _specific(cells: _Cells, printed: Mapping[_Place, Masses]) -> tuple[SpecificSubstance, ...]:
    specific, free_row = [], _FIRST_FREE_ROW
    for code in sorted({code for _, code in cells if code}):
        places = [place for place in cells if place[1] == code]
        own = {key: balance for place in places for key, balance in cells[place].items()}
        emitted_t = sum((printed[place].emitted for place in places), ZERO)
        unrounded_t = sum((balance.emitted for balance in own.values()), ZERO)
        row = _FIXED_ROWS.get(code, free_row)
        free_row += code not in _FIXED_ROWS
        specific.append(SpecificSubstance(code, tuple(sorted(own)), emitted_t, unrounded_t, row))
    return tuple(specific)


def _groups(
    cells: _Cells, printed: Mapping[_Place, Masses]
) -> dict[int, tuple[Decimal, list[str]]]:
    """For each row of section 5, the printed tonnes that it divides, and their substances."""
    groups = {}
    for row in sorted(set(_SECTION_5_ROWS.values())):
        places = [p for p in cells if _SECTION_5_ROWS.get(p[0]) == row and p[1] != _METHANE_CODE]
        codes = [code for place in places for code in cells[place]]
        groups[row] = sum((printed[place].emitted for place in places), ZERO), codes
    return groups


def _show_unorganised(printed: dict[_Place, Masses], exact: Mapping[_Place, Balance]) -> None:
    """Check 15 wants column 2 above column 3, even where rounding has hidden the difference.

    The kilogram goes to the cell with the most unorganised mass: out of its organised part, or
    where there is none to take it from, on top (ours).
    """
    if any(masses.uncleaned > masses.uncleaned_organised for masses in printed.values()):
        return
    unorganised = {p: each.uncleaned - each.uncleaned_organised for p, each in exact.items()}
    place = max(
        unorganised, key=lambda p: (bool(unorganised[p] and printed[p].uncleaned), unorganised[p])
    )
    masses = printed[place]
    if masses.uncleaned:
        printed[place] = replace(masses, uncleaned_organised=masses.uncleaned - _STEP)
    else:
        printed[place] = replace(masses, uncleaned=_STEP, emitted=masses.emitted + _STEP)


def _with_dashes(masses: Masses, exact: Balance) -> dict[int, Decimal | None]:
    """A dash says that there is none (clauses 17 and 18), and 0.000 that it rounds to nothing."""
    return {
        column: getattr(masses, name) if getattr(masses, name) or getattr(exact, name) else None
        for column, name in enumerate(Masses.__slots__, 2)
    }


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
    listed = list(rows)
    return Masses(*(sum([getattr(row, name) for row in listed], ZERO) for name in Masses.__slots__))


def _required(result: SiteResult, judged_t: Decimal, hazardous: bool) -> bool | None:
    """Clause 4. More figures can only raise the tonnes, so "yes" needs no more of them."""
    coefficients = result.reference.coefficients
    is_certain = bool(result.balances) and not any(
        finding.level == "error" for finding in result.annual_findings
    )
    if is_certain and not any(balance.emitted for balance in result.balances.values()):
        return False  # nothing was emitted, whatever is permitted
    if judged_t > coefficients["form_2tp_required_above_t"]:
        return True
    if hazardous and judged_t >= coefficients["form_2tp_hazardous_from_t"]:
        return True
    return False if is_certain else None
