"""A year's results as `calculate --json` and the API give them. See docs/file-formats.md."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from calculations.method.results import Emission, SiteResult, Source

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
        "stacks": [_source(each) for each in result.sources if each.engines and each.number],
        "other_sources": [
            _source(each) | {"kind": each.kind} for each in result.sources if not each.engines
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


def _source(source: Source) -> dict[str, Any]:
    substances = _substances(source.substances, unknown=0)
    for code, masses in substances.items():
        masses["mg_nm3"] = _number(source.mg_nm3[code])
    quantities = ("height_m", "diameter_m", "x_m", "y_m", "flow_m3_s", "temp_c", "velocity_m_s")
    unusual = ("mouth_length_m", "mouth_width_m", "tilt_deg", "azimuth_deg")
    return {
        "number": source.number,
        **{name: _number(v) for name in unusual if (v := getattr(source, name)) is not None},
        **{name: _number(getattr(source, name)) for name in quantities},
        "substances": substances,
    }
