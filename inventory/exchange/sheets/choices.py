"""What the engineer settles where a file is ambiguous."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(frozen=True)
class ColumnChoice:
    key: str  # empty to leave the column out
    unit: str = ""
    year: int | None = None


@dataclass(frozen=True)
class Choices:
    sheet: str = ""
    columns: Mapping[int, ColumnChoice] = field(default_factory=dict)
    year: int | None = None  # of fuel for which the table gives none
    fallback_year: int | None = None  # the same, but yielding to a year in the table's title
    density_kg_l: Decimal | None = None  # of litres that have none
    decimal_sign: str = ""  # in 1,250 and 1.250
    date_order: str = ""  # in 01/02/2024: "dmy" or "mdy"
    day_of_bare_year: str = ""  # for a date written as 2018: "first" or "last"
    latin_b: str = ""  # the group that it means where the power does not tell
    # To `Remarks.ask`, by the doubt's name; also "headings", "leave" and a column's letter.
    answers: Mapping[str, str] = field(default_factory=dict)
    # Earlier answers, by the layout's signature and then by what each was about.
    remembered: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    file_name: str = ""
    # In place of `columns` where several sheets are read, by the prefix of each one's answers.
    sheet_columns: Mapping[str, Mapping[int, ColumnChoice]] = field(default_factory=dict)
    # What is on record, by which a column is known whatever its heading says.
    site_names: Collection[str] = ()
    engine_numbers: Collection[str] = ()
