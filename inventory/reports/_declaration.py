"""The air part of the fee declaration (order 182). Reads nothing but its arguments."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method._charges import Charge
from calculations.method._declaration import (
    SiteFee,
)

from ..wording import figures
from ._fee_section import section_1
from ._fee_summary import advances_table, summary_tables
from .document import (
    Block,
    Document,
)
from .yearly import _document, _doubts, missing_figures

_BUDGET_CODE = "048 1 12 01010 01 6000 120"


def declaration_document(sites: Sequence[SiteFee]) -> Document:
    """For an organisation's sites in one region."""
    first = sites[0].result
    title = gettext("Declaration of the fee for %(year)s: emissions to air") % {"year": first.year}
    facts = [
        (gettext("Region, by OKTMO"), sites[0].region or figures.MISSING),
        (gettext("Budget classification code"), _BUDGET_CODE),
    ]
    doubts = [_of_site(site, text) for site in sites for text in _doubts(site.result)]
    blocks: list[Block] = [*summary_tables(sites), *map(section_1, sites), advances_table(sites)]
    return _document(first.plant.organisation, title, facts, lacking(sites), doubts, blocks, True)


def _of_site(site: SiteFee, text: str) -> str:
    return f"{site.result.plant.site.name}. {text}"


def lacking(sites: Sequence[SiteFee]) -> list[str]:
    """What makes a declaration a draft."""

    def of(site: SiteFee) -> Iterator[str]:
        if site.result.stationary_sources or site.result.gaps:  # a closed site may still have paid
            yield from missing_figures(site.result)
        yield from unpriced(site.rows, site.result.year)
        yield from unentered_advances(site)
        if not site.region:
            yield gettext("The site has no OKTMO, which tells where its fee is declared.")

    return [_of_site(site, text) for site in sites for text in of(site)]


def unpriced(rows: Sequence[Charge], year: int) -> list[str]:
    messages = {
        "no-rate": _("Not counted, as they have no rate for %(year)s: %(codes)s."),
        "no-category": _(
            "Not counted, as the excess over the permitted amount cannot be priced without the "
            "site's category: %(codes)s."
        ),
    }
    return [
        message % {"year": year, "codes": ", ".join(codes)}
        for reason, message in messages.items()
        if (codes := sorted({row.code for row in rows if row.lacking == reason}))
    ]


def unentered_advances(site: SiteFee) -> list[str]:
    if site.summary.rows["191"] is not None:
        return []
    return [
        gettext(
            "The advances paid are not all entered (0 where none was), so the amount to pay is "
            "unknown."
        )
    ]
