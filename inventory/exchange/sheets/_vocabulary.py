"""The words that may stand in a heading beside a column's name, and what each does to it.

No list needs to be complete: a word that is in none makes the column a question.
"""

import re
from functools import lru_cache

from .spelling import words

_ENDING = re.compile(
    "(?<=...)(?:ого|его|ому|ами|ями|ыми|ими|ая|яя|ое|ее|ый|ий|ой|ые|ие|ых|их|ую|ом|ем|ым|ов|ев|ей|ам|ах"
    "|ия|ию|ии|ья|[аяоеыиуюьs])$"
)


@lru_cache(maxsize=20_000)
def stem(word: str) -> str:
    return _ENDING.sub("", word, count=1)


def stems(text: str) -> frozenset[str]:
    return frozenset(map(stem, words(text)))


ENGINE = stems("двигатель двиг дв дизель ДВС единичная одного единицы engine механическая")
SET = stems("ДГУ ДЭС ДГ ДГА СДУ установка агрегат электроагрегат электростанция genset set unit")
GENERATOR = stems("генератор электрическая эл альтернатор generator alternator electrical electric")
FACT = stems("факт фактический фактически отчет отчетный actual fact")
PLAN = stems(
    "план плановый планируемый прогноз прогнозный лимит норма нормативный потребность заявка "
    "ожидаемый бюджет plan planned forecast budget target norm"
)
# These change nothing, whichever column they head.
NEUTRAL = (
    ENGINE
    | SET
    | stems(
        "в по на о об для и of the in for дизельный диз diesel данные сведения параметры "
        "характеристики технические основные паспортные паспорт показатели оборудование "
        "источник выделения ИВ значение data details parameters specifications technical general"
    )
)
_OF_YEAR = "за год годовой всего итого итог сумма период total annual year yearly"
_OF_STACK = "труба выхлопная дымовая выброса выхлоп ИЗАВ ИЗА устье stack exhaust pipe chimney"
_OF_GAS = "ГВС ОГ газы газовоздушной смеси отработавших выхлопных выходе gas " + _OF_STACK
_OF_POWER = "номинальная ном установленная уст N P Ne Pe rated nameplate installed"
ALLOWED = {
    key: stems(text)
    for key, text in {
        "number": "станционный ст порядковый",
        "name": "тип марка модель",
        "model": "тип марка модель",
        "stack": "загрязнения атмосферы атмосферного воздуха " + _OF_STACK,
        "rated_power_kw": _OF_POWER,
        "speed_rpm": "номинальная ном вала коленвала коленчатого n rated",
        "overhauls": "дата даты последний первый проведения проведен date last",
        "specific_fuel_g_kwh": "топливо ДТ норма номинальный fuel",
        "exhaust_temp_c": _OF_GAS,
        "exhaust_flow_m3_s": "объемный " + _OF_GAS,
        "height_m": "H " + _OF_STACK,
        "diameter_m": "D Ду внутренний " + _OF_STACK,
        "fuel": "топливо ДТ ГСМ дизтопливо расход израсходовано списано потребление количество "
        f"кол во объем масса fuel used consumed общий суммарный {_OF_YEAR}",
        "hours": f"время работы наработка количество кол во {_OF_YEAR}",
        "density_kg_l": "топливо ДТ fuel",
        "fuel_unit": "топливо ДТ расход fuel",
        "date": "и время пуска запуска and time",
        "count": "однотипных одинаковых установленных шт ед штук всего",
    }.items()
}
# What a plant also keeps in such tables, and is no figure of ours.
FOREIGN = stems(
    "масло масел моторное смазка смазочные антифриз тосол охлаждающей ОЖ вода воздух жидкость "
    "габариты габаритные длина ширина вес масса нагрузка газ бензин уголь мазут контейнер "
    "здание помещение цилиндра поршня "
    "ресурс межремонтный периодичность ТО стоимость цена затраты руб рублей остаток приход "
    "поступление получено запас бак резервуар емкость выработка отпуск электроэнергия напряжение "
    "ток коэффициент cos реактивная тепловая выпуска изготовления постройки производства "
    "телефон пусков запусков фаз тактов дней персонала экономия перерасход отклонение "
    "oil lube coolant water air dimensions length width weight cost price stock tank generation "
    "voltage factor reactive built manufacture phone starts phases"
)
# A line with one of these names the table, and no column of it.
OF_TITLE = stems(
    "ведомость перечень журнал список реестр таблица приложение справка форма утверждаю "
    "согласовано ООО АО ПАО МУП list report table log"
)
DIMENSIONS = stems("длина ширина length width")
# Pieces of units. One that is left over shows that the unit is not the column's.
OF_UNITS = stems(
    "тыс млн ч час сут сутки смену мин с км кВт МВт кВА МВА ква ва г гр кг т л м м3 мм у ут тут % "
    "Гкал ГДж гал барр K h hr day s kW kWh MWh kVA g kg gal gallons bbl lb ft F"
)
