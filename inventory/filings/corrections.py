"""Compares today's figures with the last issued report."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.fields import load_json
from calculations.method.corrections import Footprint, Ground, grounds_for_correction
from calculations.method.results import SiteResult

from ..models import IssuedReport, Site
from ..wording import figures

_GROUNDS = {
    "engine-added": _("Engine %(source)s was added."),
    "engine-removed": _("Engine %(source)s was removed."),
    "source-added": _("Source %(source)s was added."),
    "source-removed": _("Source %(source)s was removed."),
    "substance-added": _("Source %(source)s now emits %(substance)s."),
    "substance-removed": _("Source %(source)s no longer emits %(substance)s."),
    "g-s-rose": _(
        "Source %(source)s, %(substance)s: %(issued)s → %(today)s g/s%(rise)s, "
        "a rise of more than %(limit)s %%."
    ),
    "t-yr-rose": _(
        "The whole site, %(substance)s: %(issued)s → %(today)s t/yr%(rise)s, "
        "a rise of more than %(limit)s %%."
    ),
}


@dataclass(frozen=True)
class CorrectionNotice:
    report: IssuedReport
    grounds: list[str]


def correction_notice(site: Site, result: SiteResult) -> CorrectionNotice | None:
    """Against the newest report of the result's year or an earlier one."""
    reports = IssuedReport.objects.filter(site_uid=site.uid, year__lte=result.year)
    report = reports.defer(None).defer("inputs").first()
    if report is None:
        return None
    issued = _issued_footprint(load_json(report.results))
    grounds = grounds_for_correction(issued, _footprint(result), result.reference.coefficients)
    sentences = [_sentence(ground, result) for ground in grounds]
    return CorrectionNotice(report, sentences) if sentences else None


def _issued_footprint(results: Mapping[str, Any]) -> Footprint:
    sources = (s for s in results["stacks"] + results["other_sources"] if s.get("kind") != "mobile")
    return Footprint(
        engines=frozenset(engine["number"] for engine in results["engines"]),
        g_s={s["number"]: {c: e["g_s"] for c, e in s["substances"].items()} for s in sources},
        t_yr={code: emission["t_yr"] for code, emission in results["totals"].items()},
    )


def _footprint(result: SiteResult) -> Footprint:
    sources = {each.number: each.substances for each in result.stationary_sources if each.number}
    return Footprint(
        engines=frozenset(engine.engine.number for engine in result.engines),
        g_s={n: {code: e.g_s for code, e in emitted.items()} for n, emitted in sources.items()},
        t_yr={code: e.t_yr for code, e in result.totals.items() if e.t_yr is not None},
    )


def _sentence(ground: Ground, result: SiteResult) -> str:
    annual = ground.rule == "t-yr-rose"
    mass = figures.t_yr if annual else figures.g_s
    limit: Decimal = result.reference.coefficients[
        "correction_t_yr_pct" if annual else "correction_g_s_pct"
    ]
    substance = result.reference.substances.get(ground.substance)
    name = figures.substance_name(substance) if substance else ""
    return _GROUNDS[ground.rule] % {
        "source": ground.source,
        "substance": f"{ground.substance} {name}".strip(),
        "issued": mass(ground.issued),
        "today": mass(ground.today),
        "rise": "" if ground.rise_pct is None else f" ({figures.change(ground.rise_pct)})",
        "limit": figures.exact(limit),
    }
