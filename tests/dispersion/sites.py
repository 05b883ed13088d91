"""Small sites for the dispersion, and a plain second implementation to hold it against."""

import itertools
import math
from dataclasses import replace
from decimal import Decimal

import numpy as np

from calculations import dispersion
from calculations.method.plant import (
    BackgroundData,
    ClimateData,
    OtherSourceData,
    ReceptorData,
    RunGroupData,
    SourceEmissionData,
)
from tests.building import decimals, engine, result_of, stack


def climate(**values):
    usual = {"a": 200, "summer_c": 25, "winter_c": -20, "wind_max_m_s": 7}
    return ClimateData(**decimals(usual | values))


def point(x, y=0, kind="housing", number=None):
    return ReceptorData(number=number or f"{x};{y}", kind=kind, **decimals({"x_m": x, "y_m": y}))


def background(code, mg_m3=None, **more):
    return BackgroundData(substance=code, **decimals({"mg_m3": mg_m3} | more))


def source(g_s, number="0001", t_yr=0, **values):
    """The hot stack of tests/data/dispersion/one-source.json, with these g/s by substance."""
    outlet = {"diameter_m": 0.2, "flow_m3_s": 30 * math.pi * 0.01, "temp_c": 450}
    usual = {"kind": "organised", "height_m": 5, "x_m": 0, "y_m": 0}
    usual |= outlet if values.get("kind", "organised") == "organised" else {}
    emissions = tuple(
        SourceEmissionData(**decimals({"year": 2025, "substance": c, "g_s": g, "t_yr": t_yr}))
        for c, g in g_s.items()
    )
    return OtherSourceData(number=number, name="-", emissions=emissions, **decimals(usual | values))


def case_of(reference, *sources, points=(), engines=(), speeds=None, **plant):
    plant.setdefault("climate", climate())
    result = result_of(reference, *engines, other_sources=sources, receptors=tuple(points), **plant)
    return dispersion.prepare(result, speeds)


def assessed(reference, *sources, **more):
    return dispersion.assess(case_of(reference, *sources, **more))


def index_of(assessment, key):
    return [check.key for check in assessment.checks].index(key)


def reading(assessment, key, point=0):
    return assessment.readings(index_of(assessment, key), [point])[0]


def own(assessment, key):
    return assessment.own[index_of(assessment, key)]


def random_site(seed):
    """Keywords for `case_of`: unlike diesels with a stack each, most of them in run groups."""
    random = np.random.default_rng(seed)
    count, size_m = int(random.integers(2, 8)), float(random.choice([15, 120, 500]))
    engines, stacks = [], []
    for index in range(count):
        power_kw, number = round(math.exp(random.uniform(3.5, 7.5))), f"{index + 1:04}"
        engines.append(
            engine(
                number=str(index),
                stack=number,
                rated_power_kw=power_kw,
                group=str(random.choice(list("АБВГ"))),
                foreign_reduction=bool(random.integers(2)),
                run_group=str(random.choice(["", "a", "a", "b"])),
            )
        )
        x, y = random.uniform(0, size_m, 2).round(1).tolist()
        diameter_m = round(math.sqrt(power_kw * 0.0046 / random.uniform(15, 110)), 3)
        height_m = round(random.uniform(1.5, 20), 1)
        stacks.append(stack(number, height_m=height_m, diameter_m=diameter_m, x_m=x, y_m=y))
    places = np.exp(random.uniform(1.5, 8.5, 5) + 1j * random.uniform(0, 7, 5)) + size_m * (
        0.5 + 0.5j
    )
    return {
        "engines": engines,
        "stacks": tuple(stacks),
        "run_groups": tuple(
            RunGroupData(name=name, running_at_once=int(random.integers(1, 3))) for name in "ab"
        ),
        "points": [point(round(z.real, 1), round(z.imag, 1)) for z in places.tolist()],
        "climate": climate(wind_max_m_s=int(random.choice([6, 9, 14]))),
    }


def moved(record, degrees, east, north):
    place = complex(record.x_m, record.y_m) * np.exp(1j * math.radians(degrees)).item()
    return replace(record, x_m=Decimal(place.real + east), y_m=Decimal(place.imag + north))


def one_gram(cm, xm, um, height, x, y, u, f=1):
    """Formulas (21)–(29), as they are written."""
    k = u / um
    r = np.where(k <= 1, 0.67 * k + 1.67 * k**2 - 1.34 * k**3, 3 * k / (2 * k**2 - k + 2))
    p = np.where(k <= 0.25, 3, np.where(k <= 1, 8.43 * (1 - k) ** 5 + 1, 0.32 * k + 0.68))
    downwind, x = x > 0, np.maximum(x, 1e-9)
    t = x / (p * xm)
    near = 3 * t**4 - 8 * t**3 + 6 * t**2
    if height < 10:
        near = 0.125 * (10 - height) + 0.125 * (height - 2) * near
    far = t / (3.556 * t**2 - 35.2 * t + 120) if f <= 1.5 else 1 / (0.1 * t**2 + 2.456 * t - 17.8)
    furthest = (144.3 if f <= 1.5 else 37.76) * t ** (-7 / 3)
    s1 = np.select([t <= 1, t <= 8, t <= 100], [near, 1.13 / (0.13 * t**2 + 1), far], furthest)
    q = np.minimum(u, 5) * (y / x) ** 2
    return downwind * cm * r * s1 / (1 + 5 * q + 12.8 * q**2 + 17 * q**3 + 45.1 * q**4) ** 2


def brute_force(case, place):
    """By check: every degree, 41 speeds, both seasons and every allowed choice of engines."""
    speeds = np.geomspace(0.5, float(case.climate.wind_max_m_s), 41)[:, None]
    angle = np.radians(np.arange(360))
    fields, groups = {}, {}
    for each in case.sources:
        east, north = place[0] - float(each.x_m), place[1] - float(each.y_m)
        x, y = (
            east * np.sin(angle) + north * np.cos(angle),
            east * np.cos(angle) - north * np.sin(angle),
        )
        fields[each.number] = np.ravel(
            [
                one_gram(p.cm_per_g_s, p.xm_m(), p.um_m_s, p.height_m, x, y, speeds)
                for p in case.plumes(each).values()
            ]
        )
        groups.setdefault(each.engines[0].engine.run_group, []).append(each)
    at_once = {group.name: group.running_at_once for group in case.result.plant.run_groups}
    choices = [
        list(itertools.combinations(members, min(at_once.get(name, 99), len(members))))
        for name, members in groups.items()
    ]
    checks, highest = [check for check in case.checks if not check.annual], []
    for choice in itertools.product(*choices):
        running = [each for members in choice for each in members]
        weights = [
            [
                float(
                    sum(s.substances[c].g_s / pdk for c, pdk in check.limits_mg_m3.items())
                    / check.divisor
                )
                for s in running
            ]
            for check in checks
        ]
        highest.append((np.array(weights) @ [fields[s.number] for s in running]).max(axis=1))
    return np.max(highest, axis=0)
