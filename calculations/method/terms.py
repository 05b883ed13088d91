"""Arithmetic that remembers itself, so a printed formula cannot differ from its result."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import reduce
from operator import add, mul, sub, truediv

_BINDING = {"+": 1, "−": 1, "·": 2, "/": 2}
_TIGHTEST = 3
_OPERATIONS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": add,
    "−": sub,
    "·": mul,
    "/": truediv,
    "max": max,
}


class Term:
    """A number together with the expression that gave it."""

    __slots__ = ("operands", "operator", "value")

    def __init__(self, value: Decimal, operator: str = "", operands: tuple[Term, ...] = ()):
        self.value = value
        self.operator = operator
        self.operands = operands

    def __add__(self, other: Operand) -> Term:
        right = term(other)
        return Term(self.value + right.value, "+", (self, right))

    def __sub__(self, other: Operand) -> Term:
        right = term(other)
        return Term(self.value - right.value, "−", (self, right))

    def __mul__(self, other: Operand) -> Term:
        right = term(other)
        return Term(self.value * right.value, "·", (self, right))

    def __truediv__(self, other: Operand) -> Term:
        right = term(other)
        return Term(self.value / right.value, "/", (self, right))

    def __repr__(self) -> str:
        return f"Term({self.spell(str)} = {self.value})"

    def settled(self) -> Term:
        """The bare result, for use in a later formula when this one is shown on its own."""
        return Term(self.value)

    def keyed_in(self, number: Callable[[Decimal], Decimal]) -> Decimal:
        """The result if each number is first passed through `number`."""
        if not self.operator:
            return number(self.value)
        return reduce(_OPERATIONS[self.operator], (each.keyed_in(number) for each in self.operands))

    def spell(self, number: Callable[[Decimal], str]) -> str:
        """The expression as one would key it into a calculator."""
        if not self.operator:
            return number(self.value)
        if self.operator == "max":
            return f"max({'; '.join(operand.spell(number) for operand in self.operands)})"
        first, *rest = self.operands
        binding = _BINDING[self.operator]
        rest_binding = binding + 1 if self.operator in "−/" else binding
        parts = [first._spell_within(binding, number)]
        parts += (operand._spell_within(rest_binding, number) for operand in rest)
        return f" {self.operator} ".join(parts)

    def _spell_within(self, binding: int, number: Callable[[Decimal], str]) -> str:
        text = self.spell(number)
        negative = not self.operator and self.value < 0
        return f"({text})" if negative or _BINDING.get(self.operator, _TIGHTEST) < binding else text


Operand = Term | Decimal | int


def term(value: Operand) -> Term:
    return value if isinstance(value, Term) else Term(Decimal(value))


def largest(values: Iterable[Operand]) -> Term:
    terms = tuple(map(term, values))
    return terms[0] if len(terms) == 1 else Term(max(t.value for t in terms), "max", terms)


def added(values: Iterable[Operand]) -> Term:
    """One flat sum: nested pairs of thousands of terms would exhaust the stack when spelled."""
    first, *rest = map(term, values)
    return Term(sum((t.value for t in rest), first.value), "+", (first, *rest)) if rest else first
