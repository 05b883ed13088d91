"""Damaged files are read or refused in words; nothing else may come of them."""

import json
import os
import random
import re

import pytest

from calculations.method.site import calculate
from inventory.exchange.refusal import RefusedError
from tests.cases import case_bytes, case_document

from .files import (
    as_csv,
    as_ods,
    as_xls,
    as_xlsx,
    fleet_rows,
    read,
    sample,
    typed_fleet_rows,
    unzipped,
    zipped,
)

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "60"))
TEXTS = [
    *("", " ", "-", "—", "0", "-1", "1e999", "1e-999", "NaN", "inf", "9" * 70, "1,250", "1.2.3"),
    *("31.02.2020", "01/02/03", "00.00.0000", "99999", "2025", "B", "да", "Итого", "#N/A", "=1+1"),
    *("5 л", "5 кВА", "²", "٣", "\x00", "\x1b", '"', "я" * 600, "Год", "Расход топлива 2024, л"),
    *("Номер ИВ", "run_group", "fuel_unit", "fuel_before_overhaul", "2024", "%(row)s", "12:30"),
]
JSON_VALUES = [
    *TEXTS,
    None,
    True,
    -1,
    0,
    1e-30,
    1e300,
    2025.5,
    [],
    [[]],
    [None],
    {},
    {"": {}},
    "\ud800",
]


def damaged_bytes(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data))
        piece = rng.choice([b"", rng.randbytes(1), b"\xff" * 4, bytes(data[at : at + 30]) * 2])
        data[at : at + rng.choice([len(piece), len(piece), 1, 20])] = piece
    return bytes(data[: rng.choice([None] * 9 + [rng.randrange(len(data))])])


def damaged_xml(content, rng):
    members = unzipped(content)
    names = [name for name in members if re.search("sheet|content|styles|book|Strings", name)]
    name = rng.choice(names)
    if spots := list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', members[name])):
        start, end = rng.choice(spots).span()
        text = rng.choice([*TEXTS, "s", "e", "b", "d", "A1:XFD1048576"]).encode()
        members[name] = members[name][:start] + text + members[name][end:]
    return zipped(members)


def damaged_table(rng):
    rows = fleet_rows()
    for _ in range(rng.randint(1, 4)):
        row = rng.choice(rows)
        row[rng.randrange(len(row))] = rng.choice(TEXTS)
    rows.insert(rng.randrange(len(rows)), rng.choice([[], rng.choice(rows), rng.sample(TEXTS, 5)]))
    return as_csv(rows, rng.choice(",;\t"))


def damaged_document(rng):
    document = node = case_document(rng.choice(["plant", "measured"]))
    while True:
        key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
        key = "engines" if node is document and rng.random() < 0.7 else key
        if not (node[key] and isinstance(node[key], dict | list)) or rng.random() < 0.1:
            node[key] = rng.choice(JSON_VALUES)
            return json.dumps(document).encode()
        node = node[key]


XLSX, XLS, ODS = (save(typed_fleet_rows()) for save in (as_xlsx, as_xls, as_ods))
DAMAGE = {
    "csv-bytes": lambda rng: damaged_bytes(sample("fleet.csv"), rng),
    "cp1251-bytes": lambda rng: damaged_bytes(sample("fleet-excel-1251.csv"), rng),
    "cells": damaged_table,
    "xlsx-bytes": lambda rng: damaged_bytes(XLSX, rng),
    "xlsx-xml": lambda rng: damaged_xml(sample("fleet-years-across.xlsx"), rng),
    "xls-bytes": lambda rng: damaged_bytes(XLS, rng),
    "ods-xml": lambda rng: damaged_xml(ODS, rng),
    "site-file-bytes": lambda rng: damaged_bytes(case_bytes("measured"), rng),
    "site-file-values": damaged_document,
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_only_clear_refusals(reference, monkeypatch, kind):
    for module in ("reading", "site_file"):
        monkeypatch.setattr(f"inventory.exchange.{module}.load_reference", lambda: reference)
    refused = 0
    for seed in range(ROUNDS):
        try:
            calculate(read(DAMAGE[kind](random.Random(seed))).plant, reference, 2025)
        except RefusedError as refusal:
            refused += 1
            assert refusal.messages, seed
            assert all(10 < len(m) < 1000 and m.isprintable() for m in refusal.messages), seed
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    assert refused
