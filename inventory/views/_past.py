"""The page's side of `inventory._dating`: the user's answer, and the question to show."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.http import HttpRequest

from calculations.fields import FIRST_YEAR, LAST_YEAR

from .._dating import Answer, ChangedYear, PastWouldChangeError, keeping_the_past
from ..access import signed_in
from .pages import asked_year, reporting_year

_MOST_YEARS_SHOWN = 5
_MOST_FIGURES_SHOWN = 3


@dataclass
class Past:
    """For templates/forms/past.html, as `past`. With `years`, the edit was not saved."""

    years: Sequence[ChangedYear] = ()
    proposed_year: int = field(default_factory=lambda: reporting_year() + 1)

    @property
    def shown(self) -> list[tuple[ChangedYear, Sequence[object], int]]:
        """The latest years, each with a few of its figures and how many more there are."""
        return [
            (each, each.figures[:_MOST_FIGURES_SHOWN], len(each.figures[_MOST_FIGURES_SHOWN:]))
            for each in self.years[:_MOST_YEARS_SHOWN]
        ]

    @property
    def all_years(self) -> str:
        return ", ".join(map(str, sorted({each.year for each in self.years})))

    @property
    def several_sites(self) -> bool:
        return len({each.site_name for each in self.years}) > 1

    @property
    def year_choices(self) -> range:
        first = min((each.year + 1 for each in self.years), default=self.proposed_year - 10)
        return range(max(self.proposed_year, reporting_year() + 2), first - 1, -1)

    @contextmanager
    def kept(self, request: HttpRequest, site_ids: Sequence[int], via: str = "") -> Iterator[None]:
        """Wraps an edit's writes. If the user must be asked first, undoes them and sets `years`."""
        user, year = signed_in(request), asked_year(request)
        try:
            with keeping_the_past(site_ids, _answer(request), user, year=year, via=via):
                yield
        except PastWouldChangeError as error:
            self.years, self.proposed_year = error.years, error.working_year


def _answer(request: HttpRequest) -> Answer:
    """`applies` answers the question; `change_from` is filled in without waiting for it."""
    applies = request.POST.get("applies")
    text = request.POST.get("applies_from" if applies == "from" else "change_from", "")
    is_year = text.isascii() and text.isdecimal() and len(text) == 4
    year = int(text) if is_year and FIRST_YEAR < int(text) <= LAST_YEAR else None
    return Answer(all_years=applies == "all", from_year=year)
