"""Which of a year's forms are filed, and how today's figures differ from what was filed."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from django.db.models import Q
from django.utils.translation import gettext

from calculations.method._calendar import due_on

from ..models import FiledForm, Site
from .papers import TITLES, Paper, papers_of
from .sites import load_sites

_Spelled = Mapping[tuple[str, ...], str]


@dataclass
class Filing:
    paper: Paper
    filed: FiledForm | None  # the latest version
    changed: set[str] = field(default_factory=set)  # the sites whose figures differ from it
    before: FiledForm | None = None  # a ДВОС lasts seven years: the latest of an earlier year

    @property
    def differs(self) -> bool:
        return bool(self.changed)

    @property
    def is_settled(self) -> bool:
        return self.filed is not None and not self.differs

    @property
    def is_owed(self) -> bool:
        return self.differs or (self.filed is None and self.paper.required is not False)

    @property
    def due(self) -> date | None:
        return due_on(self.paper.kind, self.paper.site.result.year)

    @property
    def next_revision(self) -> int:
        return self.filed.revision + 1 if self.filed else 1

    @property
    def key(self) -> str:
        """Names the form together with the figures and the version that the user saw."""
        paper = self.paper
        return f"{paper.kind}:{paper.subject}:{self.next_revision}:{paper.digest}"


def filings(
    organisation_id: int, year: int, papers: Sequence[Paper], *, is_whole: bool = True
) -> list[Filing]:
    """Unless `is_whole`, a declaration has only some of its sites, and only those are compared."""
    filed = FiledForm.objects.filter(
        Q(year=year) | Q(year__lt=year, kind="dvos"), organisation=organisation_id
    ).order_by("year", "revision")
    latest = {(each.kind, each.subject): each for each in filed if each.year == year}
    before = {(each.kind, each.subject): each for each in filed if each.year < year}
    found = [
        Filing(each, latest.get(key := (each.kind, each.subject)), before=before.get(key))
        for each in papers
    ]
    doubtful = {}
    for each in found:
        if each.filed:
            then, now = each.filed.digests, each.paper.digests
            compared = then.keys() | now.keys() if is_whole else each.paper.sites
            if uids := {uid for uid in compared if then.get(uid) != now.get(uid)}:
                doubtful[each.filed.pk] = each, uids
    for pk, figures in FiledForm.objects.filter(pk__in=doubtful).values_list("pk", "figures"):
        each, uids = doubtful[pk]
        each.changed = {key[0] for key, _, _ in changes(figures, each.paper.spelled(uids))} & uids
    return found


@dataclass
class YearOfSites:
    """Some of an organisation's sites, which are calculated once and only if an answer needs it."""

    organisation_id: int
    site_ids: Iterable[int]
    year: int

    @cached_property
    def _filings(self) -> list[Filing]:
        papers = papers_of(load_sites(Site.objects.filter(pk__in=self.site_ids), self.year))
        return filings(self.organisation_id, self.year, papers, is_whole=False)

    def amendment_notice(self) -> str:
        """Names the year's filed forms that these sites' figures no longer agree with, if any."""
        if not FiledForm.objects.filter(organisation=self.organisation_id, year=self.year).exists():
            return ""
        forms = ", ".join(dict.fromkeys(each.paper.title for each in self._filings if each.differs))
        text = gettext(
            "The figures of %(year)s have changed since filing. To be amended: %(forms)s."
        )
        return text % {"year": self.year, "forms": forms} if forms else ""

    def dues(self, today: date) -> list[tuple[date, str]]:
        """The unfiled forms whose day is still ahead, once the year has ended."""
        days = (due_on(kind, self.year) for kind in TITLES)
        if self.year != today.year - 1 or not any(day and day >= today for day in days):
            return []
        owed = (each for each in self._filings if each.is_owed and not each.filed)
        return sorted({(f.due, f.paper.title) for f in owed if f.due and f.due >= today})


def changes(filed_json: str, today: _Spelled) -> Iterable[tuple[tuple[str, ...], str, str]]:
    """Each figure's place, and its text as filed and today; empty for a dash."""
    filed = {tuple(key): text for *key, text in json.loads(filed_json)}
    pairs = ((key, filed.get(key, ""), today.get(key, "")) for key in {**filed, **today})
    return (each for each in pairs if each[1] != each[2])
