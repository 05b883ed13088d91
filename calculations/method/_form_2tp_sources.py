"""Sections 3 to 5 of form 2-ТП: the sources, the measures, and what the fuel was burnt for."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import ROUND_DOWN, Decimal

from ._charges import allowances_of, masses_of
from ._permits import Allowance, Permits, allowed_t
from .printing import rounded
from .reference import NO_CODE
from .results import SiteResult, Source, Unit
from .totals import ZERO

ALL_SOURCES_ROW, NORM_ROW, TEMPORARY_ROW = 301, 302, 303
FIRST_MEASURE_ROW = 401
_DECIMALS = 3
_STEP = Decimal(1).scaleb(-_DECIMALS)
_NITROGEN_OXIDES_ROW = 106
_ENGINES_THAT_MAKE_NO_POWER = ("industrial", "marine", "locomotive")

Figures = Mapping[int, Mapping[int, Decimal | None]]
_Rows = dict[int, dict[int, Decimal | None]]


def as_counted(result: SiteResult, code: str) -> Decimal:
    """The form's tonnes for a tonne of the substance: NO is counted as NO2 (clause 18)."""
    if code == NO_CODE and result.reference.substances[code].row_2tp == _NITROGEN_OXIDES_ROW:
        return result.reference.coefficients["form_2tp_no_as_no2"]
    return Decimal(1)


def counted_t(result: SiteResult, emitter: Source | Unit, codes: Iterable[str]) -> Decimal:
    emitted = ((code, emitter.substances.get(code)) for code in codes)
    return sum((e.t_yr * as_counted(result, code) for code, e in emitted if e and e.t_yr), ZERO)


def used_sources(result: SiteResult) -> list[Source]:
    return [s for s in result.stationary_sources if any(e.t_yr for e in s.substances.values())]


def makes_energy(unit: Unit) -> bool:
    """Clause 22. An engine whose use is not given is taken as a generator (ours)."""
    if unit.engine:
        return unit.record.use not in _ENGINES_THAT_MAKE_NO_POWER
    return unit.record.use == "energy"


def sources_by_row(result: SiteResult, permits: Permits) -> dict[int, list[tuple[Source, Decimal]]]:
    """The used sources with their permitted tonnes, each under one row (clause 20).

    Row 302 needs a norm for every substance, and row 303 a temporary amount for any. The others
    are under row 301 alone.
    """
    allowed: dict[int, list[Allowance | None]] = defaultdict(list)
    for source, _, mass_t, allowance in allowances_of(result, permits, masses_of(result)):
        if mass_t or (allowance and allowance.permit):
            allowed[id(source)].append(allowance)
    rows: dict[int, list[tuple[Source, Decimal]]] = defaultdict(list)
    for source in used_sources(result):
        held = [each for each in allowed[id(source)] if each and each.permit]
        row = NORM_ROW if len(held) == len(allowed[id(source)]) else ALL_SOURCES_ROW
        if any(each.temporary_t is not None for each in held):
            row = TEMPORARY_ROW
        rows[row].append((source, sum((each.allowed_t for each in held), ZERO)))
    return rows


def section_3(
    result: SiteResult, permits: Permits, permitted_t: Decimal | None, emitted_t: Decimal | None
) -> _Rows:
    def counts(sources: Sequence[Source]) -> dict[int, Decimal | None]:
        organised = sum(source.kind == "organised" for source in sources)
        return {1: Decimal(len(sources)) or None, 2: Decimal(organised) or None}

    order = (NORM_ROW, TEMPORARY_ROW, ALL_SOURCES_ROW)
    rows = {ALL_SOURCES_ROW: counts(used_sources(result)) | {3: permitted_t, 4: emitted_t}}
    rows |= {row: dict.fromkeys((1, 2, 3, 4)) for row in order[:2]}
    if permitted_t is None or emitted_t is None:
        return rows
    groups = sources_by_row(result, permits)
    allowed = [sum((tonnes for _, tonnes in groups[row]), ZERO) for row in order[:2]]
    unplaced = max(sum(map(allowed_t, permits), ZERO) - sum(allowed, ZERO), ZERO)
    emitted = [
        sum((counted_t(result, s, s.substances) for s, _ in groups[row]), ZERO) for row in order
    ]
    parts = _divided(permitted_t, [*allowed, unplaced]), _divided(emitted_t, emitted)
    for row, its_permitted, its_emitted in zip(order[:2], *parts, strict=False):
        if groups[row]:
            rows[row] = counts([s for s, _ in groups[row]]) | {3: its_permitted, 4: its_emitted}
    return rows


def section_4(result: SiteResult) -> _Rows:
    """Reductions are filed with a minus sign."""

    def to(decimals: int, value: Decimal | None) -> Decimal | None:
        return rounded(value, decimals) if value else None

    return {
        row: {
            1: Decimal(measure.group),
            2: Decimal(measure.within_the_year),
            3: to(1, measure.spent_thousand_rub),
            4: to(1, measure.spent_before_thousand_rub),
            5: to(_DECIMALS, -measure.expected_t),
            6: to(_DECIMALS, measure.achieved_t and -measure.achieved_t),
        }
        for row, measure in enumerate(
            result.plant.yearly_details(result.year).measures, FIRST_MEASURE_ROW
        )
    }


def by_purpose(result: SiteResult, codes: Sequence[str]) -> list[Decimal]:
    """Unrounded tonnes from making power and heat, and from all the rest."""
    tonnes = [ZERO, ZERO]
    for source in result.stationary_sources:
        for unit in source.units:
            tonnes[not makes_energy(unit)] += counted_t(result, unit, codes)
    return tonnes


def section_5(result: SiteResult, groups: Mapping[int, tuple[Decimal, Sequence[str]]]) -> _Rows:
    rows: _Rows = {}
    for row, (printed_t, codes) in groups.items():
        tonnes = by_purpose(result, codes)
        parts = zip((3, 4), _divided(printed_t, tonnes), tonnes, strict=True)
        rows[row] = {column: part if unrounded else None for column, part, unrounded in parts}
    return rows


def _divided(printed_t: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Printed parts that add up to it: the odd kilograms go to the largest remainders (ours)."""
    whole = sum(weights, ZERO)
    if not whole:
        return [ZERO for _ in weights]
    shares = [printed_t * weight / whole for weight in weights]
    parts = [share.quantize(_STEP, ROUND_DOWN) for share in shares]
    neediest = sorted(range(len(parts)), key=lambda index: parts[index] - shares[index])
    for index in neediest[: int((printed_t - sum(parts, ZERO)) / _STEP)]:
        parts[index] += _STEP
    return parts
