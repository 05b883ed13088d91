"""Building reports, and reading them back as a viewer would."""

import re
import subprocess

from django.utils import translation

from calculations.method.site import calculate
from calculations.snapshot import load_reference
from inventory.reports.document import Paragraph, Table
from inventory.reports.grid import table_grid
from inventory.reports.inventory import inventory_report


def report_of(site_file, language="ru", issue=None, year=2025):
    with translation.override(language):
        result = calculate(site_file.plant, load_reference(), year)
        return inventory_report(result, site_file.files, issue)


def blocks(document, kind):
    return [b for section in document.sections for b in section.blocks if isinstance(b, kind)]


def prose(document):
    return " ".join(block.text for block in blocks(document, Paragraph))


def table(document, number):
    [found] = [each for each in blocks(document, Table) if each.number == number]
    return found


def texts(found):
    """The table's rows by column number from 1, with a spanning cell in each of its rows."""
    rows = [{} for _ in table_grid(found).body]
    for placed in (placed for row in table_grid(found).body for placed in row):
        for row in rows[placed.row : placed.row + placed.cell.rows]:
            row[placed.column + 1] = placed.cell.text
    return rows


def _pdftotext(pdf, option):
    command = ["pdftotext", option, "-", "-"]
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()


def pdf_pages(pdf):
    """Each page's lines, with runs of spaces made one."""
    pages = _pdftotext(pdf, "-layout").split("\f")[:-1]
    return ["\n".join(" ".join(line.split()) for line in page.splitlines()) for page in pages]


def pdf_words(pdf):
    """For each page: its width, its height and (left, top, right, bottom, text) of every word."""
    word = r'<word xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(.*?)</word>'
    pages = re.findall(
        r'<page width="(\S+)" height="(\S+)">(.*?)</page>', _pdftotext(pdf, "-bbox"), re.DOTALL
    )
    return [
        (float(width), float(height), [(*map(float, w[:4]), w[4]) for w in re.findall(word, body)])
        for width, height, body in pages
    ]


def one_line(text):
    return " ".join(text.split())
