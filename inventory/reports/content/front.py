"""The title page, the authors, the introduction, and what a draft or a correction adds."""

import re
from dataclasses import dataclass
from datetime import date

from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext, pgettext

from calculations.method.findings import Finding
from calculations.method.plant import OrganisationData
from calculations.method.results import SiteResult

from ..._checklist.review import acceptances, key_of
from ...wording import figures
from ...wording._alike import gathered, likeness, place_of_all
from ...wording.findings import finding_message
from ..document import Block, Column, Heading, Paragraph, Section, Signature, Table, TitlePage
from .cells import required
from .totals import substance_table

_LONGEST_REASON_ON_TITLE = 300


@dataclass(frozen=True)
class IssueStamp:
    number: str
    revision: int
    issued_on: date
    reason: str = ""
    changes: tuple[str, ...] = ()
    approved_before: date | None = None  # the date of approval of the revision that it replaces

    @property
    def is_correction(self) -> bool:
        return bool(self.reason or self.changes)

    @property
    def correction_line(self) -> str:
        """Clause 52."""
        return gettext("Date of the correction: %(day)s") % {"day": figures.day(self.issued_on)}

    @property
    def line(self) -> str:
        facts = {
            "number": self.number,
            "revision": self.revision,
            "day": figures.day(self.issued_on),
        }
        return gettext("Report No. %(number)s, revision %(revision)s of %(day)s") % facts


def organisation_of(result: SiteResult) -> OrganisationData:
    return result.plant.organisation or OrganisationData(name="")


def title_page(result: SiteResult, issue: IssueStamp | None) -> TitlePage:
    organisation, site = organisation_of(result), result.plant.site
    approved = result.plant.details_for(result.year).approval_date
    if issue and approved == issue.approved_before:  # a correction is approved anew
        approved = None
    post, name = _signatory(organisation)
    dated = approved or (issue and issue.issued_on)
    correction = []
    if issue and issue.is_correction:
        reason = Truncator(issue.reason).chars(_LONGEST_REASON_ON_TITLE)
        correction = [issue.correction_line, *([_reason_line(reason)] if reason else [])]
    return TitlePage(
        top=[required(organisation, "name")],
        approval=[
            pgettext("report", "APPROVED"),
            post if organisation.is_sole_trader else f"{post}\n{organisation.short_name}".strip(),
            f"{'_' * 16} {name}",
            figures.day(approved) if approved else gettext("“____” ______________ 20____"),
        ],
        subject=[
            site.name,
            gettext("Site code: %(code)s") % {"code": required(site, "code")},
            required(site, "address"),
            gettext("from the data of %(year)s") % {"year": result.year},
            *([issue.line] if issue else []),
            *correction,
        ],
        bottom=[f"{required(site, 'town')}, {dated.year if dated else result.year}"],
    )


def _signatory(organisation: OrganisationData) -> tuple[str, str]:
    if not organisation.is_sole_trader:
        name = required(organisation, "head_name")
        return capfirst(required(organisation, "head_position")), _signed(name)
    own_name = re.sub(r"(?i)^(ИП|индивидуальный предприниматель)\s+", "", organisation.name)
    post = organisation.head_position or gettext("Sole trader")
    return capfirst(post), _signed(organisation.head_name or own_name)


def _signed(name: str) -> str:
    """Beside a signature a full name is written with initials: М. С. Иванова."""
    full = re.fullmatch(r"([\w-]+) (\w)\w+ (\w)\w+(?:ич|вна|ична)", name)
    # With the surname last, as in Пётр Ильич Рабинович, the middle word is the patronymic.
    if not full or name.split()[1].endswith(("ич", "вна", "ична")):
        return name
    return f"{full[2]}. {full[3]}. {full[1]}"


def _reason_line(reason: str) -> str:
    return gettext("Reason for the correction: %(reason)s") % {"reason": reason}


def developer_section(result: SiteResult) -> Section:
    organisation, site = organisation_of(result), result.plant.site
    itself = gettext("The organisation prepared this report itself: %(name)s, %(address)s.") % {
        "name": required(organisation, "name"),
        "address": required(organisation, "address").rstrip("."),
    }
    people = filter(str.strip, required(site, "preparers").splitlines())
    return Section(
        gettext("The report's developer and authors"),
        [
            Paragraph(site.developer or itself),
            Heading(gettext("List of authors")),
            *(Signature(person) for person in people),
        ],
    )


def introduction(result: SiteResult, issue: IssueStamp | None) -> Section:
    kinds = [other.source.kind for other in result.other_sources]
    states = [result.reference.substances[code].state for code in result.totals]
    facts = {
        "site": result.plant.site.name,
        "year": result.year,
        "sources": len(result.stacks) + len(kinds),
        "organised": len(result.stacks) + kinds.count("organised"),
        "unorganised": kinds.count("unorganised"),
        "engines": len(result.engines),
        "mobile": len(result.mobile_sources),
        "unplaced": sum(not each.engine.stack for each in result.engines),
        "substances": len(states),
        "solid": states.count("solid"),
        "gaseous": len(states) - states.count("solid"),
    }
    counts = [
        gettext(
            "Stationary sources of air pollution: %(sources)s, of which organised: "
            "%(organised)s, unorganised: %(unorganised)s. Diesel engines in service: "
            "%(engines)s."
        )
    ]
    if facts["unplaced"]:
        counts.append(gettext("Engines whose stack is not given: %(unplaced)s."))
    if facts["mobile"]:
        counts.append(gettext("Kinds of mobile source: %(mobile)s (table 3.8)."))
    texts = [
        gettext(
            "This report gives the inventory of the sources and emissions of pollutants at the "
            "site “%(site)s” from the data of %(year)s."
        ),
        " ".join(counts),
        gettext(
            "Substances emitted by the stationary sources: %(substances)s, of which solid: "
            "%(solid)s, liquid and gaseous: %(gaseous)s."
        ),
    ]
    blocks: list[Block] = [Paragraph(text % facts) for text in texts]
    if issue and issue.is_correction:
        where = gettext("What it changes is listed under “What this revision corrects”.")
        reason = f"{_reason_line(issue.reason.rstrip('.'))}. " if issue.reason else ""
        blocks.append(Paragraph(f"{issue.correction_line}. {reason}{where}"))
    if issue is None and result.errors:
        warning = gettext(
            "This draft has gaps or errors, and cannot be issued until they are mended. They "
            "are listed under “Findings on this draft”."
        )
        blocks.append(Paragraph(warning, "strong"))
    key = gettext(
        "In the tables, “n/d” means that there are no data and a dash that the item does not "
        "apply. 1.18E-06 means 0.00000118."
    )
    return Section(
        pgettext("report", "Introduction"),
        [*blocks, Paragraph(key), substance_table(result)],
        new_page=True,
    )


def correction_section(issue: IssueStamp, organisation: OrganisationData | None = None) -> Section:
    blocks: list[Block] = [Paragraph(f"{issue.correction_line}. {issue.line}.")]
    if issue.reason:
        blocks.append(Paragraph(_reason_line(issue.reason)))
    if issue.changes:
        columns = (
            Column(pgettext("report", "No."), "center"),
            Column(gettext("What the correction changes")),
        )
        rows = [(str(number), change) for number, change in enumerate(issue.changes, 1)]
        blocks.append(Table(columns, rows, sheet=pgettext("report", "Correction")))
    # Clause 52 has the business certify the correction.
    post, name = _signatory(organisation) if organisation else ("", "")
    blocks += (
        Paragraph(gettext("I certify this account of the correction.")),
        Signature(post, name),
    )
    return Section(gettext("What this revision corrects"), blocks, new_page=True)


def findings_section(result: SiteResult) -> Section:
    levels = {"error": pgettext("report", "Error"), "warning": pgettext("report", "Warning")}
    accepted = acceptances(result)

    def message(finding: Finding) -> str:
        found = accepted and accepted.get(key_of(finding))
        return finding_message(finding) + (
            f" {gettext('Accepted:')} {found.reason}" if found else ""
        )

    table = Table(
        (
            Column(pgettext("report", "Kind")),
            Column(pgettext("report", "Where")),
            Column(pgettext("report", "Finding")),
        ),
        [
            (levels[alike[0].level], place_of_all(alike), message(alike[0]))
            for alike in gathered(
                result.findings, lambda f: likeness(f) and (likeness(f), message(f))
            )
        ],
        sheet=pgettext("report", "Findings"),
    )
    lead = gettext(
        "An error stops the report from being issued; a warning does not. The issued report "
        "does not have this section."
    )
    return Section(gettext("Findings on this draft"), [Paragraph(lead), table], new_page=True)
