"""What a cell shows counts, in every format that can show it."""

import datetime

import pytest
import xlwt

from .files import as_ods, as_xls, as_xlsx, fleet, read, refusals, unzipped, with_sheet_xml, zipped
from .tables import Table, docx_file, html_file, xml2003

pytestmark = pytest.mark.django_db

HEAD = ["№", "Мощность, кВт", "Расход топлива 2025, т"]
ROWS = [HEAD, [1, 100, 40]]


def html(cell):
    return html_file(Table(ROWS)).replace(b"<td rowspan=1 colspan=1>40</td>", cell.encode())


def xml(cell, style=""):
    def cells(*texts):
        return "".join(f'<Cell><Data ss:Type="String">{text}</Data></Cell>' for text in texts)

    body = f"<Row>{cells(*HEAD)}</Row><Row>{cells(1, 100)}{cell}</Row>"
    return xml2003(body, f'<Style ss:ID="a">{style}</Style>')


def ods(attributes, text, style=""):
    cell = f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"
    members = unzipped(as_ods([HEAD, [1, 100, cell.encode()]]))
    styles = f'<style:style style:name="a"><style:text-properties {style}/></style:style>'
    content = members["content.xml"].replace(b"<office:body>", styles.encode() + b"<office:body>")
    return zipped(members | {"content.xml": content})


def xlsx(value, **style):
    return as_xlsx(ROWS, lambda book, sheet: sheet.write(1, 2, value, book.add_format(style)))


def rich_xlsx(first, second, **style):
    return as_xlsx(
        ROWS, lambda b, sheet: sheet.write_rich_string(1, 2, first, b.add_format(style), second)
    )


def xls(value, *style, **options):
    return as_xls(ROWS, lambda sheet: sheet.write(1, 2, value, xlwt.easyxf(*style, **options)))


def word(**font):
    def edit(table):
        run = table.cell(1, 2).paragraphs[0].add_run("1")
        for name, value in font.items():
            setattr(run.font, name, value)

    return docx_file(Table(ROWS), edit)


NUMBER = '<Cell ss:StyleID="a"><Data ss:Type="Number">%s</Data></Cell>'
RAISED_IN_XLS = ["40", ("1", xlwt.easyfont("escapement superscript"))]
FORTY_TONNES = {
    "xlsx-unit": xlsx(40000, num_format='#,##0" кг"'),
    "xlsx-escaped-unit": xlsx(40000, num_format="0\\ \\k\\g;\\-0"),
    "xlsx-thousands": xlsx(40000, num_format='0.0,"т"'),
    "xlsx-plain-format": xlsx(40, num_format="#,##0.00_ ;[Red]\\-#,##0.00\\ "),
    "xls-unit": xls(40000, num_format_str='0" кг"'),
    "ods-unit": ods('office:value-type="float" office:value="40000"', "40 000 кг"),
    "xml-unit": xml(NUMBER % 40000, '<NumberFormat ss:Format="0&quot; кг&quot;"/>'),
    "xml-named-format": xml(NUMBER % 40, '<NumberFormat ss:Format="Standard"/>'),
    "xlsx-raised": rich_xlsx("40", "1", font_script=1),
    "xls-raised": as_xls(ROWS, lambda sheet: sheet.write_rich_text(1, 2, RAISED_IN_XLS)),
    "ods-raised": ods(
        "", '40<text:span text:style-name="a">1</text:span>', 'style:text-position="super 58%"'
    ),
    "html-raised": html("<td>40<sup>1)</sup></td>"),
    "xml-raised": xml('<Cell><Data ss:Type="String">40<Sup>1</Sup></Data></Cell>'),
    "docx-raised": word(superscript=True),
    "html-unclosed-cell": html("<td><p>&nbsp;40"),
    "html-1251": html("<td>40</td>").decode().encode("cp1251"),
    "html-utf-16": html("<td>40</td>").decode().encode("utf-16"),
    "web-archive": b"MIME-Version: 1.0\nContent-Type: text/html\n\n" + html("<td>40</td>"),
    "loose-reference": with_sheet_xml(as_xlsx(ROWS), b'r="C2"', b'r="$c$2"'),
    "no-relationships": zipped(
        {n: c for n, c in unzipped(as_xlsx(ROWS)).items() if n != "_rels/.rels"}
    ),
}
STRUCK = {
    "xlsx": xlsx(40, font_strikeout=True),
    "xlsx-in-part": rich_xlsx("40", "55", font_strikeout=True),
    "xls": xls(40, "font: struck_out on"),
    "ods": ods('table:style-name="a"', "40", 'style:text-line-through-style="solid"'),
    "html": html("<td><s>40</s></td>"),
    "html-class": b"<style>.a {text-decoration: line-through}</style>"
    + html("<td class=a>40</td>"),
    "xml": xml(NUMBER % 40, '<Font ss:StrikeThrough="1"/>'),
    "docx": word(strike=True),
}


@pytest.mark.parametrize("name", FORTY_TONNES)
def test_read_as_shown(name):
    assert fleet(FORTY_TONNES[name]) == [("1", 100, 40)]


@pytest.mark.parametrize("name", STRUCK)
def test_striking_through_is_asked_about(name):
    assert refusals(STRUCK[name])[0].startswith("row 2, column C")
    assert fleet(STRUCK[name], "struck-2=engine") == [("1", 100, 40)]


def test_money_and_powers_of_ten_are_not_fuel():
    assert "not a number in a unit" in refusals(xlsx(40, num_format='0" руб."'))[0]
    assert "not a number" in refusals(rich_xlsx("10", "3", font_script=1))[0]


def test_strict_dates_and_durations():
    content = as_xlsx([[*HEAD, "Наработка, ч", "Капремонт"], [1, 100, 40, 777, 888]])
    for old, new in ((b"777", b"PT36H30M"), (b"888", b"2020-05-04T00:00:00Z")):
        content = with_sheet_xml(content, b"><v>" + old, b' t="d"><v>' + new)
    [engine] = read(content).plant.engines
    assert (engine.years[0].hours, engine.overhauls) == (36.5, (datetime.date(2020, 5, 4),))


def test_markup_that_is_cut_short_is_refused():
    for content in (html("<td>40</td>")[:-30], xml(NUMBER % 40)[:-30]):
        assert "cut short" in refusals(content)[0]
