"""The units that a heading or a cell may name."""

from dataclasses import dataclass
from decimal import Decimal

from calculations.method.printing import significant
from calculations.method.readings import KW_PER_BHP
from calculations.numbers import in_russian

from .grid import EXCEL_DIGITS
from .spelling import squeezed

METRIC_HORSEPOWER_KW = "0.73549875"


@dataclass(frozen=True)
class Unit:
    """Its symbols are those that survive a CSV file in Windows-1251, which has no ³."""

    key: str  # its English symbol
    russian: str
    other_spellings: str = ""  # separated by "|"
    times: str = "1"  # to the unit that is stored
    per: str = "1"
    fuel_unit: str = ""  # fuel is stored in the unit it came in

    @property
    def label(self) -> str:
        return self.russian if in_russian() else self.key

    def convert(self, amount: Decimal) -> Decimal:
        if self.times == self.per:
            return amount
        return significant(amount * Decimal(self.times) / Decimal(self.per), EXCEL_DIGITS)


class Units:
    """The units of one quantity. The first is the one that the template has."""

    def __init__(self, *units: Unit, must_be_named: bool = False):
        self.all = units
        self.must_be_named = must_be_named  # several are in common use
        self.by_spelling = {
            squeezed(spelling): unit
            for unit in units
            for spelling in (unit.key, unit.russian, *unit.other_spellings.split("|"))
            if spelling
        }

    def named(self, text: str) -> Unit | None:
        return self.by_spelling.get(squeezed(text))


def _yearly(spellings: str) -> str:
    periods = ("", "/год", "/г", " в год", " за год", "/yr", "/y", "/year", " per year", "/a")
    return "|".join(unit + period for unit in spellings.split("|") for period in periods)


NONE = Units()
HORSEPOWER = Unit("hp", "л.с.", "PS|horsepower|лошадиных сил", METRIC_HORSEPOWER_KW)
POWER = Units(
    Unit("kW", "кВт", "киловатт|kilowatts|kWm"),
    Unit("MW", "МВт", "мегаватт|тыс. кВт", "1000"),
    Unit("W", "Вт", "", "0.001"),
    HORSEPOWER,
    Unit("bhp", "bhp", "", str(KW_PER_BHP)),
    must_be_named=True,
)
FUEL = Units(
    Unit("t", "т", _yearly("т|тн|тонн|тонна|тонны|тоннах|tonne|tonnes|tons"), fuel_unit="t"),
    Unit("kg", "кг", _yearly("кг|килограмм|килограммах|kg|kilograms"), fuel_unit="kg"),
    Unit("l", "л", _yearly("л|литр|литры|литров|литрах|l|litre|litres|liters"), fuel_unit="l"),
    Unit("m3", "м3", _yearly("м3|куб. м|тыс. л|тыс. литров"), "1000", fuel_unit="l"),
    Unit("kt", "тыс. т", _yearly("тыс. т|тыс. тонн"), "1000", fuel_unit="t"),
    must_be_named=True,
)
_LENGTHS = (
    Unit("m", "м", "метров|метрах|metres|meters"),
    Unit("cm", "см", "", "0.01"),
    Unit("mm", "мм", "", "0.001"),
)
LENGTH = Units(*_LENGTHS)
DIAMETER = Units(*_LENGTHS, must_be_named=True)
SPEED = Units(Unit("rpm", "об/мин", "мин-1|1/мин|об. в мин|min-1|1/min|r/min|rev/min"))
COUNT = Units(Unit("pcs", "шт.", "ед."))
SPECIFIC_FUEL = Units(
    Unit("g/kWh", "г/кВт·ч", "г/кВт·час|гр/кВт·ч"),
    Unit("kg/kWh", "кг/кВт·ч", "", "1000"),
    Unit("g/hph", "г/л.с.·ч", "г/л.с.·час|г/э.л.с.·ч", per=METRIC_HORSEPOWER_KW),
)
DENSITY = Units(
    Unit("kg/l", "кг/л", "г/см3|т/м3|кг/дм3|г/мл|g/cm3|g/ml"),
    Unit("kg/m3", "кг/м3", "г/л|g/l", "0.001"),
)
HOURS = Units(
    Unit("h", "ч", _yearly("ч|час|часов|часы|часах|м/ч|мото-ч|моточасов|h|hrs|hours")),
    Unit("min", "мин", "минут|minutes", per="60"),
)
DAILY_HOURS = Units(Unit("h", "ч", "час|часов|ч/сут|час/сут|ч/сутки|h/day|hours"))
MINUTES = Units(Unit("min", "мин", "минут|minutes"), Unit("h", "ч", "час", "60"))
TEMPERATURE = Units(Unit("°C", "°C", "град|град. C|deg C|oC|0C"))
FLOW = Units(
    Unit("m3/s", "м3/с"), Unit("m3/min", "м3/мин", per="60"), Unit("m3/h", "м3/ч", per="3600")
)
ANGLE = Units(Unit("deg", "град", "градусов|degrees"))
PERCENT = Units(Unit("%", "%"))
