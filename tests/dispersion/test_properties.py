"""What must hold on any site. The sites are random and seeded."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from calculations import dispersion
from calculations.dispersion import _processes
from calculations.dispersion._field import _sum_of_largest
from tests.cases import DATA
from tests.dispersion.sites import (
    assessed,
    brute_force,
    case_of,
    moved,
    own,
    point,
    random_site,
    source,
)


@pytest.mark.parametrize("seed", range(8))
def test_the_search_is_within_half_a_percent_of_brute_force(reference, seed):
    found = assessed(reference, **random_site(seed))
    expected = np.transpose([brute_force(found.case, each.place) for each in found.receptors])
    assert found.own[: len(expected)] == pytest.approx(expected, rel=0.005)


def test_the_search_agrees_with_trying_every_wind_on_many_more_points(reference):
    grid = dispersion.Grid(-700, -700, 900, 900, 200)
    for seed in range(8, 14):
        site = random_site(seed)
        searched, tried = (
            dispersion.grid_shares(case_of(reference, **site, speeds=speeds), grid, processes=1)
            for speeds in (None, 41)
        )
        assert np.allclose(searched, tried, rtol=0.005, atol=0)


@pytest.mark.parametrize("seed", range(6))
def test_turning_and_moving_the_site_changes_nothing(reference, seed):
    site, random = random_site(seed), np.random.default_rng(seed)
    move = random.uniform(0, 360), *random.uniform(-7e6, 7e6, 2).tolist()  # a national grid
    elsewhere = {
        key: tuple(moved(each, *move) for each in site[key]) for key in ("stacks", "points")
    }
    here, there = assessed(reference, **site), assessed(reference, **site | elsewhere)
    assert there.own == pytest.approx(here.own, rel=0.005)


@pytest.mark.parametrize("seed", range(4))
def test_shares_are_linear_in_the_emission(reference, seed):
    site, factor = random_site(seed), (0.05, 0.25, 0.5, 0.8)[seed]
    # A short run scales the g/s, and leaves the gas and the t/yr alone.
    short = [replace(e, longest_run_min=int(20 * factor)) for e in site["engines"]]
    whole, part = assessed(reference, **site), assessed(reference, **site | {"engines": short})
    once = whole.model.checks
    assert part.own[:once] == pytest.approx(whole.own[:once] * factor, rel=1e-5)


@pytest.mark.parametrize("width", [None, 30])
def test_a_line_or_an_area_is_the_mean_of_many_points(reference, width):
    points = [point(50, 22), point(130, 5), point(-300, 400), point(20, -60)]
    common = {"kind": "unorganised", "height_m": 3}
    shape = source({"2908": 1}, "6001", x2_m=100, y2_m=0, width_m=width, **common)
    ys = np.arange(-13.5, 15, 3).tolist() if width else [0]
    places = [(x, y) for x in np.arange(1.25, 100, 2.5).tolist() for y in ys]
    dots = [
        source({"2908": 1 / len(places)}, str(6001 + n), x_m=x, y_m=y, **common)
        for n, (x, y) in enumerate(places)
    ]
    expected = own(assessed(reference, *dots, points=points), "2908")
    assert own(assessed(reference, shape, points=points), "2908") == pytest.approx(
        expected, rel=0.005
    )


@pytest.mark.parametrize(("size", "count"), [(2, 1), (5, 2), (5, 4), (7, 4), (24, 11)])
def test_the_sum_of_the_largest(size, count):
    values = np.random.default_rng(size).random((size, 3, 9))
    expected = np.sort(values, axis=0)[-count:].sum(axis=0)
    assert _sum_of_largest(values, count) == pytest.approx(expected)


def test_helper_processes_give_the_same_grid_and_a_dead_one_loses_nothing(reference, monkeypatch):
    case, grid = case_of(reference, **random_site(3)), dispersion.Grid(-300, -200, 300, 250, 50)
    monkeypatch.setattr(_processes, "_MOST_POINTS_IN_A_PART", 40)
    progress = []
    alone = dispersion.grid_shares(case, grid, progress.append, processes=1)
    assert progress == [0.25, 0.5, 0.75, 1]

    with monkeypatch.context() as patch:
        patch.setattr(_processes, "shares_at", None)  # so the helpers must do it all
        assert np.allclose(dispersion.grid_shares(case, grid, processes=2), alone, rtol=1e-5)
    monkeypatch.setattr(_processes, "__name__", "no_such_module")
    assert (dispersion.grid_shares(case, grid, processes=2) == alone).all()


def test_the_package_loads_no_django_and_numpy_only_when_it_is_used():
    script = """
import sys
from calculations import dispersion
assert "numpy" not in sys.modules
assert all(getattr(dispersion, name) for name in dispersion.__all__)
assert "numpy" in sys.modules and "django" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=DATA.parents[1])
