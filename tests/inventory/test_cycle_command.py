import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.building import QR49
from tests.cases import DATA

POWERS_KW = (100, 75, 50, 25, 10, 80, 60, 40, 20, 8, 0)
# 10 g/kWh and 20 g/h more in every mode
B_TEST = {
    "kind": "measurement",
    "date": "2025-05-14",
    "document": "№ 1",
    "cycle": "B",
    "units": {"NOx": "g/h"},
    "modes": [
        {"mode": number, "power_kw": kw, "values": {"NOx": 10 * kw + 20}}
        for number, kw in enumerate(POWERS_KW, 1)
    ],
}


@pytest.fixture
def run(db, tmp_path):
    def run(test, *flags):
        path, output, notices = tmp_path / "test.json", StringIO(), StringIO()
        path.write_text(json.dumps(test))
        call_command("cycle", path, *flags, stdout=output, stderr=notices)
        run.notices = notices.getvalue()
        return json.loads(output.getvalue()) if "--json" in flags else output.getvalue()

    return run


@pytest.mark.parametrize("case", QR49, ids=lambda case: case["test"]["cycle"])
def test_it_agrees_with_qr49(run, case):
    result = run(case["test"], "--json")
    assert result["cycle"] == case["test"]["cycle"]
    assert result["g_kwh"] == pytest.approx(case["g_kwh"], rel=2e-4)


def test_a_cycle_is_derived_from_b(run):
    result = run(B_TEST, "--as", "F", "--json")
    assert result["cycle"] == "F"
    assert result["g_kwh"] == {"NOx": pytest.approx(10 + 20 / 31)}  # Σ w·P = 25 + 6 + 0
    assert [(m["mode"], m["g_h"]["NOx"], m["g_kwh"]["NOx"]) for m in result["modes"]] == [
        (1, 1020, 10.2),
        (2, 420, 10.5),
        (3, 20, None),
    ]


def test_b_alone_lists_every_cycle_that_it_gives(run):
    result = run(B_TEST, "--json")
    assert result["g_kwh"] == {}
    assert " ".join(result["derived"]) == "C1 C2 D1 D2 E1 E2 F G1 G2 G3"
    assert ["F", "10,645"] in [line.split() for line in run(B_TEST, "--language=ru").splitlines()]


def test_modes_that_lack_a_pollutant_are_named(run):
    modes = [{"power_kw": 50, "values": {"NOx": 1}}, {"power_kw": 90, "values": {}}]
    result = run(B_TEST | {"cycle": None, "modes": modes}, "--json")
    assert (result["cycle"], result["g_kwh"], result["lacking"]) == (None, {}, {"NOx": [2]})
    assert "NOx has no reading in these modes: 2" in run.notices


@pytest.mark.parametrize(
    ("test", "flags", "message"),
    [
        (B_TEST, ["--as", "E3"], "needs its own test"),
        (B_TEST, ["--as", "E4"], "needs its own test"),
        (B_TEST, ["--as", "Z9"], "“Z9” is not one of"),
        (QR49[0]["test"], ["--as", "D1"], "Only a test of cycle B"),
        (B_TEST | {"modes": B_TEST["modes"][:9]}, [], "Missing modes of cycle B: 10, 11"),
        (B_TEST | {"units": {"NOx": "g/kWh"}}, [], "NOx.*zero power"),
        (B_TEST | {"units": {}}, [], "NOx.*Choose a unit"),
        ([], [], "Expected a record"),
    ],
)
def test_refusals_name_the_file_and_the_cause(run, test, flags, message):
    with pytest.raises(CommandError, match=f"test.json: .*{message}"):
        run(test, *flags)


@pytest.mark.parametrize(("name", "named"), [("mode-order", "ode 1"), ("test-magnitude", "NOx")])
def test_a_test_that_cannot_be_true_is_said_to_be(run, name, named):
    site_file = json.loads((DATA / "sheet-faults" / f"{name}.json").read_bytes())
    run(site_file["engines"][0]["tests"][0])
    assert named in run.notices
    run(B_TEST)
    assert run.notices == ""
