"""Small files and records for the tests of other sources, uploads, 2-ТП and the fee."""

import io
from dataclasses import replace
from decimal import Decimal

import pikepdf
from PIL import Image

from calculations.method import plant
from inventory.models import SitePlan, StoredFile


def pdf_bytes(pages=1, password=None):
    file = io.BytesIO()
    with pikepdf.new() as pdf:
        for _ in range(pages):
            pdf.add_blank_page()
        pdf.save(file, encryption=password and pikepdf.Encryption(user=password, owner=password))
    return file.getvalue()


def image_bytes(image_format="PNG"):
    file = io.BytesIO()
    Image.new("RGB", (40, 20), "white").save(file, image_format)
    return file.getvalue()


def add_tank(site, **values):
    tank = site.other_sources.create(
        **{"kind": "unorganised", "number": "6001", "name": "Резервуар", **values}
    )
    tank.emissions.create(year=2025, substance_id="2732", g_s="0.002", t_yr="0.03")
    return tank


def add_attachment(site, title="Протокол"):
    return site.attachments.create(title=title, file_id=StoredFile.put(pdf_bytes()))


def add_plan(site):
    digest = StoredFile.put(image_bytes())
    return SitePlan.objects.create(site=site, left_m=0, bottom_m=0, width_m=100, file_id=digest)


def one_engine(fuel_t=10, **changes):
    """A category III site with a 100 kW engine of group Б."""
    engine = plant.EngineData(
        number="1",
        rated_power_kw=Decimal(100),
        speed_rpm=Decimal(1500),
        years=(plant.YearData(year=2025, fuel=Decimal(fuel_t)),),
    )
    site = plant.SiteData(name="Площадка", category="III")
    return plant.Plant(site=site, engines=(replace(engine, **changes),))


def source(number, tonnes, kind="organised"):
    emissions = tuple(
        plant.SourceEmissionData(year=2025, substance=code, g_s=Decimal(1), t_yr=Decimal(t_yr))
        for code, t_yr in tonnes.items()
    )
    return plant.OtherSourceData(kind=kind, number=number, name="Источник", emissions=emissions)


def with_sources(base, *sources):
    """With no `base`, the site has these sources alone."""
    return replace(base or replace(one_engine(), engines=()), other_sources=sources)
