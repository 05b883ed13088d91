import json
from io import StringIO

import pytest
from django.core.management import call_command

from tests.cases import DATA, case_path, expected


def assert_matches(actual, wanted, path="result", rel=1e-8):
    """`actual` may have more keys than `wanted`, but no more items in a list."""
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_matches(actual[key], value, f"{path}.{key}", rel)
    elif isinstance(wanted, list):
        for index, pair in enumerate(zip(actual, wanted, strict=True)):
            assert_matches(*pair, f"{path}[{index}]", rel)
    elif isinstance(wanted, float):
        assert actual == pytest.approx(wanted, rel=rel, abs=0), path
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


SMALL_CASES = json.loads((DATA / "cases/figures/expected.json").read_bytes())


@pytest.mark.parametrize(
    "name, wanted",
    [(name, each) for name, years in SMALL_CASES.items() if name != "about" for each in years],
    ids=lambda value: value if isinstance(value, str) else value["year"],
)
def test_each_small_case_gives_its_figures_and_findings(db, name, wanted):
    output = StringIO()
    path = DATA / "cases/figures" / name
    call_command("calculate", path, f"--year={wanted['year']}", "--json", stdout=output)
    result = json.loads(output.getvalue())
    assert_matches(result, wanted.get("figures", {}), rel=1e-3)
    assert sorted(finding["code"] for finding in result["findings"]) == wanted["finding_codes"]
