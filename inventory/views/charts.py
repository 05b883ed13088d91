"""A site's annual emissions by year, and which sources contribute most."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from calculations.method.plant import Plant
from calculations.method.results import Emission, SiteResult
from calculations.method.service import tonnes
from calculations.method.site import calculate
from calculations.method.totals import annual_total, known_sum
from calculations.snapshot import load_reference

from ..access import get_record, signed_in
from ..exchange.sheets._periods import WHOLE_YEAR, Months
from ..models import Site
from ..snapshot import load_plant
from ..wording._months import months_text
from ..wording.names import engine_title
from .findings import doubts
from .pages import chosen_year, render_page

_MOST_YEARS = 10
_MOST_SOURCES = 10


@dataclass(frozen=True)
class Bar:
    label: str
    url: str
    t_yr: Decimal | None
    complete: bool = True


@require_safe
def charts(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, site)
    plant, reference = load_plant(site), cache(load_reference)

    @cache
    def result_in(year: int) -> SiteResult:
        return calculate(plant, reference(plant.as_in(year).site.edition), year)

    result = result_in(year)
    code = request.GET.get("substance", "")
    if code not in result.totals:
        code = ""
    total_t = _mass(result.totals, code)
    fuel_t = _fuel_by_period(plant, year)
    undivided_t = fuel_t.pop(WHOLE_YEAR, None)
    context = {
        "year": year,
        "substances": [result.reference.substances[each] for each in result.totals],
        "code": code,
        "by_year": _scaled(_by_year(plant, year, result_in, code, site.get_absolute_url()), None),
        "by_period": _scaled([Bar(months_text(m), "", t) for m, t in fuel_t.items()], None),
        "undivided_t": undivided_t,
        **doubts(request, result.annual_findings, site.pk, year),
        "by_source": _scaled(_by_source(result, code), total_t),
    }
    return render_page(request, "sites/charts.html", site, context)


def _mass(emissions: Mapping[str, Emission], code: str) -> Decimal | None:
    return annual_total({each: e for each, e in emissions.items() if code in ("", each)})


def _fuel_by_period(plant: Plant, year: int) -> dict[Months, Decimal | None]:
    """Nothing is spread over months that the records do not give."""
    amounts: dict[Months, list[Decimal]] = defaultdict(list)
    for record in filter(None, (engine.record_for(year) for engine in plant.engines)):
        parts = {(each.from_month, each.to_month): each.fuel for each in record.periods}
        for months, fuel in (parts or {WHOLE_YEAR: record.fuel}).items():
            amounts[months].append(tonnes(fuel, record).value)
    in_order = sorted(amounts, key=lambda months: (months[1], -months[0]))
    return {months: known_sum(amounts[months]) for months in in_order}


def _by_year(
    plant: Plant, chosen: int, result_in: Callable[[int], SiteResult], code: str, site_url: str
) -> list[Bar]:
    nearest = sorted(plant.years_with_data(), key=lambda each: abs(each - chosen))
    bars = []
    for year in sorted(nearest[:_MOST_YEARS]):
        then = result_in(year)
        bars.append(
            Bar(str(year), f"{site_url}?year={year}", _mass(then.totals, code), then.complete)
        )
    return bars


def _by_source(result: SiteResult, code: str) -> list[Bar]:
    def bar(label: str, route: str, pk: int | None, emissions: Mapping[str, Emission]) -> Bar:
        return Bar(label, f"{reverse(route, args=[pk])}?year={result.year}", _mass(emissions, code))

    bars = [
        bar(engine_title(e.engine), "engine", e.engine.id, e.substances) for e in result.engines
    ]
    bars += (
        bar(f"{o.source.number} {o.source.name}", "other-source", o.source.id, o.substances)
        for o in result.other_sources
    )
    bars = sorted((each for each in bars if each.t_yr), key=lambda each: -(each.t_yr or 0))
    if rest := bars[_MOST_SOURCES:]:
        label = gettext("The other %(count)s") % {"count": len(rest)}
        bars[_MOST_SOURCES:] = [Bar(label, "", known_sum(each.t_yr for each in rest))]
    return bars


def _scaled(bars: Sequence[Bar], whole: Decimal | None) -> list[tuple[Bar, str, Decimal | None]]:
    """Each bar with its length as a percentage of the longest, and its share of `whole`."""
    longest = max((bar.t_yr or 0 for bar in bars), default=0) or 1
    return [
        (
            bar,
            f"{100 * (bar.t_yr or 0) / longest:.1f}",
            100 * bar.t_yr / whole if whole and bar.t_yr else None,
        )
        for bar in bars
    ]
