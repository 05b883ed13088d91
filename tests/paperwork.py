"""Small files and records for the tests of other sources, attachments and the site plan."""

import io

import pikepdf
from PIL import Image

from inventory.models import SitePlan, StoredFile


def pdf_bytes(pages=1, password=None):
    file = io.BytesIO()
    with pikepdf.new() as pdf:
        for _ in range(pages):
            pdf.add_blank_page()
        pdf.save(file, encryption=password and pikepdf.Encryption(user=password))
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
