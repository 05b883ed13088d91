"""The cases of tests/data/dispersion, and hand calculations of the branches that they lack."""

import io
import json
import math
from decimal import Decimal

import numpy as np
import pytest
from django.core.management import call_command

from calculations.dispersion._field import Field
from calculations.dispersion._model import Air, Emitter, LineUp, Model
from calculations.dispersion._plume import Outlet, plume
from tests.cases import DATA
from tests.dispersion.sites import case_of, one_gram, source

CASES = DATA / "dispersion"


def as_printed(text, rel=0.0):
    last_digit = 10.0 ** Decimal(text).as_tuple().exponent
    return pytest.approx(float(text), abs=last_digit / 2 + rel * float(text))


def outlet(height, diameter, velocity, delta_t):
    return Outlet(height, diameter, math.pi * diameter**2 / 4 * velocity, velocity, delta_t)


def on_axis(stack, settling, distances, speed):
    """mg/m³ from 1 g/s, under a west wind, with A = 200 and the air at 0 °C."""
    emitter, one = Emitter(0, stack, (0, 0), (0, 0), settling=settling), np.ones((1, 1))
    field = Field(Model(Air(200, 1, (0,), speed), (emitter,), (LineUp(one),), one, 2), ((1, 1),))
    points = np.array([(x, 0.0) for x in distances])
    return field.per_g_s(points, np.full(len(points), 270), np.ones(len(points), int))[0]


@pytest.mark.parametrize("case", json.loads((CASES / "one-source.json").read_bytes()))
def test_one_source(case):
    given, printed = case["inputs"], case["printed"]
    stack, settling = outlet(*(given[key] for key in ("H", "D", "w0", "dT"))), given.get("F", 1)
    found = plume(stack, 0, given["A"])
    # The textbooks round their intermediate steps.
    rel = 0 if "c_on_axis" in case else 0.003
    assert found.cm_mg_m3(given["M"], settling) == as_printed(printed["cm"], rel)
    assert found.xm_m(settling) == as_printed(printed["xm"], rel)
    assert found.um_m_s == as_printed(printed["um"], rel)
    for distance, speed, c in case.get("c_on_axis", ()):
        assert on_axis(stack, settling, [distance], speed)[0] == as_printed(c, 1e-5)


@pytest.mark.parametrize("name", ["ecolog-1", "ecolog-3"])
def test_the_command_gives_what_an_approved_program_printed(db, name):
    arguments = CASES / f"{name}.site.json", "--year=2025", "--json", "--speeds=9"
    call_command("disperse", *arguments, stdout=(output := io.StringIO()))
    found = {each["number"]: each["shares"] for each in json.loads(output.getvalue())["receptors"]}
    for number, shares in json.loads((CASES / f"{name}.expected.json").read_bytes()).items():
        for code, share in shares.items():
            assert found[number][code]["own"] == as_printed(share, 0.01), (number, code)


@pytest.mark.parametrize(
    ("stack", "cm", "xm", "um"),
    [
        # Cold, v′ = 1.3: n = 1.26008, V = 3.92699; 200·n·0.5/(8·V·10^(4/3)), d = 14.82.
        (outlet(10, 0.5, 20, 0), 0.18617, 148.2, 1.3),
        # Cold, v′ = 3.9: V = 11.781; 200·0.5/(8·V·10^(4/3)), d = 16·√3.9.
        (outlet(10, 0.5, 60, 0), 0.049249, 315.97, 8.58),
        # Hot, vm = 0.216: f = 0.04, fe = 0.01406, m = 1.30901; 200·2.86·m/10^(7/3).
        (outlet(10, 0.2, 1, 50 / 4.25), 3.4754, 26.476, 0.5),
    ],
)
def test_branches_by_hand(stack, cm, xm, um):
    found = plume(stack, 0, 200)
    assert (found.cm_per_g_s, found.xm_m(), found.um_m_s) == pytest.approx((cm, xm, um), rel=2e-4)


@pytest.mark.parametrize("settling", [1, 3])
@pytest.mark.parametrize("height", [2, 6, 14])
def test_every_branch_of_the_profile_is_the_written_formula(settling, height):
    stack, distances = outlet(height, 0.2, 30, 425), np.geomspace(2, 90_000, 60)
    each = plume(stack, 0, 200)
    for speed in (0.6, 3, 9):
        figures = each.cm_mg_m3(1, settling), each.xm_m(settling), each.um_m_s, height
        expected = one_gram(*figures, distances, 0, speed, settling)
        found = on_axis(stack, settling, distances, speed)
        assert found == pytest.approx(expected, rel=1e-5, abs=1e-6 * expected.max() * (height > 10))


def summer_plume(reference, **values):
    case = case_of(reference, source({"0301": 1}, **values))
    return case.plumes(case.sources[0])["summer"], [each.code for each in case.findings]


def test_a_rectangular_mouth_acts_as_the_round_one_of_formula_32(reference):
    # 0.15 × 0.3 m gives D = 0.2 m, and 1.35 m³/s gives 30 m/s: the published stack.
    sides = {"diameter_m": None, "mouth_length_m": 0.3, "mouth_width_m": 0.15, "flow_m3_s": 1.35}
    found, _ = summer_plume(reference, **sides)
    assert (found.cm_per_g_s, found.xm_m()) == pytest.approx((0.5551741, 100.7197), rel=1e-6)


def test_a_tilted_outlet_keeps_its_heat_and_loses_its_jet(reference):
    # Level: f = 0, m = 1/0.67, vm = 2.8023; 200·m/(25·∛(0.94248·425)).
    level, codes = summer_plume(reference, tilt_deg=90)
    assert (level.cm_per_g_s, level.um_m_s) == pytest.approx((1.6198, 2.8023), rel=2e-4)
    assert codes == ["outlet-tilted"]
    assert summer_plume(reference, tilt_deg=150)[0] == level
    assert summer_plume(reference, tilt_deg=60)[0].v_prime == pytest.approx(1.3 * 15 * 0.2 / 5)
