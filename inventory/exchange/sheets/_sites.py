"""Which site each row is for: by a column of sites, a subheading or the sheet's name."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext

from calculations.method.plant import SiteData

from ...records import own_fields
from ...rules import clean_fields
from ._lines import Line
from ._mapping import SKIP
from ._periods import read_period
from ._vocabulary import stems
from .grid import Cell, cell_text, shown
from .layout import Layout
from .remarks import Remarks, SheetError
from .spelling import squeezed
from .values import is_dash, plain_text

MOST_SITES = 500
_DETAILS = {"site_code": "code", "category": "category", "oktmo": "oktmo"}
_CATEGORIES = {"1": "I", "2": "II", "3": "III", "4": "IV"}
_NEW, _ALL = "new", "all"
_NAMELESS_SHEET = re.compile(r"(?:лист|sheet|таблица|table)? ?[0-9]*", re.IGNORECASE)


def matching_site(label: str, sites: Sequence[SiteData]) -> SiteData | None:
    for text in (label, read_period(label)[1]):
        found = [s for s in sites if squeezed(text) in {squeezed(s.name), squeezed(s.code)} - {""}]
        if found:
            return None if found[1:] else found[0]
    return None


def _likely_site(label: str, sites: Sequence[SiteData]) -> SiteData | None:
    own = stems(label)
    return next((s for s in sites if own <= stems(s.name) or stems(s.name) <= own), None)


def _by_label(lines: list[Line]) -> dict[str, list[Line]]:
    spelt: dict[str, str] = {}
    groups = defaultdict(list)
    for line in lines:
        line.site = spelt.setdefault(squeezed(line.site), line.site)
        groups[line.site].append(line)
    return groups


def _fill_down(lines: list[Line], layout: Layout, remarks: Remarks) -> list[Line]:
    """A site is often named on its first row only."""
    place, above, kept = layout.find("site"), "", []
    assert place
    for line in lines:
        error = place.error(gettext("The row names no site."), line.row)
        if not (line.site or above):
            remarks.error(error)
        elif line.site or remarks.ask(
            "no-site", "no site", error, {"above": gettext("It is the site of the row above")}
        ):
            line.site = above = line.site or above
            kept.append(line)
    return kept


def of_one_site(lines: list[Line], layout: Layout, site: SiteData, remarks: Remarks) -> list[Line]:
    """«Площадка» names sites, but «Объект» may say only where an engine stands."""
    if any(map(layout.find, _DETAILS)):
        remarks.notice(gettext("A site's code, category and OKTMO are not changed by this import."))
    place = layout.find("site")
    if not place or getattr(layout.header.meanings.get(place.index), "weak", False):
        return lines
    if len({squeezed(line.site) for line in lines} - {""}) < 2:
        return lines
    groups = _by_label(_fill_down(lines, layout, remarks))
    options = {label: shown(label) for label in list(groups)[:MOST_SITES]}
    options[_ALL] = gettext("All of them are this site")
    message = gettext("The rows are for several sites. Which of them is this one?")
    answer = remarks.ask(
        "site",
        f"site of {site.name}",
        place.error(message, layout.header.rows[0]),
        options,
        default=next((label for label in groups if matching_site(label, [site])), ""),
    )
    for label, own in groups.items():
        for line in own if answer not in ("", _ALL, label) else ():
            remarks.leave_out(line.row, gettext("Rows of other sites are left out."))
    return [line for line in lines if line.site and answer in (_ALL, line.site)]


def by_site(
    lines: list[Line], layout: Layout, sites: Sequence[SiteData], file_name: str, remarks: Remarks
) -> list[tuple[SiteData, list[Line]]]:
    """A site with no id is one to be created."""
    place, is_named = layout.find("site"), True
    if place:
        lines = _fill_down(lines, layout, remarks)
    elif _has_site_subheadings(lines, sites, remarks):
        for line in lines:
            line.site, line.section = line.section, ""
    else:
        is_named = not _NAMELESS_SHEET.fullmatch(read_period(layout.sheet.name)[1])
        for line in lines:
            line.site = layout.sheet.name if is_named else shown(PurePath(file_name).stem, 200)
    groups = _by_label(lines)
    if len(groups) > MOST_SITES:
        remarks.error(
            SheetError(gettext("The file names more than %(most)s sites.") % {"most": MOST_SITES})
        )
        return []
    options = {_NEW: gettext("Create a site of this name")}
    options |= {str(site.id): site.name for site in sites if site.id} | {
        SKIP: gettext("Leave its rows out")
    }
    found: dict[tuple[int | None, str], tuple[SiteData, list[Line]]] = {}
    for label, own in groups.items():
        details = _details(own, layout, remarks)
        site = matching_site(label, sites) or matching_site(details.get("code", ""), sites)
        if not site:
            message = gettext("“%(name)s” is not the name or the code of one of your sites.")
            likely = _likely_site(label, [each for each in sites if each.id])
            answer = remarks.ask(
                f"site-{own[0].row}",
                f"site {squeezed(read_period(label)[1] or label)}",
                SheetError(message % {"name": shown(label)}, own[0].row),
                options,
                lasting=options.keys() - {_NEW} if is_named else (),
                suggestion=str(likely.id) if likely else _NEW,
            )
            if not (answer or likely) and layout.find("rated_power_kw"):
                answer = _NEW  # for now, so that its errors show and later sheets know its engines
            for line in own if answer == SKIP else ():
                remarks.leave_out(line.row, gettext("These rows are left out, as you chose."))
            if answer in ("", SKIP):
                continue
            site = next((s for s in sites if str(s.id) == answer), None)
            site = site or replace(SiteData(name=shown(label, 500)), **details)
        if any(getattr(site, name) != value for name, value in details.items()):
            message = gettext(
                "A site's code, category and OKTMO are taken only when the site is created. "
                "These differ from the site's own."
            )
            remarks.notice(message, own[0].row)
        found.setdefault((site.id, site.name), (site, []))[1].extend(own)
    return [(site, sorted(own, key=lambda line: line.row)) for site, own in found.values()]


def _details(lines: list[Line], layout: Layout, remarks: Remarks) -> dict[str, Any]:
    """What one site's rows say of the site itself."""
    details: dict[str, Any] = {}
    for key, name in _DETAILS.items():
        if not (place := layout.find(key)):
            continue
        cells = {line.cells.get(place.index): line.row for line in reversed(lines)}
        for cell, row in sorted(cells.items(), key=lambda pair: pair[1]):
            if cell is None or is_dash(cell):
                continue
            specs = {name: own_fields(SiteData)[name]}
            values, problems = clean_fields(specs, {name: _respelled(name, cell)})
            if problems:
                remarks.error(place.error(problems[0].message, row))
            elif details.setdefault(name, values[name]) != values[name]:
                remarks.error(place.error(gettext("The site has another value above."), row))
    return details


def _respelled(name: str, cell: Cell) -> str:
    text = plain_text(cell_text(cell))
    if name == "category":
        text = re.sub(r"кат\w*\.?|category|-я|\s", "", text.lower()).upper()
        return _CATEGORIES.get(text, text)
    if name == "oktmo":  # Excel drops a leading zero
        text = text.replace(" ", "")
        return "0" + text if isinstance(cell, float) and len(text) in (7, 10) else text
    return text


def _has_site_subheadings(lines: list[Line], sites: Sequence[SiteData], remarks: Remarks) -> bool:
    sections = {line.section for line in lines}
    if not sections or "" in sections:
        return False
    if len(sections) <= MOST_SITES and all(matching_site(each, sites) for each in sections):
        return True
    message = gettext("Are the subheadings, such as “%(text)s”, the names of sites?")
    options = {
        "sites": gettext("Yes, each is a site"),
        "parts": gettext("No, the sheet is one site"),
    }
    error = SheetError(message % {"text": shown(lines[0].section)})
    answer = remarks.ask("subheadings", "subheadings", error, options)
    if not answer:
        lines.clear()
    return answer == "sites"
