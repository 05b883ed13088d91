"""Figures as text, with the decimal sign of the active language."""

import datetime
from decimal import Decimal

from calculations.method import printing
from calculations.method.reference import SubstanceData
from calculations.method.terms import Term
from calculations.numbers import decimal_separator, in_russian

MISSING = "—"


def figure(value: Decimal | None, decimals: int) -> str:
    return MISSING if value is None else printing.figure(value, decimals, decimal_separator())


def g_s(value: Decimal | None) -> str:
    return figure(value, printing.G_S_DECIMALS)


def t_yr(value: Decimal | None) -> str:
    return figure(value, printing.T_YR_DECIMALS)


def exact(value: Decimal | int | None) -> str:
    """An input, as it was entered."""
    return MISSING if value is None else printing.exact(Decimal(value), decimal_separator())


def operand(value: Decimal) -> str:
    return printing.operand(value, decimal_separator())


def formula(expression: Term) -> str:
    separator = decimal_separator()
    return expression.spell(lambda value: printing.operand(value, separator))


def g_s_formula(expression: Term) -> str:
    return printing.working(expression, printing.G_S_DECIMALS, decimal_separator())


def t_yr_formula(expression: Term) -> str:
    return printing.working(expression, printing.T_YR_DECIMALS, decimal_separator())


def step_formula(expression: Term, decimals: int | None = None) -> str:
    """Of an intermediate result, or of one printed to `decimals` places."""
    return printing.working(expression, decimals, decimal_separator())


def intermediate(value: Decimal) -> str:
    return operand(printing.shortened(value))


def equation(expression: Term) -> str:
    """An intermediate step. A later formula shows more digits of it where it needs them."""
    result = intermediate(expression.value)
    return f"{step_formula(expression)} = {result}" if expression.operator else result


def day(value: datetime.date | None) -> str:
    return MISSING if value is None else f"{value:%d.%m.%Y}"


def substance_name(substance: SubstanceData, *, full: bool = False) -> str:
    russian = substance.name_ru if full else substance.short_name_ru or substance.name_ru
    return russian if in_russian() else substance.name_en or russian


def percent(value: Decimal) -> str:
    return f"{printing.fixed(value, 1, decimal_separator())}\u00a0%"


def change(change_pct: Decimal | None) -> str:
    if change_pct is None:
        return MISSING
    if not printing.rounded(change_pct, 9):
        return "="
    return ("+" if change_pct > 0 else "−") + percent(abs(change_pct))
