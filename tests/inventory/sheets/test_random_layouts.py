"""However a fleet is laid out, the import gives exactly that fleet or asks."""

import os
import random

import pytest

from calculations.method.service import tonnes
from inventory.exchange.reading import read_plant_file
from inventory.exchange.refusal import RefusedError

from .layouts import TRAPS, random_fleet, write
from .tables import FORMATS

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "100"))


@pytest.fixture(autouse=True)
def _one_reference(reference, monkeypatch):
    monkeypatch.setattr("inventory.exchange.reading.load_reference", lambda: reference)


def is_read(seed, trap):
    """False if it asks. A wrong fleet, or a refusal that asks nothing, fails the test."""
    rng = random.Random(seed)
    table, truth = write(random_fleet(rng), trap, rng)
    save = rng.choice(FORMATS)
    try:
        plant = read_plant_file(save(table), "fleet", 2031).plant
    except RefusedError as refusal:
        assert any("--answer" in each for each in refusal.messages), (seed, save, refusal.messages)
        return False
    found = []
    for engine in plant.engines:
        [record] = engine.years
        months = sum(p.to_month - p.from_month + 1 for p in record.periods) or 12
        found.append((engine.number, engine.power_kw, tonnes(record.fuel, record).value, months))
        assert (record.year, engine.overhauls, engine.stack) == (2025, (), ""), (seed, save)
    assert found == truth, (seed, save)
    return True


def test_most_plain_layouts_give_the_fleet_and_the_rest_ask():
    assert sum(is_read(seed, None) for seed in range(ROUNDS)) >= 0.8 * ROUNDS


@pytest.mark.parametrize("trap", TRAPS)
def test_a_trap_never_gives_another_fleet(trap):
    assert sum(is_read(f"{trap} {seed}", trap) for seed in range(ROUNDS // 5)) < ROUNDS // 5
