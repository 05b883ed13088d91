"""When a year's paperwork falls due. No day is moved off a weekend, so none is ever too late."""

from datetime import date

# The month and day, in the year after.
_AFTER_THE_YEAR = {
    "2tp": (1, 22),  # order 661, clause 2
    "payment": (3, 1),  # 7-ФЗ, 16.4(3)
    "fee": (3, 10),  # 7-ФЗ, 16.4(8)
    "pek": (3, 25),  # order 109 (secondary)
}
_ADVANCES = ((4, 20), (7, 20), (10, 20))  # 7-ФЗ, 16.4(4)


def due_on(duty: str, year: int) -> date | None:
    """None for the ДВОС, which is not filed every year."""
    return date(year + 1, *_AFTER_THE_YEAR[duty]) if duty in _AFTER_THE_YEAR else None


def advances_due_on(year: int) -> list[date]:
    return [date(year, *day) for day in _ADVANCES]
