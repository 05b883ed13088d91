"""Sites, permits and filed forms for the tests of the yearly paperwork."""

import datetime
import json
import zlib
from dataclasses import replace
from decimal import Decimal

from calculations.method.plant import (
    OrganisationData,
    Period,
    PermitData,
    StackData,
    YearData,
)
from inventory.models import FiledForm, StoredFile
from tests.cases import case_document
from tests.paperwork import one_engine, pdf_bytes

CODES = ("0301", "0304", "0328", "0330", "0337", "0703", "1325", "2732")


def permit(t_yr, substance="0301", source="", from_year=2025, until_year=None, **amounts):
    return PermitData(
        substance=substance,
        source=source,
        from_year=from_year,
        until_year=until_year,
        t_yr=Decimal(t_yr),
        **{name: Decimal(value) for name, value in amounts.items()},
    )


def plant_of(*fuels, permits=(), organisation=None, yearly=(), **site):
    """A category II site with a stack for each engine. 10 t gives 0.32 t of 0301.

    A fuel is tonnes, or a list of tonnes by month from January.
    """
    base = one_engine()
    engines = tuple(
        replace(base.engines[0], number=str(n), stack=f"{n:04d}", years=(_year(fuel),))
        for n, fuel in enumerate(fuels, 1)
    )
    return replace(
        base,
        organisation=organisation and OrganisationData(name="ООО «Пример»", **organisation),
        site=replace(base.site, **{"category": "II"} | site),
        engines=engines,
        stacks=tuple(StackData(number=engine.stack) for engine in engines),
        permits=tuple(permits),
        yearly=tuple(yearly),
    )


def _year(fuel):
    if not isinstance(fuel, list):
        return YearData(year=2025, fuel=Decimal(fuel))
    periods = [Period(from_month=m, to_month=m, fuel=Decimal(t)) for m, t in enumerate(fuel, 1)]
    return YearData(year=2025, fuel=sum(each.fuel for each in periods), periods=tuple(periods))


def site_file(name, oktmo="71871000", category="III", fuel=10, paid=True, **more):
    """One engine, with norms in g/s for the substances of classes 1 and 2."""
    document = case_document("yearly/category-3")
    document["site"] |= {"name": name, "oktmo": oktmo, "category": category}
    document["engines"][0]["years"] = [] if fuel is None else [{"year": 2025, "fuel": fuel}]
    document["permits"] = [
        {"source": "0001", "substance": code, "from_year": 2025, "g_s": 0.01, "t_yr": t_yr}
        for code, t_yr in (("0703", 0.00001), ("1325", 0.1))
    ]
    if paid:
        document["yearly"] = [{"year": 2025} | {f"advance_{n}_rub": 20 for n in (1, 2, 3)}]
    return json.dumps(document | more).encode()


def add_filed_form(site):
    """Only a row to ask for: its contents are no document."""
    return FiledForm.objects.create(
        organisation=site.organisation,
        year=2025,
        kind="2tp",
        subject=str(site.uid),
        subject_name=site.name,
        revision=1,
        filed_on=datetime.date(2026, 1, 20),
        figures="[]",
        inputs_id=StoredFile.put(zlib.compress(b"{}")),
        pdf_id=StoredFile.put(pdf_bytes()),
        contents_id=StoredFile.put(b""),
    )
