"""Section 2: the documents, the methods with their justification, and the rules taken."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext, pgettext

from calculations.method._measured import cleaning_units, measurements, unmeasured_behind_cleaning
from calculations.method.plant import OtherSourceData
from calculations.method.results import EngineResult, SiteResult

from ...records import own_fields
from ...wording._edition import departures, edition_title, is_as_shipped, shipped_details
from ...wording._tanks import method_title
from ..document import Block, Column, Heading, Paragraph, Table
from ._rules import rules_in_use
from .cells import some_of, tests_used


def blocks(result: SiteResult) -> Iterator[Block]:
    yield from map(Paragraph, _work(result))
    yield Heading(gettext("Documents and methods"))
    listed = dict.fromkeys(text.rstrip(".") for text in _documents(result))
    yield from (Paragraph(f"{number}. {text}.") for number, text in enumerate(listed, 1))
    if reasons := [*_engine_justification(result), *_other_justification(result)]:
        yield Heading(gettext("Why these methods were chosen"))
        yield from map(Paragraph, reasons)
    if result.engines:
        yield Heading(gettext("How the engines' emissions were found"))
        yield from _edition(result)
        yield from map(Paragraph, (" ".join(_engine_methods(result)), " ".join(_gas(result))))
        yield _rules_table(result)


def _work(result: SiteResult) -> Iterator[str]:
    yield gettext(
        "The inventory follows the Procedure approved by order No. 871 of the Ministry of Natural "
        "Resources of Russia of 19.11.2021 (the Procedure). The report's outline and tables follow "
        "its recommended samples."
    )
    if decision := result.plant.details_for(result.year).decision:
        text = gettext("The decision to make it (clauses 2 and 50 of the Procedure): %(decision)s.")
        yield text % {"decision": decision.rstrip(".")}
    yield (
        gettext(
            "The emitting units and the sources were listed, numbered and mapped, and their "
            "characteristics, regimes and emissions were determined."
        )
        + " "
        + gettext(
            "Totals are sums of unrounded values, so the last digit may differ from the sum of the "
            "printed ones. Halves are rounded up."
        )
    )
    if scheme := result.plant.site.numbering_scheme:
        text = gettext("Scheme of numbering of the sources (order No. 871, clause 15): %(scheme)s")
        yield text % {"scheme": scheme}


def _documents(result: SiteResult) -> Iterator[str]:
    """Clause 36."""
    yield gettext("Federal Law No. 96-FZ of 04.05.1999 on the protection of the air, article 22")
    yield gettext("Order No. 871 of the Ministry of Natural Resources of Russia of 19.11.2021")
    yield gettext("СанПиН 1.2.3685-21, hygienic norms for the factors of the environment")
    edition = result.reference.edition
    if result.engines:
        yield edition_title(edition)
        if edition.list_entry:
            text = gettext(
                "%(title)s, on the ministry's list of methods for calculating emissions: %(entry)s"
            )
            yield text % {
                "title": edition.listed_title or edition.name,
                "entry": edition.list_entry,
            }
    tests = [test for each in result.engines for test in tests_used(each)]
    if cycles := sorted({test.cycle for test in tests} - {""}):
        text = gettext("Test cycles of ГОСТ 30574-98 with Amendment 1: %(cycles)s.")
        yield text % {"cycles": ", ".join(cycles)}
    for other in (*result.other_sources, *result.mobile_sources):
        yield from filter(None, [method_title() if other.source.tank else other.source.method])
    for _, test in measurements(result, with_flows=True):
        if test.procedure:
            yield gettext("Procedure of measurement: %(name)s") % {"name": test.procedure}


def _engine_justification(result: SiteResult) -> Iterator[str]:
    """Clauses 18, 20 and 28."""
    fitted = [each for each in result.engines if cleaning_units(each, result)]
    calculated = [
        each
        for each in result.engines
        if not cleaning_units(each, result) and (_uses(each, "tables") or _uses(each, "maker"))
    ]
    if calculated:
        yield gettext(
            "Clause 28 of the Procedure provides for calculation for diesel installations, from "
            "their fuel, load and running time. It is used for engine No. %(engines)s. The method "
            "is made for stationary diesel installations, and its factors are chosen by each one's "
            "power, speed and condition."
        ) % _numbers(calculated)
    by_pollutants = defaultdict(list)
    for each in fitted:
        left, substances = unmeasured_behind_cleaning(each), result.reference.substances
        codes = (code for code in each.substances if substances[code].pollutant in left)
        by_pollutants[", ".join(codes)].append(each)
    for pollutants, engines in by_pollutants.items():
        if pollutants:
            text = gettext(
                "Engine No. %(engines)s has gas cleaning. Its emissions of %(pollutants)s are "
                "calculated as for a diesel installation (clause 28 of the Procedure), allowing "
                "only for an efficiency that a protocol confirms."
            )
        else:
            text = gettext(
                "The emissions of engine No. %(engines)s were measured behind the gas cleaning "
                "(clause 20 of the Procedure)."
            )
        yield text % (_numbers(engines) | {"pollutants": pollutants})


def _other_justification(result: SiteResult) -> Iterator[str]:
    grounds = dict(own_fields(OtherSourceData)["calculation_ground"].flatchoices)
    numbers = defaultdict(list)
    for source in (other.source for other in (*result.other_sources, *result.mobile_sources)):
        numbers[source.calculation_ground if source.kind == "organised" else source.kind].append(
            source.number
        )
    texts = {
        "unorganised": gettext(
            "Unorganised sources (No. %(sources)s) are calculated (clauses 27 and 28 of the "
            "Procedure)."
        ),
        "mobile": gettext(
            "Mobile sources (No. %(sources)s) are calculated (clauses 18 and 30 of the Procedure)."
        ),
        "measured": gettext(
            "The emissions of source No. %(sources)s were measured (clause 18 of the Procedure)."
        ),
        "": gettext(
            "The emissions of source No. %(sources)s were found by the method that section 5 names."
        ),
    }
    on_a_ground = gettext(
        "Source No. %(sources)s is calculated on this ground of the Procedure: %(ground)s."
    )
    for key, own in numbers.items():
        yield texts.get(key, on_a_ground) % {"sources": some_of(own), "ground": grounds.get(key)}


def _edition(result: SiteResult) -> Iterator[Block]:
    edition, shipped = result.reference.edition, shipped_details()
    facts = {"edition": edition.name, "standard": shipped["name"]}
    if is_as_shipped(edition):
        yield Paragraph(gettext("The factors are those of tables 1–4 of %(standard)s.") % facts)
        return
    text = (
        gettext(
            "Taken in the calculation: the factors of the set of tables “%(edition)s”, which "
            "differs from the text of %(standard)s."
        )
        % facts
    )
    # A copy inherits the shipped note, which says nothing of its own values.
    own_source = edition.source if edition.source != shipped["source"] else ""
    yield Paragraph(f"{text} {own_source}".strip())
    if rows := list(departures(edition, {each.group.group for each in result.engines})):
        yield Table(
            (
                Column(gettext("Figure")),
                Column(shipped["name"], "right"),
                Column(gettext("Taken in the calculation"), "right"),
            ),
            rows,
            title=gettext("Values that differ from the standard's"),
            dense=True,
            sheet=pgettext("report", "Rules"),
        )


def _engine_methods(result: SiteResult) -> Iterator[str]:
    if not any(tests_used(each) for each in result.engines):
        yield gettext("All the engines' emissions are calculated from the average factors.")
    else:
        yield gettext(
            "The method is chosen for each pollutant: a measurement, else the maker's data, else "
            "the average factors of the tables (clause 4.4.3)."
        )
        for source, text in (
            ("measurement", gettext("Measurements are used for engine No. %(engines)s.")),
            ("maker", gettext("The maker's data are used for engine No. %(engines)s.")),
        ):
            if engines := [each for each in result.engines if _uses(each, source)]:
                yield text % _numbers(engines)
        if any(_uses(each, "tables") for each in result.engines):
            yield gettext("The engines' other emissions are calculated from the average factors.")
    yield gettext("Hydrocarbons CH are reported as kerosene, code 2732 (note to clause 4.1).")


def _gas(result: SiteResult) -> Iterator[str]:
    """Clause 32."""
    texts = {
        "measured": gettext(
            "The exhaust flow is the measured one for engine No. %(engines)s (order No. 871, "
            "clause 32)."
        ),
        "documented": gettext(
            "The exhaust flow of engine No. %(engines)s is from its documents (clause 32 of the "
            "Procedure)."
        ),
        "estimated": gettext(
            "The exhaust flow of engine No. %(engines)s is calculated from its specific fuel "
            "consumption."
        ),
    }
    engines = defaultdict(list)
    for each in result.engines:
        if gas := each.exhaust:
            engines[
                "measured" if gas.flow_test else "estimated" if gas.estimate else "documented"
            ].append(each)
    return (text % _numbers(engines[key]) for key, text in texts.items() if engines[key])


def _numbers(engines: Iterable[EngineResult]) -> dict[str, str]:
    return {"engines": some_of([each.engine.number for each in engines])}


def _uses(engine: EngineResult, source: str) -> bool:
    return any(source in (m.source, m.annual_basis) for m in engine.methods.values())


def _which(engines: list[EngineResult], result: SiteResult) -> str:
    if len(engines) == len(result.engines) > 1:
        return pgettext("report", "all engines")
    return _numbers(engines)["engines"]


def _rules_table(result: SiteResult) -> Table:
    return Table(
        (
            Column(pgettext("report", "Rule")),
            Column(pgettext("report", "Basis")),
            Column(pgettext("report", "Engines")),
        ),
        [(rule.text, rule.basis, _which(own, result)) for rule, own in rules_in_use(result)],
        title=gettext("Rules from outside the standards that affect the figures"),
        notes=[gettext("M is the peak emission and W the annual one. Section 5 has the formulas.")],
        sheet=pgettext("report", "Rules"),
    )
