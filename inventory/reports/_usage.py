"""The use of a site's permitted amounts, in words and as a table."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext, pgettext

from calculations.method._declaration import SiteFee
from calculations.method._usage import Usage, is_under_way

from ..wording import figures
from ._working import mass_lines, roubles, substance_title, worked
from .document import Cell, Column, Row, Table, exact_cell, fixed_cell, t_yr_cell


def _place(used: Usage) -> str:
    if used.is_site_wide:
        return pgettext("permit", "the whole site")
    return used.source or figures.MISSING


def usage_warning(used: Usage, site: SiteFee) -> str:
    if used.is_passed and not used.norm_t:
        text = gettext("%(substance)s, %(place)s: %(used)s t is emitted with no norm.")
    elif used.is_passed:
        text = gettext(
            "%(substance)s, %(place)s: %(used)s t is emitted, above the norm of %(norm)s t."
        )
    else:
        text = gettext(
            "%(substance)s, %(place)s: the year is on course for %(ahead)s t, above the norm "
            "of %(norm)s t."
        )
    text %= {
        "substance": substance_title(used.code, site.result),
        "place": _place(used),
        "used": figures.t_yr(used.used_t),
        "ahead": figures.t_yr(used.on_course_t),
        "norm": figures.exact(used.norm_t),
    }
    if used.extra_rub is None:
        return text
    if not used.extra_rub:
        free = gettext("That does not raise the fee.")
        return f"{text} {free}"
    cost = gettext("Over the year that adds %(rub)s roubles to the fee.")
    return f"{text} {cost % {'rub': roubles(used.extra_rub).text}}"


def _masses(used: Usage, site: SiteFee) -> Iterator[str]:
    for source in site.result.stationary_sources:
        if used.code in source.substances and (used.is_site_wide or source.number == used.source):
            yield from mass_lines(source, used.code)


def usage_table(shown: Sequence[Usage], site: SiteFee) -> Table:
    forecast = is_under_way(site)
    course = gettext(
        "Each engine's mass so far × its months in service / the months entered. Other "
        "sources count as entered for the year."
    )
    extra = gettext(
        "The year's fee with the excess, less the fee for the same mass within the norm."
    )
    columns = [
        Column(pgettext("yearly forms", "Source")),
        Column(pgettext("fee", "Pollutant")),
        Column(pgettext("permit", "Norm, t")),
        Column(pgettext("permit", "Temporary amount, t")),
        Column(pgettext("permit", "Emitted, t")),
        Column(pgettext("permit", "Share of the norm, per cent")),
        *[Column(pgettext("permit", "On course for, t"))] * forecast,
        Column(pgettext("permit", "Cost of the excess, roubles")),
    ]
    rows: list[Row] = [
        [
            Cell(_place(used), bold=used.will_pass),
            Cell(substance_title(used.code, site.result), bold=used.will_pass),
            exact_cell(used.norm_t),
            exact_cell(used.temporary_t),
            worked(t_yr_cell(used.used_t), *_masses(used, site)),
            worked(
                fixed_cell(used.used_pct, 1, bold=used.is_passed),
                f"{figures.operand(used.used_t)} / {figures.exact(used.norm_t)} · 100",
            ),
            *[worked(t_yr_cell(used.on_course_t, bold=used.will_pass), course)] * forecast,
            worked(roubles(used.extra_rub), extra),
        ]
        for used in shown
    ]
    return Table(columns, rows, notes=[course] * forecast)
