"""The checklist and the findings, with the reasons for which warnings were accepted."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from django.utils.translation import gettext

from calculations.method.findings import Finding
from calculations.method.plant import AcceptanceData, EngineData, OtherSourceData, StackData
from calculations.method.printing import significant
from calculations.method.results import SiteResult

from ..wording.findings import finding_key, finding_message, finding_place
from . import measuring, paperwork, sources
from .lacks import Lack, Lacks

# The row of the checklist that a finding keeps from being met.
_CLAUSE_OF_FINDING = {
    "missing-stack": "39",
    "missing-flow": "32",
    "no-sources": "3, 4",
    **dict.fromkeys(("number-reused", "mobile-number", "numbering-unexplained"), "15"),
}


@dataclass(frozen=True)
class Item:
    """A finding, or something that a clause asks for and the site lacks."""

    key: str
    accepted: AcceptanceData | None
    finding: Finding | None = None
    lack: Lack | None = None

    @property
    def is_error(self) -> bool:
        return self.finding is not None and self.finding.level == "error"

    @property
    def place(self) -> str:
        if self.lack:
            return ", ".join(dict.fromkeys(each.label for each in self.lack.targets if each.label))
        assert self.finding
        return finding_place(self.finding)

    @property
    def message(self) -> str:
        if self.lack:
            return self.lack.message
        assert self.finding
        return finding_message(self.finding)

    def as_text(self) -> dict[str, Any]:
        accepted = self.accepted
        return {
            "level": "error" if self.is_error else "warning",
            "place": self.place,
            "message": self.message,
            "accepted": accepted and {"reason": accepted.reason, "author": accepted.author},
        }


@dataclass(frozen=True)
class Clause:
    numbers: str
    title: str
    applies: bool
    items: Sequence[Item]
    blocked: bool  # by an error among the findings

    @property
    def state(self) -> str:
        if self.blocked or any(not item.accepted for item in self.items):
            return "not-met"
        if self.items:
            return "accepted"
        return "met" if self.applies else "not-applicable"


class Review:
    def __init__(
        self, result: SiteResult, *, has_previous: bool = False, has_changed: bool = False
    ):
        self._accepted = acceptances(result)
        self.findings: list[Item] = []  # the errors, and the warnings about figures
        by_clause: dict[str, list[Item]] = {}
        for finding in result.findings:
            key = key_of(finding)
            item = Item(key, self._accepted.get(key) if finding.level != "error" else None, finding)
            clause = _clause_of(finding)
            by_clause.setdefault(clause, []).append(item)
            if item.is_error or finding.bears_on_figures or not clause:
                self.findings.append(item)
        previous = partial(
            paperwork.previous_inventory, is_on_record=has_previous, has_changed=has_changed
        )
        self.clauses = [
            self._clause(numbers, title, check(result), by_clause.get(numbers, []))
            for numbers, title, check in _rows(previous)
        ]

    def _clause(self, numbers: str, title: str, found: Lacks, findings: list[Item]) -> Clause:
        items = [item for item in findings if not item.is_error]
        for lack in found or ():
            key = _digest(lack.code, sorted(each.number for each in lack.targets))
            items.append(Item(key, self._accepted.get(key), lack=lack))
        blocked = any(item.is_error for item in findings)
        return Clause(numbers, title, found is not None, items, blocked)

    @property
    def warnings(self) -> dict[str, Item]:
        """All that can be accepted, by key."""
        items = (*self.findings, *(item for clause in self.clauses for item in clause.items))
        return {item.key: item for item in items if not item.is_error}

    def as_text(self) -> dict[str, Any]:
        """In the active language, as an issued report keeps it. Later releases must read it."""
        return {
            "findings": [item.as_text() for item in self.findings],
            "clauses": [
                {
                    "numbers": clause.numbers,
                    "title": clause.title,
                    "state": clause.state,
                    "items": [item.as_text() for item in clause.items],
                }
                for clause in self.clauses
            ],
        }


def acceptances(result: SiteResult) -> Mapping[str, AcceptanceData]:
    return {each.key: each for each in result.plant.details_for(result.year).accepted}


def key_of(finding: Finding) -> str:
    """It changes with the finding's facts, so that a reason covers only what its author saw."""
    facts = [
        (name, str(significant(value, 6).normalize() if isinstance(value, Decimal) else value))
        for name, value in sorted(finding.facts.items())
    ]
    named = [getattr(finding.record, name, "") for name in ("document", "technology", "name")]
    own = [] if isinstance(finding.record, EngineData | StackData | OtherSourceData) else named
    return _digest(finding.code, [finding_key(finding), finding.field_name, own, facts])


def _digest(code: str, about: object) -> str:
    return f"{code}:{hashlib.sha256(repr(about).encode()).hexdigest()[:12]}"


def _clause_of(finding: Finding) -> str:
    if finding.code == "missing-requisite":
        is_source = isinstance(finding.record, EngineData | StackData | OtherSourceData)
        return "39" if is_source else "35"
    if finding.level == "error" and finding.code not in _CLAUSE_OF_FINDING:
        return "31, 43"
    return _CLAUSE_OF_FINDING.get(finding.code, "")


def _rows(
    previous: Callable[[SiteResult], Lacks],
) -> Iterator[tuple[str, str, Callable[[SiteResult], Lacks]]]:
    def by_findings(result: SiteResult) -> Lacks:
        return []

    yield "2, 50", gettext("A decision to make the inventory"), paperwork.decision
    yield "3, 4", gettext("Every stationary source"), sources.every_source
    yield "5, 30, 40", gettext("Mobile sources, where the site has its own"), sources.mobile_sources
    yield "8–10", gettext("Regimes and running time"), sources.running_regimes
    yield "12–14, 16", gettext("The map and its coordinates"), paperwork.site_map
    yield "15", gettext("Numbers of the sources"), by_findings
    yield "18, 26–28", gettext("A justification for calculating"), sources.justification
    yield "19", gettext("Tonnes by season, at a seasonal site"), sources.seasons
    yield "20", gettext("Measurement after a cleaning unit"), measuring.cleaning
    yield "21, 22, 24", gettext("An accredited laboratory and its papers"), measuring.laboratory
    yield "23, 25, 41", gettext("Three samples, in dry gas at normal conditions"), measuring.samples
    yield "29, 42", gettext("A method on the ministry's list"), sources.listed_method
    yield "31, 43", gettext("Each source's emissions, with their working"), sources.working
    yield "32", gettext("Gas flow and temperature, measured or documented"), sources.gas_parameters
    yield "35", gettext("The business and the site"), paperwork.business
    yield "6, 35", gettext("Changes since the previous inventory"), previous
    yield "39", gettext("Sizes and positions of the sources"), by_findings
