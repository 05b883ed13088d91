"""The worked cases in tests/data/cases. Its README says where their results come from."""

import json
from pathlib import Path

DATA = Path(__file__).parent / "data"


def case_path(name):
    return DATA / "cases" / f"{name}.site.json"


def case_bytes(name):
    return case_path(name).read_bytes()


def case_document(name):
    return json.loads(case_bytes(name))


def expected(name):
    return json.loads((DATA / "cases" / f"{name}.expected.json").read_bytes())
