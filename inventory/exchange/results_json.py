"""A year's results as `calculate --json` and the API give them. See docs/file-formats.md."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from calculations.method.results import Emission, OtherSourceResult, SiteResult, StackResult

from ..wording.findings import finding_key, finding_message


def results_document(result: SiteResult) -> dict[str, Any]:
    return {
        "year": result.year,
        "edition": result.reference.edition.name,
        "complete": result.complete,
        "engines": [
            {
                "number": engine.engine.number,
                "group": engine.group.group,
                "methods": {name: method.source for name, method in engine.methods.items()},
                "substances": _substances(engine.substances, unknown=None),
            }
            for engine in result.engines
        ],
        "stacks": [_source(stack.stack.number, stack) for stack in result.stacks],
        "other_sources": [
            _source(other.source.number, other) | {"kind": other.source.kind}
            for other in (*result.other_sources, *result.mobile_sources)
        ],
        "totals": _substances(result.totals, unknown=0),
        "mobile_totals": _substances(result.mobile_totals, unknown=0),
        "findings": [
            {
                "level": finding.level,
                "code": finding.code,
                "where": finding_key(finding),
                "field": finding.field_name,
                "message": finding_message(finding),
            }
            for finding in result.findings
        ],
    }


def _number(value: Decimal | None, unknown: int | None = None) -> float | None:
    return unknown if value is None else float(value)


def _substances(substances: Mapping[str, Emission], unknown: int | None) -> dict[str, Any]:
    """In this format a sum of nothing known is 0, with `complete` false to say so."""
    return {
        code: {
            "g_s": _number(emission.g_s),
            "t_yr": _number(emission.t_yr, unknown),
            "generated_t_yr": _number(emission.generated_t_yr, unknown),
        }
        for code, emission in substances.items()
    }


def _source(number: str, source: StackResult | OtherSourceResult) -> dict[str, Any]:
    gas = source.gas
    return {
        "number": number,
        "flow_m3_s": _number(gas.flow_m3_s if gas else None),
        "temp_c": _number(gas.temp_c if gas else None),
        "velocity_m_s": _number(source.velocity_m_s),
        "substances": _substances(source.substances, unknown=0),
    }
