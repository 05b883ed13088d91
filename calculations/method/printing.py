"""Rounding and spelling of figures. Nothing is rounded anywhere else."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal

from .terms import Term

G_S_DECIMALS = 7
T_YR_DECIMALS = 6

# A division leaves noise in the 28th digit, which must not tip an exact half downwards.
_WITHOUT_NOISE = Context(prec=22, rounding=ROUND_HALF_UP)
_WIDE = Context(prec=80, rounding=ROUND_HALF_UP)
_SMALLEST_PLAIN_EXPONENT = -4
_LEAST_DIGITS, _MOST_DIGITS = 6, 10


def rounded(value: Decimal, decimals: int) -> Decimal:
    """Round half up."""
    return _WITHOUT_NOISE.plus(value).quantize(Decimal(1).scaleb(-decimals), context=_WIDE)


def significant(value: Decimal, digits: int) -> Decimal:
    return rounded(value, digits - 1 - value.adjusted()) if value else Decimal(0)


def needs_exponent(value: Decimal, decimals: int) -> bool:
    """Whether `decimals` places would show fewer than two significant digits."""
    return bool(value) and abs(rounded(value, decimals)) < Decimal(10).scaleb(-decimals)


def fixed(value: Decimal, decimals: int, separator: str = ",") -> str:
    return f"{rounded(value, decimals):f}".replace(".", separator)


def figure(value: Decimal, decimals: int, separator: str = ",") -> str:
    """A result, to `decimals` places; in exponent form where it would all but vanish."""
    if needs_exponent(value, decimals):
        return _with_exponent(significant(value, 3), ".2f", separator)
    return fixed(value, decimals, separator)


def exact(value: Decimal, separator: str = ",") -> str:
    """An input, with every digit that it has and no trailing zeros."""
    return f"{value.normalize(_WIDE):f}".replace(".", separator)


def operand(value: Decimal, separator: str = ",") -> str:
    """A number within a formula: ten digits let a calculator reach the printed result."""
    short = significant(value, _MOST_DIGITS).normalize(_WIDE)
    if short and short.adjusted() < _SMALLEST_PLAIN_EXPONENT:
        return _with_exponent(short, "f", separator)
    return exact(short, separator)


def shortened(value: Decimal, digits: int = _LEAST_DIGITS) -> Decimal:
    """An intermediate result. A number that ends within ten digits, as inputs do, stays whole."""
    whole = significant(value, _MOST_DIGITS)
    if whole == _WITHOUT_NOISE.plus(value):
        return whole
    return significant(value, max(digits, value.adjusted() + 1))


def working(expression: Term, decimals: int | None, separator: str = ",") -> str:
    """With the fewest digits that lead a calculator to the result as it is printed.

    That is to `decimals` places, or with None as an intermediate result.
    """

    def printed(value: Decimal) -> object:
        return significant(value, _LEAST_DIGITS) if decimals is None else figure(value, decimals)

    def to_digits(digits: int) -> Callable[[Decimal], Decimal]:
        return lambda value: shortened(value, digits)

    wanted = printed(expression.value)
    for digits in range(_LEAST_DIGITS, _MOST_DIGITS + 1):
        short = to_digits(digits)
        if printed(expression.keyed_in(short)) == wanted:
            break
    return expression.spell(lambda value: operand(short(value), separator))


def _with_exponent(value: Decimal, mantissa_format: str, separator: str) -> str:
    exponent = value.adjusted()
    mantissa = format(value.scaleb(-exponent), mantissa_format)
    return f"{mantissa}E{exponent:+03d}".replace(".", separator)
