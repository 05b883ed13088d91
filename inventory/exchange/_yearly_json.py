"""A year's fee and forms as `yearly --json` and the API give them. See docs/method-yearly.md."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from calculations.method._carbon import co2_t
from calculations.method._charges import Charge
from calculations.method._control import controlled, declared
from calculations.method._declaration import SiteFee
from calculations.method._usage import usage
from calculations.method.fees import estimate_fee
from calculations.method.form_2tp import form_2tp

from ..reports._declaration import unpriced
from ..reports.yearly import missing_figures


def plain(value: Decimal | None) -> float | int | None:
    if value is None:
        return None
    return int(value) if value == value.to_integral_value() else float(value)


def plain_values(values: Mapping[Any, Decimal | None]) -> dict[str, Any]:
    return {str(key): plain(value) for key, value in values.items()}


def yearly_json(site: SiteFee) -> dict[str, Any]:
    result = site.result
    fee, form = estimate_fee(result), form_2tp(result)
    missing = [*missing_figures(result), *unpriced(site.rows, result.year)]
    return {
        "year": result.year,
        "complete": not missing,
        "missing": missing,
        "fee": {
            "total_rub": plain(fee.total_rub if fee.complete or site.tariff.exempt else None),
            "known_rub": plain(fee.total_rub),
            "exempt": site.tariff.exempt,
            "rows": [_charge(row) for row in site.rows],
            "summary": plain_values(site.summary.rows),
            "advances": {way: list(map(plain, rub)) for way, rub in site.advances.items()},
        },
        "form_2tp": {
            "required": form.required,
            "rows": {str(row): plain_values(form.figures[row]) for row in sorted(form.figures)},
            "codes": {str(each.row): each.code for each in form.specific},
        },
        "pek": [
            {
                "source": row.source.number,
                "substance": row.code,
                **plain_values({"norm_g_s": row.norm_g_s, "g_s": row.g_s, "ratio": row.ratio}),
                "exceeded": row.is_exceeded,
                "sampled_on": row.sampled_on and row.sampled_on.isoformat(),
            }
            for row in controlled(site)
        ],
        "dvos": [
            {"source": row.source.number, "substance": row.code}
            | _named(row, "g_s", "total_t", "within_t", "excess_t")
            for row in declared(site)
        ],
        "permits": [
            {"source": None if used.is_site_wide else used.source, "substance": used.code}
            | _named(used, "norm_t", "temporary_t", "used_t", "on_course_t", "extra_rub")
            for used in usage(site)
        ],
        "co2_t": plain(co2_t(result) if result.complete else None),
    }


def _named(record: object, *names: str) -> dict[str, Any]:
    return {name: plain(getattr(record, name)) for name in names}


def _charge(row: Charge) -> dict[str, Any]:
    tonnes = zip(("within_t", "temporary_t", "excess_t"), row.tonnes or (None,) * 3, strict=True)
    rub = row.rub.total if row.rub else None
    return {"source": row.source.number, "substance": row.code} | plain_values(
        dict(tonnes, rub=rub)
    )
