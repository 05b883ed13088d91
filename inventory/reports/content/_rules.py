"""The rules beyond the standards that a site's figures rest on.

The report gives each one's basis: its document, or why it is taken. How well it is known is for
the engineer's memo only.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.utils.translation import gettext

from calculations.method import run_groups
from calculations.method.results import EngineResult, PollutantMethod, SiteResult
from calculations.method.samples import regimes
from calculations.method.service import hours_in

from ...wording.emission_working import flow_basis
from ...wording.figures import exact

_ORDERS_MINUTES = 20


class Rule(NamedTuple):
    topic: str
    mark: str
    text: str
    basis: str
    touches: Callable[[EngineResult], object]


def rules_in_use(result: SiteResult) -> list[tuple[Rule, list[EngineResult]]]:
    rules = (*_engine_rules(result), *_cleaning_rules(), *_test_rules(result), *_flow_rules(result))
    return [(rule, own) for rule in rules if (own := list(filter(rule.touches, result.engines)))]


def replaced_or_replacing(result: SiteResult) -> list[EngineResult]:
    """The engines that were never in service together with some other engine of the year."""
    line_ups = run_groups.line_ups(result, result.engines)
    always = set(map(id, result.engines)).intersection(*(map(id, up) for up in line_ups))
    return [each for each in result.engines if id(each) not in always]


def _taken(reason: str) -> str:
    return gettext("Taken in the calculation: %(reason)s") % {"reason": reason}


def _clause(number: str) -> str:
    return gettext("Clause %(number)s of the Procedure") % {"number": number}


def _not_to_understate() -> str:
    return _taken(gettext("the emission is then not understated"))


def _engine_rules(result: SiteResult) -> Iterator[Rule]:
    coefficients = result.reference.coefficients
    facts = {
        "share": exact(result.no2_share),
        "ratio": exact(coefficients["no_per_no2"]),
        "minutes": exact(coefficients["averaging_min"]),
    }
    split = gettext(
        "NOx is divided by the coefficient of transformation a = %(share)s: 0301 = a · NOx and "
        "0304 = %(ratio)s · (1 − a) · NOx."
    )
    own = (
        " " + gettext("The share a is the site's own.")
        if result.plant.site.no2_share is not None
        else ""
    )
    yield Rule(
        gettext("the coefficient of transformation of NOx"),
        "secondary",
        split % facts + own,
        _taken(gettext("clause 39 of the Procedure asks that transformation be allowed for")),
        lambda engine: True,
    )
    yield Rule(
        gettext("the group of an engine that fits none or several"),
        "ours",
        gettext(
            "An engine that does not fit exactly one group of clause 4.2 takes the group that the "
            "engineer chooses, or else the group of its power."
        ),
        _taken(gettext("the reason is on the engine's sheet")),
        lambda engine: not engine.group.is_only_fit,
    )
    yield Rule(
        gettext("service for part of the year"),
        "ours",
        gettext(
            "An engine in service for part of the year counts in that year with its full peak "
            "emission."
        ),
        _not_to_understate(),
        lambda engine: engine.service.days * 24 < hours_in(result.year),
    )
    replaced = set(map(id, replaced_or_replacing(result)))
    together = _taken(
        gettext("clause 9 of the Procedure asks that running at different times be allowed for")
    )
    yield Rule(
        gettext("replaced engines"),
        "ours",
        gettext(
            "An engine retired on or before the day when another was commissioned never ran with "
            "it. Peak emissions and flows are the largest over the engines in service at one time."
        ),
        together,
        lambda engine: id(engine) in replaced,
    )
    yield Rule(
        gettext("the year of the first overhaul"),
        "ours",
        gettext(
            "In the year of the first major overhaul, M takes the larger factor, and W takes each "
            "factor with the fuel of its part of the year."
        ),
        _taken(gettext("clause 42 of the Procedure takes the largest factor for M")),
        lambda engine: engine.service.is_split,
    )
    by_the_order = coefficients["averaging_min"] == _ORDERS_MINUTES
    yield Rule(
        gettext("the time over which M is averaged"),
        "law" if by_the_order else "unverified",
        gettext(
            "M is a mean over %(minutes)s min, so for shorter runs it is lowered in proportion."
        )
        % facts,
        _clause("41")
        if by_the_order
        else _taken(gettext("the averaging time set for this calculation")),
        lambda engine: (
            engine.short_run
            or any(
                regime.longest_run_min and regime.longest_run_min < coefficients["averaging_min"]
                for regime in (engine.record.regimes if engine.record else ())
            )
        ),
    )
    yield Rule(
        gettext("run groups"),
        "ours",
        gettext(
            "Where only N engines of a group ever run at once, the N largest peak emissions of "
            "each substance and the N largest flows are added up."
        ),
        together,
        lambda engine: engine.engine.run_group,
    )
    yield Rule(
        gettext("the division into regimes"),
        "ours",
        gettext(
            "In a further regime M and the gas flow follow the load. W is divided among the "
            "regimes by their fuel, or else by load times hours."
        ),
        _taken(gettext("clause 8 of the Procedure asks for each main regime")),
        lambda engine: engine.record and engine.record.regimes,
    )


def _cleaning_rules() -> Iterator[Rule]:
    yield Rule(
        gettext("fuel measures"),
        "ours",
        gettext(
            "A fuel measure lowers the emission from the tables by (1 − η) and is not gas "
            "cleaning. It does not lower a test's result."
        ),
        _taken(gettext("the measure acts before the pollutants arise")),
        lambda engine: engine.credit.fuel_measures,
    )
    yield Rule(
        gettext("built-in devices"),
        "law",
        gettext(
            "A device built into the engine is not a gas cleaning unit. Its effect is part of what "
            "leaves the engine."
        ),
        _clause("20"),
        lambda engine: engine.credit.built_in,
    )
    yield Rule(
        gettext("stages of cleaning and its downtime"),
        "ours",
        gettext(
            "Devices in series multiply their (1 − η). If they worked for only a share k of the "
            "running time, W is lowered for that share and M is not lowered."
        ),
        _not_to_understate(),
        lambda engine: engine.credit.devices,
    )


def _test_rules(result: SiteResult) -> Iterator[Rule]:
    def any_method(has: Callable[[PollutantMethod], object]) -> Callable[[EngineResult], object]:
        return lambda engine: any(map(has, engine.methods.values()))

    coefficients = result.reference.coefficients
    repeat_pct = coefficients["repeat_sample_pct"]
    yield Rule(
        gettext("the load curve"),
        "ours",
        gettext(
            "Between the tested modes g/h is linear in power; below them it is that of the lowest "
            "mode, and above them g/kWh is that of the highest. M is the largest rate up to the "
            "working load, at any tested speed."
        ),
        _taken(gettext("a test covers only some of the loads")),
        any_method(lambda method: method.tested),
    )
    yield Rule(
        gettext("which samples are repeats"),
        "ours",
        gettext(
            "Samples within %(pct)s %% of each other in power and speed are repeats of one mode, "
            "and are averaged as clause 41 of order No. 871 asks."
        )
        % {"pct": exact(repeat_pct)},
        _taken(gettext("the load drifts between samples")),
        any_method(
            lambda m: m.tested and any(each[1:] for each in regimes(m.tested.test, repeat_pct))
        ),
    )
    yield Rule(
        gettext("when a test applies"),
        "ours",
        gettext(
            "A test describes the engine as it was when tested. It is not used if its highest load "
            "is under %(pct)s %% of the operating power, or if it was taken under a fuel measure "
            "since ended. One taken after cleaning is used only with the same devices, or through "
            "their confirmed efficiencies."
        )
        % {"pct": exact(coefficients["least_test_load_pct"])},
        _not_to_understate(),
        any_method(lambda m: m.passed_over or (m.tested and m.tested.test.after_cleaning)),
    )
    yield Rule(
        gettext("W from a test"),
        "ours",
        gettext(
            "With a test, W comes from the hours by load, else from the cycle and the year's fuel, "
            "else from the cycle and the year's hours, else from the tables."
        ),
        _taken(gettext("the fullest data are used first")),
        any_method(lambda method: method.tested),
    )
    yield Rule(
        gettext("the flow from air and fuel (ГОСТ Р 51249-99)"),
        "secondary",
        gettext(
            "A concentration becomes g/h through the exhaust flow found from the air and fuel "
            "flows."
        ),
        "ГОСТ Р 51249-99",
        any_method(lambda method: "air" in _flow_bases(method)),
    )
    yield Rule(
        gettext("the flow from oxygen"),
        "ours",
        gettext(
            "A concentration becomes g/h through the exhaust flow found from the fuel flow and the "
            "oxygen content."
        ),
        _taken(gettext("the material balance of burning")),
        any_method(lambda method: "oxygen" in _flow_bases(method)),
    )


def _flow_bases(method: PollutantMethod) -> set[str]:
    """What gave the exhaust flow for the test's readings of concentration."""
    if method.tested is None:
        return set()
    test = method.tested.test
    return {flow_basis(mode, test.unit(mode, name)) for mode in test.modes for name in mode.values}


def _flow_rules(result: SiteResult) -> Iterator[Rule]:
    coefficients = result.reference.coefficients
    if result.plant.site.flow_convention == "customary":
        estimate = gettext(
            "The exhaust flow is estimated from the specific fuel consumption (НИИ Атмосфера, "
            "2001) in the customary form, with kelvin in place of °C. That gives a larger flow and "
            "velocity and a lower concentration; g/s and t/yr do not depend on it."
        )
    else:
        estimate = gettext(
            "The exhaust flow is estimated from the specific fuel consumption (НИИ Атмосфера, "
            "2001) in the physical form, with the temperature in °C."
        )
    no_data = _taken(gettext("there is no measured or documented value"))
    yield Rule(
        gettext("the estimate of exhaust flow"),
        "unverified",
        estimate,
        no_data,
        lambda engine: engine.exhaust and engine.exhaust.estimate,
    )
    yield Rule(
        gettext("the assumed exhaust temperature"),
        "unverified",
        gettext("An undocumented exhaust temperature is taken as %(temp)s °C.")
        % {"temp": exact(coefficients["exhaust_temp_c"])},
        no_data,
        lambda engine: engine.exhaust and engine.exhaust.temp_assumed,
    )
    yield Rule(
        gettext("the density of exhaust"),
        "unverified",
        gettext("The density of exhaust at 0 °C is taken as %(density)s kg/m³.")
        % {"density": exact(coefficients["exhaust_density_kg_m3"])},
        _taken(gettext("a typical value for diesel exhaust")),
        lambda engine: engine.exhaust,
    )
