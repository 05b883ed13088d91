"""What the dispersion has to say about its inputs. None of it bears on the inventory."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from ..method.plant import Record

ERRORS = ("missing-climate", "velocity-beyond-method", "nothing-emitted")
WARNINGS = (
    *("no-judged-points", "missing-background", "peak-beyond-zone", "annual-unknown", "no-limit"),
    *("wind-raised", "outlet-tilted", "dust-as-gas", "flow-physical", "mobile-left-out"),
)


@dataclass(frozen=True)
class Notice:
    code: str
    record: Record
    field_name: str = ""
    facts: Mapping[str, Decimal | float | str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.code not in (*ERRORS, *WARNINGS):
            raise ValueError(f"unknown kind of notice: {self.code}")

    @property
    def level(self) -> str:
        """An error stops the calculation."""
        return "error" if self.code in ERRORS else "warning"
