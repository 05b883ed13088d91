"""Invented plants of any size, the same on every run.

As a site file: python -m benchmarks.plants ENGINES OUT
"""

import os
import random
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

import django

from calculations.method.plant import (
    EngineData,
    OrganisationData,
    Plant,
    RunGroupData,
    SiteData,
    StackData,
    YearData,
)

LAST_YEAR = 2025
_ENGINES_IN_WORKSHOP = 10
# Model, kW, rpm, cylinders and the stack's diameter in metres.
_MODELS = (
    ("АД-30", 30, 1500, 4, "0.08"),
    ("АД-100", 100, 1500, 6, "0.15"),
    ("АД-200", 200, 1500, 8, "0.2"),
    ("ДГ-500", 500, 1500, 12, "0.3"),
    ("ДГ-1000", 1000, 750, 8, "0.45"),
)


def invented_plant(engines: int, years: int = 1) -> Plant:
    """Each engine has a stack of its own and fuel for `years` years up to `LAST_YEAR`."""
    rng = random.Random(1)
    made = tuple(_engine(index, years, rng) for index in range(engines))
    run_groups = sorted({engine.run_group for engine in made} - {""})
    return Plant(
        organisation=OrganisationData(
            name="Общество с ограниченной ответственностью «Пример»",
            short_name="ООО «Пример»",
            inn="0000000018",
            kpp="000001001",
            ogrn="1000000000000",
            okpo="00000000",
            okved="35.11",
            address="г. Примерск, ул. Условная, д. 1",
            head_position="Генеральный директор",
            head_name="И. О. Фамилия",
        ),
        site=SiteData(
            name="Дизельная электростанция",
            code="00-0000-000000-П",
            category="III",
            address="г. Примерск, ул. Условная, д. 2",
            town="Примерск",
            oktmo="00000000",
            activity="Выработка электроэнергии дизельными установками.",
            surroundings="Вокруг площадки расположена промышленная застройка.",
            protection_zone="300 м от границы площадки.",
            responsible="Инженер-эколог И. О. Фамилия",
            preparers="Инженер-эколог И. О. Фамилия",
        ),
        stacks=tuple(_stack(index) for index in range(engines)),
        run_groups=tuple(RunGroupData(name=name, running_at_once=1) for name in run_groups),
        engines=made,
    )


def _stack(index: int) -> StackData:
    return StackData(
        number=f"{index + 1:04d}",
        name="Выхлопная труба",
        height_m=Decimal(6 + index % 5),
        diameter_m=Decimal(_MODELS[index % len(_MODELS)][4]),
        x_m=Decimal(40 * (index % 12)),
        y_m=Decimal(25 * (index // 12)),
    )


def _engine(index: int, years: int, rng: random.Random) -> EngineData:
    model, power_kw, speed_rpm, cylinders, _ = _MODELS[index % len(_MODELS)]
    workshop, place = divmod(index, _ENGINES_IN_WORKSHOP)
    foreign = index % 4 == 3
    return EngineData(
        number=str(index + 1),
        name=f"ДГУ {index + 1}",
        model=model,
        workshop_number=str(workshop + 1),
        workshop=f"Энергоблок {workshop + 1}",
        stack=f"{index + 1:04d}",
        rated_power_kw=Decimal(power_kw),
        speed_rpm=Decimal(speed_rpm),
        cylinders=cylinders,
        foreign_reduction=foreign,
        foreign_basis="Сертификат изготовителя" if foreign else "",
        specific_fuel_g_kwh=Decimal(rng.randint(200, 240)),
        exhaust_temp_c=Decimal(rng.randrange(380, 460, 10)),
        run_group=f"Резерв {workshop + 1}" if place < 2 else "",
        overhauls=(date(LAST_YEAR - index % 3, 6, 1),) if index % 7 == 6 else (),
        years=tuple(_year(LAST_YEAR - ago, power_kw, rng) for ago in reversed(range(years))),
    )


def _year(year: int, power_kw: int, rng: random.Random) -> YearData:
    hours = rng.randint(100, 4000)
    fuel_kg = hours * power_kw * rng.randint(80, 160) // 1000
    return YearData(
        year=year, fuel=Decimal(fuel_kg) / 1000, hours=Decimal(hours), hours_per_day=Decimal(12)
    )


def _write_site_file(engines: str, path: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "inventory.config.settings")
    django.setup()
    from inventory.exchange.site_file import SiteFile, write_site_file

    Path(path).write_bytes(write_site_file(SiteFile(invented_plant(int(engines)))))


if __name__ == "__main__":
    _write_site_file(*sys.argv[1:])
