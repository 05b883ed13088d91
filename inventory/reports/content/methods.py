"""Section 2: the documents, the edition and the rules that this site's figures rest on."""

from collections.abc import Callable, Iterator

from django.utils.translation import gettext, pgettext

from calculations.method import run_groups
from calculations.method.results import EngineResult, PollutantMethod, SiteResult
from calculations.method.samples import regimes
from calculations.method.service import hours_in

from ...wording._tanks import method_title
from ...wording.emission_working import flow_basis
from ...wording.figures import exact
from ..document import Block, Column, Paragraph, Table
from .cells import some_of, tests_used

# What the rule says, how well it is known, and whether it touches an engine's figures.
_Rule = tuple[str, str, Callable[[EngineResult], object]]


def blocks(result: SiteResult) -> Iterator[Block]:
    yield Paragraph(
        gettext(
            "The report follows the form set by order No. 871 of the Ministry of Natural Resources "
            "of Russia of 19.11.2021."
        )
    )
    if result.engines:
        yield from map(Paragraph, _engine_methods(result))
    others = [other.source for other in (*result.other_sources, *result.mobile_sources)]
    if any(source.tank for source in others):
        text = gettext(
            "The emissions of the tanks are calculated by: %(title)s. Section 5 gives the working."
        )
        yield Paragraph(text % {"title": method_title()})
    if not all(source.tank for source in others):
        yield Paragraph(
            gettext(
                "The emissions of the other sources were calculated separately and are entered as "
                "results. Section 5 names their methods."
            )
        )
    if scheme := result.plant.site.numbering_scheme:
        text = gettext("Scheme of numbering of the sources (order No. 871, clause 15): %(scheme)s")
        yield Paragraph(text % {"scheme": scheme})
    yield Paragraph(
        gettext(
            "Totals are sums of unrounded values, so the last digit may differ from the sum of the "
            "printed ones. Halves are rounded up."
        )
    )
    if result.engines:
        yield _rules_table(result)


def _engine_methods(result: SiteResult) -> Iterator[str]:
    edition = result.reference.edition
    name = f"{edition.name} «{edition.title}»" if edition.title else edition.name
    facts = {"edition": name, "mark": _marks()[edition.mark], "source": edition.source}
    yield (
        gettext(
            "The emissions of the diesel engines were found by %(edition)s. Basis of the factor "
            "tables: %(mark)s. %(source)s"
        )
        % facts
    ).strip()
    yield gettext(
        "The method is chosen for each pollutant: a measurement, else the maker's data, else "
        "the average factors of the tables (clause 4.4.3)."
    )
    for source, text in (
        ("measurement", gettext("Measurements are used for engine No. %(engines)s.")),
        ("maker", gettext("The maker's data are used for engine No. %(engines)s.")),
    ):
        if numbers := [each.engine.number for each in result.engines if _uses(each, source)]:
            yield text % {"engines": some_of(numbers)}
    if not any(tests_used(each) for each in result.engines):
        yield gettext("All the engines' emissions are calculated from the average factors.")
    elif any(_uses(each, "tables") for each in result.engines):
        yield gettext("The engines' other emissions are calculated from the average factors.")
    if numbers := [e.engine.number for e in result.engines if e.exhaust and e.exhaust.flow_test]:
        yield gettext(
            "The exhaust flow is the measured one for engine No. %(engines)s (order No. 871, "
            "clause 32)."
        ) % {"engines": some_of(numbers)}
    tests = (m.tested.test for each in result.engines for m in each.methods.values() if m.tested)
    if cycles := sorted({test.cycle for test in tests} - {""}):
        yield gettext("Test cycles of ГОСТ 30574-98 with Amendment 1: %(cycles)s.") % {
            "cycles": ", ".join(cycles)
        }
    yield gettext("Hydrocarbons CH are reported as kerosene, code 2732 (note to clause 4.1).")


def _uses(engine: EngineResult, source: str) -> bool:
    return any(source in (m.source, m.annual_basis) for m in engine.methods.values())


def _which(engines: list[EngineResult], result: SiteResult) -> str:
    if len(engines) == len(result.engines) > 1:
        return pgettext("report", "all")
    return some_of([each.engine.number for each in engines])


def _marks() -> dict[str, str]:
    return {
        "standard": gettext("the text of the standard"),
        "secondary": gettext("a secondary source"),
        "unverified": gettext("common practice, not checked against a text"),
        "ours": gettext("a rule adopted here, as the standards are silent"),
    }


def _rules_table(result: SiteResult) -> Table:
    marks = _marks()
    rules = (*_engine_rules(result), *_test_rules(result), *_flow_rules(result))
    return Table(
        (
            Column(pgettext("report", "Rule")),
            Column(pgettext("report", "Basis")),
            Column(pgettext("report", "Engines")),
        ),
        [
            (text, marks[mark], _which(engines, result))
            for text, mark, applies in rules
            if (engines := list(filter(applies, result.engines)))
        ],
        title=gettext("Rules from outside the standards that affect the figures"),
        notes=[gettext("M is the peak emission and W the annual one. Section 5 has the formulas.")],
        sheet=pgettext("report", "Rules"),
    )


def _engine_rules(result: SiteResult) -> Iterator[_Rule]:
    facts = {
        "share": exact(result.no2_share),
        "ratio": exact(result.reference.coefficients["no_per_no2"]),
        "minutes": exact(result.reference.coefficients["averaging_min"]),
    }
    split = (
        gettext(
            "NOx is split as 0301 = a · NOx and 0304 = %(ratio)s · (1 − a) · NOx, "
            "with a = %(share)s."
        )
        % facts
    )
    if result.plant.site.no2_share is not None:
        split += " " + gettext("The share a is the site's own.")
    yield split, "secondary", lambda engine: True
    yield (
        gettext(
            "An engine that does not fit exactly one group of clause 4.2 takes the group that "
            "the engineer chooses, or else the group of its power."
        ),
        "ours",
        lambda engine: not engine.group.is_only_fit,
    )
    yield (
        gettext(
            "An engine in service for part of the year counts in that year with its full peak "
            "emission."
        ),
        "ours",
        lambda engine: engine.service.days * 24 < hours_in(result.year),
    )
    line_ups = run_groups.line_ups(result, result.engines)
    always = {id(each) for each in result.engines}.intersection(*(map(id, up) for up in line_ups))
    yield (
        gettext(
            "An engine retired on or before the day when another was commissioned never ran with "
            "it. Peak emissions and flows are the largest over the engines in service at one time."
        ),
        "ours",
        lambda engine: id(engine) not in always,
    )
    yield (
        gettext(
            "In the year of the first major overhaul, M takes the larger factor, and W takes "
            "each factor with the fuel of its part of the year."
        ),
        "ours",
        lambda engine: engine.service.is_split,
    )
    yield (
        gettext(
            "M is a mean over %(minutes)s min, so for shorter runs it is lowered in proportion."
        )
        % facts,
        "unverified",
        lambda engine: engine.short_run,
    )
    yield (
        gettext(
            "A fuel measure lowers the emission from the tables by (1 − η) and is not gas "
            "cleaning. It does not lower a test's result."
        ),
        "ours",
        lambda engine: engine.credit.fuel_measures,
    )
    yield (
        gettext(
            "Devices in series multiply their (1 − η). If they worked for only a share k of the "
            "running time, W is lowered for that share and M is not lowered."
        ),
        "ours",
        lambda engine: engine.credit.devices,
    )
    yield (
        gettext(
            "Where only N engines of a group ever run at once, the N largest peak emissions of "
            "each substance and the N largest flows are added up."
        ),
        "ours",
        lambda engine: engine.engine.run_group,
    )


def _test_rules(result: SiteResult) -> Iterator[_Rule]:
    def any_method(has: Callable[[PollutantMethod], object]) -> Callable[[EngineResult], object]:
        return lambda engine: any(map(has, engine.methods.values()))

    yield (
        gettext(
            "Between the tested modes g/h is linear in power; below them it is that of the "
            "lowest mode, and above them g/kWh is that of the highest. M is the largest rate up "
            "to the working load, at any tested speed."
        ),
        "ours",
        any_method(lambda method: method.tested),
    )
    coefficients = result.reference.coefficients
    repeat_pct = coefficients["repeat_sample_pct"]
    yield (
        gettext(
            "Samples within %(pct)s %% of each other in power and speed are repeats of one mode, "
            "and are averaged as clause 41 of order No. 871 asks."
        )
        % {"pct": exact(repeat_pct)},
        "ours",
        any_method(
            lambda method: (
                method.tested
                and any(regime[1:] for regime in regimes(method.tested.test, repeat_pct))
            )
        ),
    )
    yield (
        gettext(
            "A test describes the engine as it was when tested. It is not used if its highest load "
            "is under %(pct)s %% of the operating power, or if it was taken under a fuel measure "
            "since ended. One taken after cleaning is used only with the same devices, or through "
            "their confirmed efficiencies."
        )
        % {"pct": exact(coefficients["least_test_load_pct"])},
        "ours",
        any_method(
            lambda method: (
                method.passed_over or (method.tested and method.tested.test.after_cleaning)
            )
        ),
    )
    yield (
        gettext(
            "With a test, W comes from the hours by load, else from the cycle and the year's "
            "fuel, else from the cycle and the year's hours, else from the tables."
        ),
        "ours",
        any_method(lambda method: method.tested),
    )
    yield (
        gettext(
            "A concentration becomes g/h through the exhaust flow found from the air and fuel "
            "flows (ГОСТ Р 51249-99)."
        ),
        "secondary",
        any_method(lambda method: "air" in _flow_bases(method)),
    )
    yield (
        gettext(
            "A concentration becomes g/h through the exhaust flow found from the fuel flow and "
            "the oxygen content."
        ),
        "ours",
        any_method(lambda method: "oxygen" in _flow_bases(method)),
    )


def _flow_bases(method: PollutantMethod) -> set[str]:
    """What gave the exhaust flow for the test's readings of concentration."""
    if method.tested is None:
        return set()
    test = method.tested.test
    return {flow_basis(mode, test.unit(mode, name)) for mode in test.modes for name in mode.values}


def _flow_rules(result: SiteResult) -> Iterator[_Rule]:
    if result.plant.site.flow_convention == "customary":
        estimate = gettext(
            "The exhaust flow is estimated from the specific fuel consumption (НИИ Атмосфера, "
            "2001) in the customary form, with kelvin in place of °C. That gives a larger flow "
            "and velocity and a lower concentration; g/s and t/yr do not depend on it."
        )
    else:
        estimate = gettext(
            "The exhaust flow is estimated from the specific fuel consumption (НИИ Атмосфера, "
            "2001) in the physical form, with the temperature in °C."
        )
    yield estimate, "unverified", lambda engine: engine.exhaust and engine.exhaust.estimate
    yield (
        gettext("An undocumented exhaust temperature is taken as %(temp)s °C.")
        % {"temp": exact(result.reference.coefficients["exhaust_temp_c"])},
        "unverified",
        lambda engine: engine.exhaust and engine.exhaust.temp_assumed,
    )
    yield (
        gettext("The density of exhaust at 0 °C is taken as %(density)s kg/m³.")
        % {"density": exact(result.reference.coefficients["exhaust_density_kg_m3"])},
        "unverified",
        lambda engine: engine.exhaust,
    )
