"""The organisation and its site."""

from dataclasses import dataclass
from decimal import Decimal

from .._dated import Dated, Entries
from .base import Record


@dataclass(frozen=True, kw_only=True)
class OrganisationData(Record):
    name: str
    short_name: str = ""
    inn: str = ""
    kpp: str = ""
    ogrn: str = ""
    okpo: str = ""
    okved: str = ""
    address: str = ""
    head_position: str = ""
    head_name: str = ""
    legal_form: str = ""
    location: str = ""  # where it is registered, if the address does not say
    identity_document: str = ""  # of a sole trader, whose `address` is their residence
    # None to judge by its sites. Loading a site of category IV settles it where another is not.
    only_category_iv: bool | None = None
    small_business: bool = False
    first_year: int | None = None  # of its business
    advance_way: str = ""  # "last-year", "permits" or "actual"

    @property
    def is_sole_trader(self) -> bool:
        return len(self.ogrn) == 15 or (not self.ogrn and len(self.inn) == 12)


@dataclass(frozen=True, kw_only=True)
class SeasonData:
    name: str
    from_month: int
    to_month: int  # before `from_month` for a season that runs over the new year


@dataclass(frozen=True, kw_only=True)
class SiteData(Record, Dated):
    NEVER_DATED = ("climate_zone", "freed_numbers")

    name: str
    code: str = ""
    category: str = ""
    address: str = ""
    town: str = ""
    oktmo: str = ""
    activity: str = ""
    surroundings: str = ""
    protection_zone: str = ""
    responsible: str = ""
    developer: str = ""  # empty when the organisation writes the report itself
    preparers: str = ""  # one person a line
    protected_territory: bool = False
    no2_share: Decimal | None = None
    flow_convention: str = "physical"
    edition: str = ""  # empty for the default edition
    climate_zone: int | None = None  # of the method for tanks
    freed_numbers: str = ""  # of sources that are gone
    numbering_scheme: str = ""
    seasons: tuple[SeasonData, ...] = ()  # empty unless the site works by season
    earlier: Entries = ()
