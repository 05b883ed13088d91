"""The forms of a year: one of each kind for a site, and a fee declaration for a region."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar

from django.utils.translation import gettext

from calculations.method import printing
from calculations.method._control import DVOS_CATEGORY, PEK_CATEGORIES, controlled, declared
from calculations.method._declaration import SiteFee, by_municipality
from calculations.method.form_2tp import Form2TP, form_2tp
from calculations.method.results import Source

from ..models import FiledForm
from ..reports import _control, _declaration
from ..reports.document import Document
from ..reports.form_2tp import form_2tp_document
from ..reports.yearly import missing_figures
from .sites import Sites

TITLES = dict(FiledForm._meta.get_field("kind").flatchoices)
NO_REGION = "none"

# A site's UUID, a source, a substance and a row of the form; any may be empty.
Place = tuple[str, str, str, str]
# The numbers of some columns, and their values.
_Figures = Iterator[tuple[Place, Sequence[Any], Sequence[Any]]]
_ROUBLES = ("",)


class Paper:
    kind: ClassVar[str]
    document_kind: ClassVar[str]  # its row in the table of documents, which names its page

    def __init__(self, subject: str, sites: Sites):
        self.subject, self.sites = subject, sites

    @property
    def site(self) -> SiteFee:
        return next(iter(self.sites.values()))

    @property
    def title(self) -> str:
        return str(TITLES[self.kind])

    @property
    def name(self) -> str:
        return self.site.result.plant.site.name

    @property
    def required(self) -> bool | None:
        raise NotImplementedError

    def lacking(self) -> list[str]:
        """What makes it a draft."""
        return missing_figures(self.site.result)

    def document(self) -> Document:
        raise NotImplementedError

    def _figures(self) -> _Figures:
        raise NotImplementedError

    def _required_at(self, *categories: str) -> bool | None:
        category = self.site.tariff.category
        is_in_use = bool(self.site.result.stationary_sources)
        return is_in_use and (category in categories if category else None)

    @cached_property
    def digests(self) -> dict[str, str]:
        """Of each site's unrounded figures. While one holds, none of those has changed."""
        by_site = defaultdict(list)
        for place, _, values in self._figures():
            by_site[place[0]].append((place, values))
        return {uid: _digest(figures) for uid, figures in by_site.items()}

    @property
    def digest(self) -> str:
        return _digest(self.digests)

    def spelled(self, uids: Container[str] | None = None) -> dict[tuple[str, ...], str]:
        """Every figure that is not a dash, by its place and its column."""
        return {
            (*place, str(column)): printing.operand(v, ".") if isinstance(v, Decimal) else str(v)
            for place, columns, values in self._figures()
            if uids is None or place[0] in uids
            for column, v in zip(columns, values, strict=True)
            if v is not None
        }

    def figures_json(self) -> str:
        return json.dumps(
            [[*key, text] for key, text in self.spelled().items()], ensure_ascii=False
        )


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def _number(source: Source) -> str:
    return source.number or f"№ {source.units[0].record.number}"


class Statistics(Paper):
    kind, document_kind = "2tp", "form-2tp"

    @cached_property
    def form(self) -> Form2TP:
        return form_2tp(self.site.result)

    @property
    def required(self) -> bool | None:
        result = self.site.result
        return self.form.required if result.stationary_sources or result.gaps else False

    def document(self) -> Document:
        return form_2tp_document(self.site.result)

    def _figures(self) -> _Figures:
        codes = {each.row: each.code for each in self.form.specific}
        for row, values in self.form.figures.items():
            yield (self.subject, "", codes.get(row, ""), str(row)), (*values,), (*values.values(),)


class Declaration(Paper):
    kind, document_kind = "fee", "declaration"

    @property
    def name(self) -> str:
        return region_name(self.subject)

    @property
    def required(self) -> bool:
        return True

    def lacking(self) -> list[str]:
        return _declaration.lacking(list(self.sites.values()))

    def document(self) -> Document:
        return _declaration.declaration_document(list(self.sites.values()))

    def _figures(self) -> _Figures:
        for oktmo, summary in by_municipality(self.sites.values()).items():
            for row, rub in summary.rows.items():
                yield ("", oktmo, "", row), _ROUBLES, (rub,)
        for uid, site in self.sites.items():
            for row, rub in site.summary.rows.items():
                yield (uid, "", "", row), _ROUBLES, (rub,)
            for each in site.rows:
                place = (uid, _number(each.source), each.code, "")
                permitted = each.allowance[:2] if each.allowance else (None, None)
                bands = (*(each.tonnes or (None,) * 3), *(each.rub or (None,) * 3))
                yield place, (3, 4, 5, 6, 7, 8, 15, 16, 17), (*permitted, each.mass_t, *bands)


def region_name(region: str) -> str:
    if region == NO_REGION:
        return gettext("Sites with no OKTMO")
    return gettext("Region %(region)s") % {"region": region}


class Control(Paper):
    kind = document_kind = "pek"

    @property
    def required(self) -> bool | None:
        return self._required_at(*PEK_CATEGORIES)

    def lacking(self) -> list[str]:
        return _control.pek_lacking(self.site)

    def document(self) -> Document:
        return _control.pek_document(self.site.result)

    def _figures(self) -> _Figures:
        for row in controlled(self.site):
            place = (self.subject, _number(row.source), row.code, "")
            yield place, (7, 8, 10), (row.norm_g_s, row.g_s, row.sampled_on)


class Impact(Paper):
    kind = document_kind = "dvos"

    @property
    def required(self) -> bool | None:
        return self._required_at(DVOS_CATEGORY)

    def document(self) -> Document:
        return _control.dvos_document(self.site.result)

    def _figures(self) -> _Figures:
        for row in declared(self.site):
            place = (self.subject, _number(row.source), row.code, "")
            yield place, (5, 6, 7, 8), (row.g_s, row.total_t, row.within_t, row.excess_t)


OF_A_SITE: dict[str, type[Paper]] = {each.kind: each for each in (Statistics, Control, Impact)}


def region_of(site: SiteFee) -> str | None:
    """None for a site that is in no declaration: an exempt one, or one with no source."""
    if site.tariff.exempt or not (
        site.result.stationary_sources or site.result.gaps or site.details.id
    ):
        return None
    return site.region or NO_REGION


def declarations(sites: Sites) -> list[Paper]:
    regions: dict[str, dict[str, SiteFee]] = defaultdict(dict)
    for uid, site in sites.items():
        if region := region_of(site):
            regions[region][uid] = site
    return [Declaration(region, regions[region]) for region in sorted(regions)]


def papers_of(sites: Sites) -> list[Paper]:
    """In the order in which they fall due, whether or not they are required."""
    own = {
        kind: [paper(uid, {uid: site}) for uid, site in sites.items()]
        for kind, paper in OF_A_SITE.items()
    }
    return [*own["2tp"], *declarations(sites), *own["pek"], *own["dvos"]]
