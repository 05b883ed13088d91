"""Advice for the whole site: each way passes, a step short of it fails, and it can be entered."""

import json
from decimal import Decimal

import pytest
from django.utils import translation

from calculations import dispersion
from inventory.exchange.site_file import read_site_file
from inventory.exchange.storing import store_site
from inventory.reports._dispersion.document import dispersion_report
from inventory.snapshot import calculate_site
from tests.building import engine, stack
from tests.cases import case_document
from tests.dispersion.sites import assessed, background, point, random_site, source
from tests.inventory.reports.reading import prose
from tests.pages import main_of, text_of, url


def row_of_sets(reference, housing_m):
    numbers = [f"{n:04}" for n in range(1, 7)]
    return assessed(
        reference,
        engines=[engine(number=each, stack=each) for each in numbers],
        stacks=tuple(stack(each, height_m=4, x_m=0, y_m=int(each)) for each in numbers),
        points=[point(housing_m)],
    )


def passes(today, **trial):
    return dispersion.assess(dispersion.tried_case(today.case, dispersion.Trial(**trial))).passes


@pytest.mark.parametrize("seed", [0, 3, 8])
def test_one_height_and_one_set_of_cuts_do_for_every_check(reference, seed):
    today = assessed(reference, **random_site(seed), background=(background("0301", 0.06),))
    advice = dispersion.advise(today)
    heights = {each.number: advice.together.height_m for each in advice.together.sources}
    assert passes(today, heights_m=heights) and passes(today, cuts_pct=advice.cuts_pct)
    assert not passes(today, heights_m={n: m - Decimal("0.1") for n, m in heights.items()})
    assert not passes(today, cuts_pct={n: pct - 1 for n, pct in advice.cuts_pct.items()})


def test_a_group_is_cut_only_by_what_its_members_own_limits_leave(reference):
    unit = assessed(reference, source({"0301": 0.2}), points=[point(100)]).own.item(0)
    g_s = {"0301": 0.2 * 10 / unit, "0330": 0.5 * 1 / unit * 0.9}  # 10 and 0.9 of their limits
    cuts = dispersion.advise(assessed(reference, source(g_s), points=[point(100)])).cuts_pct
    left = 1.6 / (1 + 0.9)
    expected = {"NOx": 100 - 10 * left, "SO2": 100 - 100 * left}
    assert {name: float(pct) for name, pct in cuts.items()} == pytest.approx(expected, abs=0.15)


def test_fewer_at_once_are_as_many_as_pass_or_come_with_a_height(reference):
    far = row_of_sets(reference, 400)
    count = int(6 / far.own[0, 0])  # like sets that stand together add up
    assert 1 < count < 6 and dispersion.advise(far).fewer == dispersion.Fewer("", count)

    near = row_of_sets(reference, 60)
    fewer = dispersion.advise(near).fewer
    heights = {each.number: fewer.raising.height_m for each in fewer.raising.sources}
    assert passes(near, at_once={"": 1}, heights_m=heights) and not passes(near, at_once={"": 1})


@pytest.fixture
def site(owner):
    document = case_document("one-engine")
    [like], numbers = document["engines"], [f"{n:04}" for n in range(1, 5)]
    like["years"].append({"year": 2024, "fuel": 5})
    document |= {
        "engines": [like | {"number": str(int(each)), "stack": each} for each in numbers],
        "stacks": [
            {"number": each, "height_m": 4, "diameter_m": 0.15, "x_m": 0, "y_m": int(each)}
            for each in numbers
        ],
        "climate": {"a": 200, "summer_c": 24, "winter_c": -20, "wind_max_m_s": 7},
        "receptors": [{"number": "1", "kind": "housing", "x_m": 60, "y_m": 0}],
    }
    return store_site(read_site_file(json.dumps(document).encode()), owner, None, "site-file")


def test_each_line_can_be_tried_and_stacks_and_groups_entered_at_once(owner_client, site):
    address = url("dispersion", site)
    links = main_of(owner_client.get(address)).xpath("//*[@id='remedies']//a/@href")
    pages = [owner_client.get(address + link) for link in links]
    assert all("With the change: The site passes" in text_of(page) for page in pages)
    _higher, [fewer], [] = (main_of(p).xpath("//*[@id='tried']//a/@href") for p in pages)

    assert "0001–0004 Height, m 4" in text_of(owner_client.get(fewer))
    assert "earlier years: 2024" in text_of(owner_client.post(fewer))
    assert not site.run_groups.exists() and set(site.stacks.values_list("height_m")) == {(4,)}
    saved = owner_client.post(fewer, {"applies": "from", "applies_from": "2025"}, follow=True)
    assert "The site passes at every point" in text_of(saved)
    assert "Taken as running at once: 1 of engines 1–4." in text_of(saved)
    assert site.run_groups.get(running_at_once=1).engines.count() == 4
    assert [each.height_m for each in calculate_site(site, 2024).sources] == [4] * 4
    assert "differs in nothing" in text_of(owner_client.post(fewer, follow=True))


def test_the_document_says_each_thing_once_for_like_sources(site):
    site.engines.update(speed_rpm=None)
    case = dispersion.prepare(calculate_site(site, 2025))
    grid = dispersion.Grid(-200, -200, 200, 200, 50)
    with translation.override("en"):
        text = prose(dispersion_report(case, grid, dispersion.grid_shares(case, grid), {}))
    assert "Raise stacks 0001–0004 to" in text
    assert text.count("do not point to one group") == 1
