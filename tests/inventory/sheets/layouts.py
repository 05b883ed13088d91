"""Writes a known fleet as some plant might lay it out."""

from dataclasses import dataclass, replace
from decimal import Decimal

from .tables import Table

MONTHS = [
    "январь",
    "февраль",
    "март",
    "апрель",
    "май",
    "июнь",
    "июль",
    "август",
    "сентябрь",
    "октябрь",
    "ноябрь",
    "декабрь",
]
QUARTERS = [(f"{n} квартал", 3 * q, 3 * q + 3) for q, n in enumerate(("I", "II", "III", "IV"))]
# An upper heading, and the columns under it. None holds a figure of ours.
DECOYS = [
    ("Масло", ["Сорт", "Расход, кг"]),
    ("Антифриз", ["Долив, л", "Расход, л"]),
    ("Габариты", ["Длина, мм", "Высота, мм"]),
    ("Генератор", ["Напряжение, В", "Номинальная мощность, кВт"]),
    ("План", ["Выработка, МВт·ч", "Расход топлива, т"]),
    ("Ресурс, ч", ["Текущий ремонт", "Капитальный ремонт"]),
    ("Склад", ["Остаток топлива, т", "Приход, т"]),
]
# The same, in words that no list has.
STRANGE_DECOYS = [
    ("Подогреватель", ["Мощность, кВт", "Расход топлива, т"]),
    ("Соседний посёлок", ["Жителей", "Расход, т"]),
    ("Радиатор", ["Диаметр, мм", "Высота, м"]),
]
TRAPS = ("count", "station", "bare-total", "boiler", "strange", "one-month", "restart")


@dataclass(frozen=True)
class Engine:
    number: str
    power_kw: int
    monthly_kg: tuple
    name: str = "АД"
    count: int = 1


def random_fleet(rng):
    prefix = rng.choice(["", "", "ДГ-"])
    return [
        Engine(
            f"{prefix}{number}",
            rng.choice([16, 30, 60, 100, 200, 315, 630]),
            tuple(rng.randrange(10, 9000, 10) for _ in MONTHS),
        )
        for number in range(1, rng.randint(2, 6) + 1)
    ]


def summed(engines, **labels):
    monthly = tuple(map(sum, zip(*(e.monthly_kg for e in engines), strict=True)))
    return Engine(power_kw=sum(e.power_kw for e in engines), monthly_kg=monthly, **labels)


def with_trap(fleet, trap, rng):
    """The rows to write, and the engines that they truly stand for."""
    first, rest = fleet[0], fleet[1:]
    if trap == "count":
        several = rng.choice([{"count": 3}, {"name": "АД (3 шт.)"}, {"name": "3×АД"}])
        return [replace(first, **several), *rest], [first, first, *fleet]
    if trap == "station":
        return [summed(fleet, number="10", name="ДЭС с. Ольховое"), *fleet], fleet
    if trap == "bare-total":
        return [*fleet, summed(fleet, number="99", name="")], fleet
    if trap == "boiler":
        return [*fleet, replace(first, number="50", name="Котёл на угле")], fleet
    if trap == "restart":
        return [*fleet, replace(first, name="АД в другом посёлке")], [*fleet, first]
    if trap == "one-month":
        return fleet, [replace(e, monthly_kg=e.monthly_kg[2:3]) for e in fleet]
    return fleet, fleet


def write(fleet, trap, rng):
    """The table, and each engine's number, kW, tonnes in 2025 and months covered."""
    listed, truth = with_trap(fleet, trap, rng)
    fuel_unit, kg = rng.choice([("т", 1000), ("кг", 1), ("тонн", 1000), ("тыс. т", 10**6)])
    power_unit, kw = rng.choice([("кВт", 1), ("кВт", 1), ("МВт", 1000)])
    fuel = rng.choice(
        ["Расход топлива", "Расход ДТ", "Израсходовано топлива", "Фактический расход топлива"]
    )
    power = rng.choice(["Мощность", "Номинальная мощность", "Мощность двигателя"])
    spans = rng.choice([[("", 0, 12)], QUARTERS, [(m, n, n + 1) for n, m in enumerate(MONTHS)]])
    spans = [("", 2, 3)] if trap == "one-month" else spans
    is_down = len(spans) > 1 and rng.random() < 0.4
    year_in = rng.choice(["title", "heading", "column"])
    fuel += " за 2025 год" * (year_in == "heading") + f", {fuel_unit}"

    def amount(first, last):
        return lambda engine, span: sum(engine.monthly_kg[first:last]) / kg

    # Each group is an upper heading, if it has one, and its columns.
    groups = [
        ("", [("Наименование", lambda engine, span: engine.name)]),
        ("", [(f"{power}, {power_unit}", lambda engine, span: engine.power_kw / kw)]),
    ]
    if is_down:
        groups.append(("", [(rng.choice(["Период", "Месяц"]), lambda engine, span: span[0])]))
        groups.append(("", [(fuel, lambda engine, span: amount(*span[1:])(engine, span))]))
    elif len(spans) > 1:
        columns = [(name, amount(first, last)) for name, first, last in spans]
        groups.append((fuel, columns + [("Итого", amount(0, 12))] * rng.randint(0, 1)))
    else:
        groups.append(("", [(fuel, amount(*spans[0][1:]))]))
    if year_in == "column":
        groups.append(("", [("Год", lambda engine, span: 2025 if engine.number else "")]))
    if any(engine.count > 1 for engine in listed) or rng.random() < 0.2:
        groups.append(("", [("Кол-во, шт.", lambda engine, span: engine.count)]))
    decoys = rng.sample(DECOYS, rng.randint(0, 2)) + [rng.choice(STRANGE_DECOYS)] * (
        trap == "strange"
    )
    for upper, lower in decoys:
        value = rng.randint(11, 900)
        groups.append((upper, [(name, lambda engine, span, v=value: v) for name in lower]))
    rng.shuffle(groups)
    groups.insert(
        0, ("", [(rng.choice(["№", "№ ИВ", "Ст. №"]), lambda engine, span: engine.number)])
    )

    table = Table(
        [[text] for text in rng.sample(["ООО «Пример»", "Приложение 2"], rng.randint(0, 2))]
    )
    if trap == "one-month":
        table.rows.append(
            [rng.choice(["Ведомость за март 2025 г.", "Отчёт с 01.03.2025 по 31.03.2025"])]
        )
    elif year_in == "title":
        table.rows.append([rng.choice(["Ведомость за 2025 год", "Расход по ДЭС за 2025г."])])
    table.rows += [[""]] * rng.randint(0, 1)
    add_headings(table, groups)
    readers = [read for _, columns in groups for _, read in columns]
    if rng.random() < 0.3:
        table.rows.append(list(range(1, len(readers) + 1)))
    for engine in listed:
        table.rows += [
            [read(engine, span) for read in readers] for span in spans[: 12 if is_down else 1]
        ]
    if rng.random() < 0.5:
        total = summed(fleet, number="", name=rng.choice(["Итого", "ВСЕГО:"]))
        table.rows.append([read(total, ("", 0, 12)) for read in readers])
    return table, [
        (e.number, e.power_kw, Decimal(sum(e.monthly_kg)) / 1000, len(e.monthly_kg)) for e in truth
    ]


def add_headings(table, groups):
    top, upper, lower = len(table.rows), [], []
    has_two_rows = any(name for name, _ in groups)
    for name, columns in groups:
        left = len(upper)
        upper += [name, *[""] * (len(columns) - 1)] if name else [columns[0][0]]
        lower += [heading for heading, _ in columns] if name else [""]
        if has_two_rows:
            table.merges.append((top, left, top + (not name), len(upper) - 1))
    table.rows += [upper, lower] if has_two_rows else [upper]
