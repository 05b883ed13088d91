import json
from io import StringIO

import pytest
from django.core.management import call_command

from tests.cases import case_path, expected


def assert_matches(actual, wanted, path="result"):
    """`actual` may have more keys than `wanted`, but no more items in a list."""
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_matches(actual[key], value, f"{path}.{key}")
    elif isinstance(wanted, list):
        for index, pair in enumerate(zip(actual, wanted, strict=True)):
            assert_matches(*pair, f"{path}[{index}]")
    elif isinstance(wanted, float):
        assert actual == pytest.approx(wanted, rel=1e-8, abs=0), path
    else:
        assert actual == wanted, path


@pytest.mark.parametrize("name", ["one-engine", "plant", "measured"])
def test_calculate_json_reproduces_the_case(db, name):
    output = StringIO()
    call_command("calculate", case_path(name), "--year=2025", "--json", stdout=output)
    result, wanted = json.loads(output.getvalue()), expected(name)

    codes = {finding["code"] for finding in result["findings"]} - {"missing-requisite"}
    assert sorted(codes) == wanted.pop("finding_codes")
    assert result["edition"] == "ГОСТ Р 56163-2014"
    assert_matches(result, wanted)
