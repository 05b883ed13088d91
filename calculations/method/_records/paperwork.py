"""What the report and the yearly forms need beside the figures."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from .base import Record


@dataclass(frozen=True, kw_only=True)
class AcceptanceData:
    """Why a warning may stand."""

    key: str
    reason: str
    author: str = ""


@dataclass(frozen=True, kw_only=True)
class ReportDetailsData(Record):
    year: int
    approval_date: datetime.date | None = None
    previous_inventory: str = ""
    decision: str = ""
    output: str = ""
    air_measures: str = ""
    circumstance: str = ""  # a ground for correcting that the data cannot show
    circumstance_date: datetime.date | None = None
    accepted: tuple[AcceptanceData, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PermitData(Record):
    """A permitted mass. It holds to `until_year`, or until a later `from_year` replaces it."""

    substance: str
    from_year: int
    t_yr: Decimal
    source: str = ""  # empty for the whole site
    g_s: Decimal | None = None
    temporary_t_yr: Decimal | None = None  # ВРВ: the whole amount, not the part above `t_yr`
    until_year: int | None = None


@dataclass(frozen=True, kw_only=True)
class CostData:
    """Spent on reducing a substance's emission, and so deducted from its fee."""

    substance: str
    rub: Decimal


@dataclass(frozen=True, kw_only=True)
class MeasureData:
    """A row of section 4 of form 2-ТП."""

    equipment: str
    name: str
    group: int
    within_the_year: int  # 1 if it was begun and finished in the year, else 0
    spent_thousand_rub: Decimal | None = None
    spent_before_thousand_rub: Decimal | None = None
    expected_t: Decimal
    achieved_t: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class YearlyDetailsData(Record):
    year: int
    advance_1_rub: Decimal | None = None
    advance_2_rub: Decimal | None = None
    advance_3_rub: Decimal | None = None
    carried_over_rub: Decimal | None = None
    costs: tuple[CostData, ...] = ()
    measures: tuple[MeasureData, ...] = ()


@dataclass(frozen=True, kw_only=True)
class AttachmentData(Record):
    title: str
    year: int | None = None  # None: appended to every year's report
    kind: str = ""  # "accreditation", "protocol" or neither
    file: str  # the SHA-256 of a PDF
