"""The air part of the fee declaration (order 182). Reads nothing but its arguments."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method._charges import Charge
from calculations.method._declaration import (
    SiteFee,
)
from calculations.method.plant import SiteData

from ..wording import figures
from ._fee_section import section_1
from ._fee_summary import advances_table, summary_tables
from .content.cells import some_of
from .document import (
    Block,
    Document,
)
from .yearly import _document, _doubts, _unfilled_organisation, missing_figures

_Remarks = list[tuple[str, list[SiteData]]]  # each once, with all the sites that it is true of

_BUDGET_CODE = "048 1 12 01010 01 6000 120"


def declaration_document(sites: Sequence[SiteFee]) -> Document:
    """For an organisation's sites in one region."""
    first = sites[0].result
    title = gettext("Declaration of the fee for %(year)s: emissions to air") % {"year": first.year}
    facts = [
        (gettext("Region, by OKTMO"), sites[0].region or figures.MISSING),
        (gettext("Budget classification code"), _BUDGET_CODE),
    ]
    doubts = [*_unfilled_organisation(first.plant.organisation), *_in_words(to_check(sites))]
    blocks: list[Block] = [*summary_tables(sites), *map(section_1, sites), advances_table(sites)]
    return _document(first.plant.organisation, title, facts, lacking(sites), doubts, blocks, True)


def _by_text(sites: Sequence[SiteFee], of: Callable[[SiteFee], Iterable[str]]) -> _Remarks:
    found = defaultdict(list)
    for site in sites:
        for text in of(site):
            found[text].append(site.result.plant.site)
    return list(found.items())


def _in_words(remarks: _Remarks) -> list[str]:
    return [f"{some_of([site.name for site in sites])}. {text}" for text, sites in remarks]


def gaps(sites: Sequence[SiteFee]) -> _Remarks:
    """What makes a declaration a draft."""

    def of(site: SiteFee) -> Iterator[str]:
        if site.result.stationary_sources or site.result.gaps:  # a closed site may still have paid
            yield from missing_figures(site.result)
        yield from unpriced(site.rows, site.result.year)
        yield from unentered_advances(site)
        if not site.region:
            yield gettext("The site has no OKTMO, which tells where its fee is declared.")

    return _by_text(sites, of)


def lacking(sites: Sequence[SiteFee]) -> list[str]:
    return _in_words(gaps(sites))


def to_check(sites: Sequence[SiteFee]) -> _Remarks:
    return _by_text(sites, lambda site: [*_doubts(site.result), *no_permit(site)])


def no_permit(site: SiteFee) -> list[str]:
    text = gettext(
        "No permit in force is entered for %(codes)s, so their whole mass counts as "
        "within the norm."
    )
    codes = site.unpermitted_codes
    return [text % {"codes": ", ".join(codes)}] if codes else []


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
