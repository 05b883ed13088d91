"""The columns of the fleet spreadsheet, in the order of the template.

Headings are data, not translations: a file in either language is read whatever the interface's.
"""

from dataclasses import dataclass
from functools import cached_property

from django.db import models

from calculations.fields import CalendarDayField, CountField, LineField, QuantityField
from calculations.method.plant import EngineData, RunGroupData, StackData, YearData
from calculations.numbers import in_russian

from ...models import Overhaul
from ...records import own_fields
from . import units
from .units import Units


class _OfRow:
    """In place of a record, for a column that says what its row is about."""


@dataclass(frozen=True)
class Column:
    key: str
    russian: str
    english: str
    synonyms: str = ""  # separated by "|"; one that starts with "?" yields to any other
    units: Units = units.NONE
    record: type = EngineData
    field_name: str = ""  # if not the key

    @cached_property
    def name(self) -> str:
        """Of the field in its record."""
        return self.field_name or self.key

    @cached_property
    def field(self) -> models.Field:
        if self.record is _OfRow:
            return LineField(max_length=500)
        if self.key == "overhauls":
            return Overhaul._meta.get_field("date")
        return own_fields(self.record)[self.name]

    @cached_property
    def is_number(self) -> bool:
        return isinstance(self.field, QuantityField | CountField)

    @cached_property
    def is_date(self) -> bool:
        return isinstance(self.field, CalendarDayField)

    @cached_property
    def is_yearly(self) -> bool:
        """Whether a sheet may have one such column for each year."""
        return self.record is YearData and self.key != "year"

    @property
    def title(self) -> str:
        return self.russian if in_russian() else self.english

    @property
    def heading(self) -> str:
        if self.units in (units.NONE, units.COUNT):
            return self.title
        return f"{self.title}, {self.units.all[0].label}"


_ALL = (
    Column(
        "number",
        "Номер ИВ",
        "Engine number",
        "ИВ|номер источника выделения|номер ДГУ|номер ДЭС|номер двигателя|номер установки"
        "|номер агрегата|engine no|engine номер|engine id|unit number|?номер|?no|?id|?engine"
        "|?инв номер|?инвентарный номер|?станционный номер|?ст номер|?номер п/п|?п/п|?N п/п"
        "|?позиция"
        "|?поз|?generator id|?unit id|?unit no",
    ),
    Column(
        "name",
        "Наименование",
        "Name",
        "название|наименование ИВ|наименование источника выделения|наименование оборудования"
        "|?оборудование|?агрегат|?установка|?description",
    ),
    Column(
        "model",
        "Модель двигателя",
        "Engine model",
        "модель|марка|марка модель|тип марка|?тип|make|model",
    ),
    Column("use", "Назначение установки", "Use", "engine use"),
    Column("workshop_number", "Номер цеха", "Workshop number", "workshop no"),
    Column("workshop", "Цех", "Workshop", "наименование цеха|?подразделение|?место установки|shop"),
    Column("section_number", "Номер участка", "Section number", "section no"),
    Column("section", "Участок", "Section", "наименование участка"),
    Column(
        "stack",
        "Номер ИЗАВ",
        "Stack number",
        "ИЗАВ|ИЗА|номер ИЗА|номер трубы|номер источника выброса|номер источника выбросов"
        "|номер источника загрязнения|номер ист выброса|stack no|stack номер",
    ),
    Column(
        "rated_power_kw",
        "Номинальная мощность",
        "Rated power",
        "ном мощность|номин мощность|паспортная мощность|мощность по паспорту|Nном|Pном"
        "|nominal power|единичная мощность|nameplate capacity|Pуст|Nуст|?capacity"
        "|?мощность|?установленная мощность|?power",
        units.POWER,
    ),
    Column(
        "operating_power_kw",
        "Эксплуатационная мощность",
        "Operating power",
        "экспл мощность|рабочая мощность|Pэ|Nэ|operational power",
        units.POWER,
    ),
    Column(
        "speed_rpm",
        "Частота вращения",
        "Speed",
        "обороты|число оборотов|номинальная частота вращения|частота вращения вала"
        "|частота вращения коленчатого вала|скорость вращения|частота вращ|ном обороты"
        "|номинальные обороты|об/мин|rated speed|rpm",
        units.SPEED,
    ),
    Column(
        "cylinders",
        "Число цилиндров",
        "Cylinders",
        "количество цилиндров|колво цилиндров|цилиндры|цилиндров|number of cylinders"
        "|колво цил|число цил|цил|no of cylinders|cylinder count",
        units.COUNT,
    ),
    Column("group", "Группа", "Group", "группа по ГОСТ|группа по мощности"),
    Column("group_reason", "Обоснование группы", "Reason for the group", "group reason"),
    Column(
        "foreign_reduction",
        "Зарубежного производства",
        "Foreign reduction",
        "импорт|импортный|импортная|импортное|зарубежный|зарубежная|зарубежное производство"
        "|иностранного производства|импортного производства|foreign|imported|foreign made",
    ),
    Column("foreign_basis", "Основание для снижения", "Basis for the foreign reduction"),
    Column(
        "overhauls",
        "Дата капремонта",
        "Overhaul date",
        "даты капремонта|даты капремонтов|дата капитального ремонта|капремонт|дата КР"
        "|капитальный ремонт|дата первого капремонта|дата последнего капремонта"
        "|год капремонта|год капитального ремонта|год КР|последний капремонт"
        "|overhaul|overhaul dates|date of overhaul|major overhaul|major overhaul date",
    ),
    Column(
        "specific_fuel_g_kwh",
        "Удельный расход топлива",
        "Specific fuel consumption",
        "удельный расход|уд расход топлива|уд расход|specific fuel|SFC|BSFC",
        units.SPECIFIC_FUEL,
    ),
    Column(
        "exhaust_temp_c",
        "Температура отработавших газов",
        "Exhaust temperature",
        "температура ОГ|температура ГВС|температура газов|температура выхлопа"
        "|температура выхлопных газов|exhaust temp",
        units.TEMPERATURE,
    ),
    Column(
        "exhaust_flow_m3_s",
        "Расход отработавших газов",
        "Exhaust flow",
        "расход ОГ|расход ГВС|объем ГВС|объемный расход ГВС|расход выхлопных газов",
        units.FLOW,
    ),
    Column("run_group", "Группа одновременности", "Run group", "группа одновременной работы"),
    Column(
        "running_at_once", "Работают одновременно", "Running at once", "", units.COUNT, RunGroupData
    ),
    Column("longest_run_min", "Наибольшая длительность пуска", "Longest run", "", units.MINUTES),
    Column(
        "commissioned",
        "Дата ввода в эксплуатацию",
        "Commissioned on",
        "дата ввода|ввод в эксплуатацию|дата ввода в экспл|ввод в экспл|commissioning date",
    ),
    Column(
        "retired",
        "Дата вывода из эксплуатации",
        "Retired on",
        "дата вывода|вывод из эксплуатации|дата списания|дата вывода из экспл|retirement date",
    ),
    Column("brought_from", "Откуда поступил", "Brought from"),
    Column("stack_name", "Наименование ИЗАВ", "Stack name", "", units.NONE, StackData, "name"),
    Column(
        "height_m",
        "Высота трубы",
        "Stack height",
        "высота ИЗАВ|высота источника|высота выхлопной трубы|высота выхлопа|труба H|H трубы"
        "|выхлопная труба H|дымовая труба H|?высота|?height",
        units.LENGTH,
        StackData,
    ),
    Column(
        "diameter_m",
        "Диаметр трубы",
        "Stack diameter",
        "диаметр устья|диаметр ИЗАВ|диаметр выхлопной трубы|диаметр выхлопа|труба D|D трубы"
        "|выхлопная труба D|дымовая труба D|выхлопная труба Ду|?Ду|?диаметр|?diameter",
        units.DIAMETER,
        StackData,
    ),
    Column("mouth_length_m", "Длина устья", "Outlet length", "", units.DIAMETER, StackData),
    Column("mouth_width_m", "Ширина устья", "Outlet width", "", units.DIAMETER, StackData),
    Column("tilt_deg", "Угол наклона устья", "Outlet tilt", "", units.ANGLE, StackData),
    Column("azimuth_deg", "Азимут устья", "Outlet azimuth", "", units.ANGLE, StackData),
    Column("x_m", "Координата X", "X", "X coordinate", units.LENGTH, StackData),
    Column("y_m", "Координата Y", "Y", "Y coordinate", units.LENGTH, StackData),
    Column("year", "Год", "Year", "отчетный год|reporting year", record=YearData),
    Column(
        "fuel",
        "Расход топлива",
        "Fuel",
        "годовой расход топлива|расход топлива за год|фактический расход топлива|расход ДТ"
        "|расход дизтоплива|расход дизельного топлива|потребление топлива|израсходовано топлива"
        "|?годовой расход|?расход|?топливо|fuel used|fuel use|fuel consumption|annual fuel"
        "|annual fuel consumption|diesel used|списано топлива|списано ДТ|израсходовано ДТ"
        "|потребление ДТ|?ДТ|?дизтопливо|?израсходовано|?consumption",
        units.FUEL,
        YearData,
    ),
    Column(
        "fuel_unit",
        "Единица расхода топлива",
        "Fuel unit",
        "?ед изм|?единица измерения|?единица|?unit",
        record=YearData,
    ),
    Column(
        "density_kg_l",
        "Плотность топлива",
        "Fuel density",
        "плотность|плотность ДТ|density",
        units.DENSITY,
        YearData,
    ),
    Column(
        "fuel_before_overhaul",
        "Расход топлива до капремонта",
        "Fuel before overhaul",
        "расход до капремонта|fuel before the overhaul",
        units.FUEL,
        YearData,
    ),
    Column(
        "hours",
        "Время работы",
        "Hours",
        "часы работы|время работы в год|время работы за год|годовая наработка|наработка за год"
        "|число часов работы|?наработка|?отработано|?продолжительность|?duration|?моточасы"
        "|?часы|running hours|operating hours|hours run",
        units.HOURS,
        YearData,
    ),
    Column(
        "hours_per_day",
        "Время работы в сутки",
        "Hours a day",
        "часов в сутки|часы работы в сутки|время работы ч/сут|hours per day",
        units.DAILY_HOURS,
        YearData,
    ),
    Column(
        "cleaning_coverage_pct",
        "Обеспеченность газоочисткой",
        "Time with gas cleaning",
        "коэффициент обеспеченности газоочисткой|cleaning coverage",
        units.PERCENT,
        YearData,
    ),
)
COLUMNS = {column.key: column for column in _ALL}
_OF_ROW = (
    Column(
        "site",
        "Площадка",
        "Site",
        "промплощадка|наименование площадки|код площадки|объект ОНВ|объект НВОС"
        "|site name|?объект|?наименование объекта|?населенный пункт|?поселок|?станция"
        "|?филиал|?местонахождение|?plant|?plant name|?station|?facility|?location",
        record=_OfRow,
    ),
    Column(
        "site_code",
        "Код объекта ОНВ",
        "Site code",
        "код объекта|код ОНВ|код объекта НВОС|код НВОС",
        record=_OfRow,
    ),
    Column(
        "category",
        "Категория объекта ОНВ",
        "Site category",
        # «Категория» alone is as often that of the power supply.
        "категория НВОС|категория ОНВ|категория объекта НВОС|категория объекта",
        record=_OfRow,
    ),
    Column("oktmo", "ОКТМО", "OKTMO", "код ОКТМО|ОКТМО объекта", record=_OfRow),
    Column("month", "Месяц", "Month", "отчетный месяц|номер месяца|мес", record=_OfRow),
    Column("quarter", "Квартал", "Quarter", "отчетный квартал|номер квартала", record=_OfRow),
    Column(
        "date",
        "Дата или период",
        "Date or period",
        "период|отчетный период|дата|дата пуска|дата запуска|дата работы|дата заправки"
        "|дата записи|день"
        "|period|date|run date|date of run",
        record=_OfRow,
    ),
    Column(
        "count",
        "Количество двигателей",
        "Number of engines",
        "количество|кол-во|к-во|число агрегатов|число установок|число ДГУ|quantity|qty|count"
        "|number of units|единиц|шт|штук|?число",
        units.COUNT,
        _OfRow,
    ),
    Column(
        "fuel_kind",
        "Вид топлива",
        "Fuel type",
        "тип топлива|марка топлива|род топлива|вид ГСМ|наименование топлива|основное топливо"
        "|energy source|primary fuel|kind of fuel",
        record=_OfRow,
    ),
)
# What a sheet's column can be taken as.
_MEANINGS = COLUMNS | {column.key: column for column in _OF_ROW}
COLUMN_OF = {(column.record, column.name): column for column in _ALL}
