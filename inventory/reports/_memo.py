"""A page for the engineer: how well the facts behind a site's report are known."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext

from calculations.method.results import SiteResult

from .._checklist.review import Review
from ..wording._edition import is_as_shipped, shipped_details
from .content._rules import rules_in_use
from .content.cells import some_of
from .document import Block, Document, Heading, Paragraph, Section


def memo_document(result: SiteResult) -> Document:
    lead = gettext(
        "%(site)s, %(year)s. The report cites its documents and does not discuss them. Read this "
        "before it is signed."
    )
    blocks: list[Block] = [
        Paragraph(lead % {"site": result.plant.site.name[:200], "year": result.year}, "plain")
    ]
    for title, lines in (
        (gettext("The method"), _method(result)),
        (gettext("How well the rest is known"), _by_mark(result)),
        (gettext("Clauses of order 871 that are not met"), _unmet(result)),
    ):
        if text := "\n".join(lines):
            blocks += (Heading(title), Paragraph(text, "plain"))
    return Document(
        gettext("Memo for the engineer"),
        (Section("", blocks),),
        mark=gettext("Not part of the report"),
    )


def _method(result: SiteResult) -> Iterator[str]:
    edition = result.reference.edition
    yield gettext(
        "The report's outline and tables were read in a copy of order 871. Its formulas were "
        "missing from that copy."
    )
    if not result.engines:
        return
    facts = {
        "edition": edition.name,
        "standard": shipped_details()["name"],
        "entry": edition.list_entry,
    }
    if is_as_shipped(edition):
        yield (
            gettext(
                "The factors were read in the text of %(standard)s. A 2019 edition exists, whose "
                "text was not at hand."
            )
            % facts
        )
    else:
        text = gettext(
            "The factors of “%(edition)s” were entered by an administrator and differ from "
            "%(standard)s."
        )
        yield text % facts
    if edition.list_entry:
        yield (
            gettext(
                "An administrator entered the method's place on the ministry's list: %(entry)s."
            )
            % facts
        )
    else:
        yield gettext(
            "Clause 29 asks for a method on the ministry's list, which was not at hand. The 2001 "
            "method of НИИ Атмосфера is thought to be on it, and its Kazakh counterpart has the "
            "standard's factors; neither is confirmed. Ask your authority."
        )


def _by_mark(result: SiteResult) -> Iterator[str]:
    topics, codes = defaultdict(list), defaultdict(list)
    for rule, _ in rules_in_use(result):
        topics[rule.mark].append(rule.topic)
    for code in (*result.totals, *(result.mobile_totals.keys() - result.totals.keys())):
        codes[result.reference.substances[code].mark].append(code)
    for mark, own in codes.items():
        text = gettext("the names, limits and classes of substances %(codes)s")
        topics[mark].append(text % {"codes": some_of(sorted(own))})
    if tanks := [other.tank for other in result.other_sources if other.tank]:
        topics["secondary"].append(
            gettext("the formulas for tanks, read in the method's Kazakh counterpart")
        )
        for mark in {row.mark for t in tanks for row in (t.vapour_row, t.kp_row, t.storage_row)}:
            topics[mark].append(gettext("the tables for tanks"))
    if result.plant.site.seasons:
        topics["ours"].append(gettext("the division into seasons"))
    for mark, label in (
        ("law", gettext("Read in the order")),
        ("secondary", gettext("From secondary sources")),
        ("unverified", gettext("Common practice, not checked against a text")),
        ("ours", gettext("The application's own rules, where the texts are silent")),
    ):
        if topics[mark]:
            yield f"{label}: {'; '.join(topics[mark])}."


def _unmet(result: SiteResult) -> Iterator[str]:
    # A memo is made from the site's data alone, and so cannot judge its history.
    for clause in Review(result, has_previous=True).clauses:
        if clause.state == "not-met":
            yield f"{clause.numbers}: {clause.title}."
