"""The same report the plain way: one HTML page, automatic tables, one WeasyPrint process.

Usage: python -m benchmarks.report_baseline SITE_FILE YEAR OUT
"""

import base64
import os
import sys
from collections.abc import Iterator
from html import escape
from pathlib import Path

import django
from django.utils import translation

from inventory.reports import document as model

_CSS = """
@page { size: A4; margin: 20mm 15mm 20mm 30mm;
  @top-right { content: string(mark) } @bottom-right { content: counter(page) } }
@page wide { size: A4 landscape }
body { font: 12pt "Liberation Serif", serif }
header { string-set: mark content() }
p { white-space: pre-line }
.plain, .note { font-size: 10pt }
.new-page { break-before: page }
.wide { page: wide }
table { width: 100%; border-collapse: collapse; font-size: 8pt }
.wide table { font-size: 6.5pt }
td, th { border: .5pt solid; padding: 1pt }
nav a { display: block }
nav a::after { content: leader(".") target-counter(attr(href), page) }
"""


def plain_html(document: model.Document) -> str:
    page = document.title_page
    lines = (*page.top, *page.approval, document.title, *page.subject, *page.bottom) if page else ()
    parts = [f"<meta charset=utf-8><style>{_CSS}</style><header>{escape(document.mark)}</header>"]
    parts += (f"<p>{escape(line)}</p>" for line in lines)
    for index, section in enumerate(document.sections):
        classes = "wide " * section.landscape + "new-page" * (section.new_page or not index)
        parts.append(f'<section class="{classes}">')
        parts.append(f"<h1 id=at{id(section)}>{escape(section.title)}</h1>")
        for block in section.blocks:
            parts += (f"<div id=at{id(block)}>", *_block(block, document), "</div>")
        parts.append("</section>")
    return "".join(parts)


def _block(block: model.Block, document: model.Document) -> Iterator[str]:
    from inventory.reports.docx.raster import drawing_png
    from inventory.reports.grid import facts_table
    from inventory.reports.html import table_html
    from inventory.reports.outline import contents_entries

    match block:
        case model.Paragraph():
            yield f"<p class={block.style}>{escape(block.text)}</p>"
        case model.Heading():
            yield f"<h2>{escape(block.text)}</h2>"
        case model.Signature():
            yield f"<p>{escape(block.post)} __________ {escape(block.name)}</p>"
        case model.Table():
            yield table_html(block)
        case model.Facts():
            yield table_html(facts_table(block))
        case model.Drawing():
            png = base64.b64encode(drawing_png(block)).decode()
            yield f'<img src="data:image/png;base64,{png}" style="width:{block.width_mm}mm">'
            yield f"<p>{escape(block.caption)}</p>"
        case model.Contents():
            entries = contents_entries(document)
            links = (f'<a href="#at{id(e.target)}">{escape(e.title)}</a>' for e in entries)
            yield f"<nav>{''.join(links)}</nav>"


def main(site_file: str, year: str, output: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "inventory.config.settings")
    django.setup()
    from weasyprint import HTML

    from calculations.method.site import calculate
    from calculations.snapshot import load_reference
    from inventory.exchange.site_file import read_site_file
    from inventory.reports.inventory import inventory_report

    with translation.override("ru"):
        read = read_site_file(Path(site_file).read_bytes())
        result = calculate(read.plant, load_reference(), int(year))
        html = plain_html(inventory_report(result, read.files))
    HTML(string=html).write_pdf(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
