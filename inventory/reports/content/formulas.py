"""The start of section 5: the formulas, once, with every symbol and constant named."""

from collections.abc import Iterator

from django.utils.translation import gettext, pgettext

from calculations.method.results import SiteResult
from calculations.method.substances import splits

from ...wording._edition import is_as_shipped, shipped_details
from ...wording.emission_working import conversion_formulas
from ...wording.figures import exact, operand
from ..document import Paragraph
from .cells import tests_used


def paragraphs(result: SiteResult) -> Iterator[Paragraph]:
    yield from _from_tables(result)
    yield from _from_tests(result)
    yield from _multipliers(result)
    yield from _exhaust_flow(result)


def _from_tables(result: SiteResult) -> Iterator[Paragraph]:
    if is_as_shipped(result.reference.edition):
        tables = pgettext("tables of", "the standard")
    else:
        tables = pgettext("tables of", "the set that section 2 describes")
    yield Paragraph(
        gettext(
            "From the average factors, the peak emission M in g/s and the annual emission W in "
            "t/yr are (clause 4.3):"
        )
    )
    yield Paragraph("M = e · P / 3600;     W = q · G / 1000", "formula")
    yield Paragraph(
        gettext(
            "Here e is in g/kWh, from table 1 of the standard or from table 2 after a major "
            "overhaul; q is in g/kg of fuel, from table 3 or 4; P is the operating power in kW, or "
            "the rated power where none is documented; G is the year's fuel in tonnes."
        )
    )
    yield Paragraph(
        gettext(
            "The standard is %(standard)s, and the sheets cite its clauses unless they say "
            "otherwise. Tables 1–4 are those of %(edition)s. The symbols are: CO, carbon monoxide; "
            "NOx, nitrogen oxides as NO2; CH, hydrocarbons (kerosene); C, soot; SO2, sulphur "
            "dioxide; CH2O, formaldehyde; BaP, benzo(a)pyrene."
        )
        % {"standard": shipped_details()["name"], "edition": tables}
    )


def _from_tests(result: SiteResult) -> Iterator[Paragraph]:
    tests = [test for engine in result.engines for test in tests_used(engine)]
    if not tests:
        return
    yield Paragraph(
        gettext(
            "From a test, with m the emission in g/h at a load, T the hours, w the weights of "
            "the cycle's modes and B their fuel flow in kg/h:"
        )
    )
    yield Paragraph(
        "M = max(m) / 3600;     W = Σ(m · T) / 1000000;\n"
        "W = Σ(w · m) / Σ(w · B) · G / 1000;     W = Σ(w · m) · T / 1000000",
        "formula",
    )
    yield Paragraph(
        gettext(
            "Each sheet says which formula gave W. Repeat samples of one mode are averaged. Below "
            "the lowest mode m is that mode's, and above the highest it is in proportion to "
            "power. At a load P between the modes 1 and 2:"
        )
    )
    yield Paragraph("m = m1 + (m2 − m1) · (P − P1) / (P2 − P1)", "formula")
    yield from map(Paragraph, conversion_formulas(tests))


def _multipliers(result: SiteResult) -> Iterator[Paragraph]:
    engines = result.engines
    shares = "; ".join(
        gettext("%(share)s for %(code)s") % {"share": exact(split.share), "code": split.code}
        for split in splits(result.plant.site, result.reference)
        if split.share is not None
    )
    minutes = exact(result.reference.coefficients["averaging_min"])
    further = [
        (
            any(e.engine.foreign_reduction for e in engines),
            gettext("the divisor for a foreign engine"),
        ),
        (any(e.credit.fuel_measures for e in engines), gettext("(1 − η) of a fuel measure")),
        (any(e.credit.built_in for e in engines), gettext("(1 − η) of a built-in device")),
        (
            any(e.short_run for e in engines),
            gettext("the length of a short run over the %(minutes)s min that M is a mean of")
            % {"minutes": minutes},
        ),
        (True, gettext("the substance's share in NOx (%(shares)s)") % {"shares": shares}),
        (any(e.credit.devices for e in engines), gettext("(1 − η) of the gas cleaning")),
    ]
    sentences = [
        gettext(
            "On a sheet, these follow the formula where they apply: %(factors)s. Section 2 "
            "gives the rules."
        )
        % {"factors": "; ".join(text for used, text in further if used)}
    ]
    if any(e.credit.fuel_measures or e.credit.built_in or e.credit.devices for e in engines):
        sentences.append(gettext("The efficiency η is put in as a fraction."))
    if any(e.credit.devices and e.cleaning_coverage < 1 for e in engines):
        sentences.append(
            gettext(
                "Where the cleaning worked for a share k of the running time, W is multiplied by "
                "1 − (1 − (1 − η)) · k instead."
            )
        )
    yield Paragraph(" ".join(sentences))


def _exhaust_flow(result: SiteResult) -> Iterator[Paragraph]:
    if not any(engine.exhaust and engine.exhaust.estimate for engine in result.engines):
        return
    yield Paragraph(
        gettext(
            "An undocumented exhaust flow Q in m³/s is estimated from the specific fuel "
            "consumption b in g/kWh and the temperature t in °C:"
        )
    )
    temperature = "(t + 273)" if result.plant.site.flow_convention == "customary" else "t"
    coefficients = result.reference.coefficients
    mass = operand(coefficients["exhaust_mass_factor"])
    density = operand(coefficients["exhaust_density_kg_m3"])
    yield Paragraph(f"Q = {mass} · b · P / ({density} / (1 + {temperature} / 273))", "formula")
    yield Paragraph(
        gettext(
            "Here %(mass)s turns the fuel flow in g/h into the exhaust's mass flow in kg/s, and "
            "%(density)s kg/m³ is the density of exhaust at 0 °C (273 K)."
        )
        % {"mass": mass, "density": density}
    )
