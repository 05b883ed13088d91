"""What the calculation has to say about its inputs. The words are chosen by whoever shows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from .plant import EngineData, Record

ERROR_CODES = frozenset(
    {
        "group-uncertain",
        "missing-flow",
        "missing-fuel",
        "missing-requisite",
        "missing-source-figures",
        "missing-stack",
        "no-sources",
    }
)
WARNING_CODES = frozenset(
    {
        "abatement-unconfirmed",
        "annual-from-tables",
        "beyond-test-range",
        "efficiency-above-range",
        "fuel-implausible",
        "fuel-outside-service",
        "hours-without-fuel",
        "load-hours-mismatch",
        "overhaul-split-estimated",
        "overhaul-split-unused",
        "test-before-overhaul",
        "test-cycle-changed",
        "velocity-implausible",
    }
)


@dataclass(frozen=True)
class Finding:
    code: str
    record: Record | None  # None for an organisation that a site file left out
    field_name: str
    engine: EngineData | None = None  # set when the record is an engine or belongs to one
    facts: Mapping[str, Decimal | int | str | tuple[str, ...]] = field(default_factory=dict)

    @property
    def level(self) -> str:
        """An error stops a report from being issued; a warning does not."""
        return "error" if self.code in ERROR_CODES else "warning"
