"""Sites for the report's tests."""

import hashlib
import io
from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pikepdf
from PIL import Image, ImageDraw

from benchmarks.plants import invented_plant
from calculations.method import plant as data
from inventory.exchange.site_file import SiteFile, read_site_file
from tests.cases import case_bytes

LONG = "Дизель-генераторная установка аварийного электроснабжения насосной станции второго подъёма "


def case(name):
    return read_site_file(case_bytes(name))


def with_engine(name, **changes):
    plant = case(name).plant
    return SiteFile(replace(plant, engines=(replace(plant.engines[0], **changes),)))


def attachment_pdf(*texts, rotate=0):
    pdf = pikepdf.new()
    font = pikepdf.Dictionary(
        Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1, BaseFont=pikepdf.Name.Helvetica
    )
    for text in texts:
        page = pdf.add_blank_page(page_size=(595, 842))
        page.Resources = pikepdf.Dictionary(Font=pikepdf.Dictionary(F=font))
        drawing = f"5 5 585 832 re S BT /F 24 Tf 72 700 Td ({text}) Tj ET"
        page.Contents = pdf.make_stream(drawing.encode())
        page.Rotate = rotate
    output = io.BytesIO()
    pdf.save(output)
    return output.getvalue()


def plan_png():
    image = Image.new("RGBA", (600, 400))
    pen = ImageDraw.Draw(image)
    pen.rectangle((2, 2, 597, 397), outline="navy", width=4)
    pen.rectangle((100, 250, 250, 330), fill="steelblue")
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()


def _source(kind, number, name, emissions, **more):
    rows = (
        data.SourceEmissionData(year=2025, substance=code, g_s=D(g_s), t_yr=D(t_yr))
        for code, g_s, t_yr in emissions
    )
    return data.OtherSourceData(
        kind=kind,
        number=number,
        name=name,
        method="Условная методика",
        emissions=tuple(rows),
        **more,
    )


def full_site(name=LONG * 3):
    """The measured case with every kind of record, and `name` wherever text can be long."""
    measured, paperwork = case("measured").plant, invented_plant(1)
    first, second, third = measured.engines
    place = {"workshop_number": "12", "workshop": name, "section_number": "3", "section": name}
    test = replace(
        second.tests[0],
        laboratory=name,
        procedure=name,
        duct_diameter_m=D("0.3"),
        gas_velocity_m_s=D("21.5"),
        gas_flow_m3_s=D("1.52"),
        gas_temp_c=D(430),
        gas_pressure_kpa=D("-0.25"),
        water_vapour_g_m3=D(61),
    )
    device = replace(
        second.abatement[0],
        inventory_number="ГОУ-17",
        design_efficiency_pct={"CO": D(95)},
        design_coverage_pct=D(100),
    )
    engines = (
        replace(first, name=name, run_group="Резерв", longest_run_min=D(10), **place),
        replace(second, tests=(test,), abatement=(device,), run_group="Резерв", stack="0001"),
        replace(third, name="Ж" * 120, overhauls=(date(2025, 7, 1),), **place),
    )
    boiler = {"height_m": D(15), "diameter_m": D("0.4"), "flow_m3_s": D("0.8"), "temp_c": D(180)}
    yard = {"x_m": D(20), "y_m": D(60), "x2_m": D(70), "y2_m": D(75), "width_m": D(12)}
    others = (
        _source("organised", "0002", name, [("0301", "0.5", "2")], x_m=D(50), y_m=D(20), **boiler),
        _source("unorganised", "6001", "Склад", [("2732", "0.01", "0.25")], height_m=D(2), **yard),
        _source("mobile", "1", "Погрузчик", [("0301", "0.7654321", "7.654321")], count=2),
        _source("mobile", "2", name, [("0301", "0.1", "1"), ("0337", "0.2", "3")], hours=D(900)),
    )
    contents = (
        attachment_pdf("PROTOCOL-ONE", "PROTOCOL-TWO"),
        attachment_pdf("THIS-YEAR", rotate=90),
        attachment_pdf("LAST-YEAR"),
        plan_png(),
    )
    files = {hashlib.sha256(content).hexdigest(): content for content in contents}
    always, this_year, last_year, plan = files
    plant = replace(
        measured,
        organisation=replace(
            paperwork.organisation, name=name, address=name, head_position=name[:200]
        ),
        site=replace(paperwork.site, name=name, address=name, activity=f"{name}\n{name * 3}"),
        stacks=(replace(measured.stacks[0], name=name), measured.stacks[2]),
        run_groups=(data.RunGroupData(name="Резерв", running_at_once=1),),
        engines=engines,
        other_sources=others,
        reports=(
            data.ReportDetailsData(
                year=2025, approval_date=date(2026, 2, 3), previous_inventory=name
            ),
        ),
        attachments=(
            data.AttachmentData(title=name, file=always),
            data.AttachmentData(title="Паспорт", year=2025, file=this_year),
            data.AttachmentData(title="Прошлогоднее", year=2024, file=last_year),
        ),
        plan=data.SitePlanData(left_m=D(0), bottom_m=D(0), width_m=D(120), file=plan),
    )
    return SiteFile(plant, files)
