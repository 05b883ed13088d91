"""Decides which of one site's rows speak of the same engine, and of the same period."""

from collections import defaultdict
from collections.abc import Collection

from django.utils.translation import gettext

from ._lines import Line, likeness
from ._mapping import is_serial
from ._sums import figure
from .grid import Cell, cell_text, shown
from .headings import _gist
from .layout import Layout, SheetColumn
from .remarks import Remarks, SheetError
from .values import plain_text

_SAME, _APART, _ONCE, _ADD = "same", "apart", "once", "add"
_AMOUNTS = ("fuel", "hours")
_OF_ENGINE = ("rated_power_kw", "model", "name")
_NO_NUMBER = [likeness(text) for text in ("б/н", "бн", "нет", "n/a")]
_MOST_NUMBER_CHARACTERS = 40


def settle_repeats(
    lines: list[Line], layout: Layout, stored: Collection[str], remarks: Remarks
) -> list[Line]:
    """Each line gets its engine's final number. Those in doubt, and doubles, are dropped."""
    repeats = _Repeats(layout, stored, remarks)
    if not repeats.numbers_name_engines(lines):
        return []
    return repeats.by_period(repeats.by_place(repeats.by_spelling(lines)))


def _agree(one: Cell | None, other: Cell | None) -> bool:
    if one == other or plain_text(cell_text(one)).lower() == plain_text(cell_text(other)).lower():
        return True
    return float in (type(one), type(other)) and figure(one) == figure(other) != 0


class _Repeats:
    def __init__(self, layout: Layout, stored: Collection[str], remarks: Remarks):
        self.layout, self.stored, self.remarks = layout, stored, remarks
        self.numbering = next(place for place in layout.columns if place.key == "number")
        self.divided: set[str] = set()  # numbers that turned out to be several engines'
        self.periodic = [
            p.index for p in layout.columns if p.key in ("year", "month", "quarter", "date")
        ]

    def _rename(self, line: Line, number: str) -> None:
        if number != line.number:
            line.number, line.cells = number, line.cells | {self.numbering.index: number}

    def _when(self, line: Line) -> tuple[object, ...]:
        return line.period, *map(line.cells.get, self.periodic)

    def numbers_name_engines(self, lines: list[Line]) -> bool:
        """«№ п/п» counts the rows of a log, and differs from one list to the next."""
        parts = self.layout.header.parts.get(self.numbering.index, ())
        names = [p.index for p in self.layout.columns if p.key in ("name", "model")]
        if [line.number for line in lines] != [str(n) for n in range(1, len(lines) + 1)]:
            is_doubtful = False
        elif len({self._when(line) for line in lines if not line.has_note}) > 1:
            named = {tuple(map(line.cells.get, names)) for line in lines}
            is_weak = getattr(self.layout.header.meanings.get(self.numbering.index), "weak", False)
            is_doubtful = is_weak and len(named) < len(lines) and (bool(names) or is_serial(parts))
        else:
            has_power = self.layout.find("rated_power_kw")
            is_doubtful = is_serial(parts) and bool(self.stored) and not has_power
        if not is_doubtful:
            return True
        message = gettext(
            "This column may only count the rows. If so, take another as the engine's number."
        )
        options = {"engines": gettext("These are the engines' own numbers")}
        error = self.numbering.error(message, self.layout.header.rows[0])
        return bool(self.remarks.ask("serial", "serial", error, options))

    def by_spelling(self, lines: list[Line]) -> list[Line]:
        alike = defaultdict(list)
        for number in self.stored:
            alike[likeness(number)].append(number)
        first: dict[tuple[str, ...], Line] = {}
        kept = []
        for line in lines:
            key = likeness(line.number)
            if line.number in self.stored:
                first.setdefault(key, line)
            elif len(alike.get(key, ())) == 1:
                if plain_text(alike[key][0]) != line.number:
                    message = gettext(
                        "A number spelt a little differently is taken as the site's engine."
                    )
                    self.remarks.notice(message, line.row)
                line.number = alike[key][0]
            elif (other := first.setdefault(key, line)).number != line.number:
                message = gettext("“%(one)s” in row %(row)s and “%(other)s” may be one engine.")
                facts = {"one": shown(other.number), "row": other.row, "other": shown(line.number)}
                answer = self.remarks.ask(
                    f"spelling-{line.row}",
                    f"spelling {other.number} {line.number}",
                    self.numbering.error(message % facts, line.row),
                    {
                        _SAME: gettext("It is one engine"),
                        _APART: gettext("They are different engines"),
                    },
                )
                if not answer:
                    continue
                if answer == _SAME:
                    self._rename(line, other.number)
            kept.append(line)
        return kept

    def by_place(self, lines: list[Line]) -> list[Line]:
        """Lists often start their numbers again under each settlement or shop."""
        first: dict[str, Line] = {}
        pairs = [(first.setdefault(line.number, line), line) for line in lines]
        answer = _SAME
        for other, line in pairs:
            if _place(other) != _place(line):
                message = gettext(
                    "Number %(number)s is used under “%(one)s” in row %(row)s, "
                    "and again under “%(other)s”."
                )
                facts = {"number": shown(line.number), "row": other.row}
                facts |= {"one": shown(_place(other)) or "—", "other": shown(_place(line)) or "—"}
                options = {
                    _APART: gettext("They are different engines: add the place to each number"),
                    _SAME: gettext("One number is one engine, wherever it stands"),
                }
                error = self.numbering.error(message % facts, line.row)
                answer = self.remarks.ask("places", "places", error, options)
        # Next month's list may hold no repeat, and must still find the same engines.
        if answer == _APART or (
            "places" not in self.remarks.doubts and self.remarks.remembered.get("places") == _APART
        ):
            for line in lines:
                if place := shown(
                    _place(line), max(_MOST_NUMBER_CHARACTERS - len(line.number) - 3, 2)
                ):
                    self._rename(line, f"{line.number} ({place})")
        return lines if answer else [line for other, line in pairs if _place(other) == _place(line)]

    def by_period(self, lines: list[Line]) -> list[Line]:
        groups = defaultdict(list)
        for line in lines:
            groups[line.number, self._when(line)].append(line)
        if len(groups) == len(lines):
            return lines
        dropped = {
            id(line) for group in groups.values() if group[1:] for line in self._doubles(group)
        }
        for line in lines:
            if line.number in self.divided:
                message = gettext(
                    "Several engines have this number, and the row does not say which."
                )
                self.remarks.error(self.numbering.error(message, line.row))
        return [line for line in lines if id(line) not in dropped]

    def _difference(self, group: list[Line]) -> tuple[SheetColumn, Line] | None:
        """The most telling cell that differs. Any other that is read refuses by itself."""
        first = group[0]
        kinds = (_OF_ENGINE, _AMOUNTS, ("", "fuel_kind"))
        for place in (p for keys in kinds for p in self.layout.columns if p.key in keys):
            for line in group[1:]:
                one, other = first.cells.get(place.index), line.cells.get(place.index)
                if not _agree(one, other) and not (place.key and None in (one, other)):
                    return place, line
        return None

    def _doubles(self, group: list[Line]) -> list[Line]:
        """Those of one engine's rows for one period that are not to be read."""
        first = group[0]
        amounts = [p.index for p in self.layout.columns if p.key in _AMOUNTS]
        repeats_amount = any(sum(i in line.cells for line in group) > 1 for i in amounts)
        options = {
            _ADD: gettext("They are separate runs or periods: add them up"),
            _APART: gettext("They are different engines"),
        }
        once = {_ONCE: gettext("They are one record: count it once")}
        facts: dict[str, object] = {"row": first.row, "count": len(group)}
        if difference := self._difference(group):
            place, line = difference
            facts["value"] = shown(first.cells.get(place.index)) or "—"
            if place.key in _OF_ENGINE:
                message = gettext("Row %(row)s gives this engine another value: %(value)s.")
                del options[_ADD]
            elif place.key in _AMOUNTS:
                message = gettext(
                    "This engine's year is given twice: row %(row)s has another value, %(value)s."
                )
            else:
                message = gettext(
                    "Row %(row)s is for the same engine and period, but has “%(value)s” here."
                )
                options |= once
            error = place.error(message % facts, line.row)
            about = _gist(self.layout.header.parts.get(place.index, ())) or place.letter
            name, subject = f"repeat-{place.letter}", f"repeat {about}"
        elif self._may_be_several(group, repeats_amount):
            message = gettext("Row %(row)s is repeated, as in a log of equal runs or periods.")
            error, options = SheetError(message % facts, group[1].row), options | once
            name = subject = "repeat"
        else:
            return self._once(group) if repeats_amount else []
        answer = self.remarks.ask(name, subject, error, options)
        for unit, line in enumerate(group, start=1):
            line.adds = answer == _ADD
            if answer == _APART:
                self.divided.add(line.number)
                self._rename(line, f"{line.number}/{unit}")
        return self._once(group) if answer == _ONCE else [] if answer else group[1:]

    def _may_be_several(self, group: list[Line], repeats_amount: bool) -> bool:
        """Of rows that agree in every cell. Two of them are usually one row pasted twice."""
        if likeness(group[0].number) in _NO_NUMBER:
            return True
        is_merged = self.numbering.index not in self.layout.sheet.rows[group[1].row]
        return repeats_amount and (len(group) > 2 or is_merged or bool(self.layout.find("date")))

    def _once(self, group: list[Line]) -> list[Line]:
        """Later rows lose the amounts that an earlier one gave, and keep whatever else they say."""
        given: set[int] = set()
        for line in group:
            if given:
                message = gettext("A year given twice with the same fuel is counted once.")
                self.remarks.notice(message, line.row)
            own = {p.index for p in self.layout.columns if p.key in _AMOUNTS} & line.cells.keys()
            line.cells = {index: cell for index, cell in line.cells.items() if index not in given}
            given |= own
        return []


def _place(line: Line) -> str:
    return ", ".join(filter(None, (line.site, line.section)))
