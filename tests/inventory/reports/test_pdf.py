import contextlib
import io
import re
import subprocess
import sys
import threading
import time
from decimal import Decimal

import pikepdf
import psutil
import pytest
from django.utils import translation

from inventory.reports.document import (
    Attachment,
    Cell,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
    g_s_cell,
)
from inventory.reports.outline import contents_entries
from inventory.reports.pdf import processes, writer
from inventory.reports.pdf.layout import lay_out
from inventory.reports.pdf.render import Part, asset_fetcher, load_weasyprint, render
from inventory.reports.styles import LANDSCAPE, MM, PORTRAIT
from inventory.reports.writers import DocumentError, PdfEngineMissingError, write

from .reading import one_line, pdf_pages, pdf_words, report_of
from .sites import case, full_site

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def full(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        document = report_of(full_site())
    return document, write(document, "pdf")


def short(*blocks, **options):
    return Document("Title", (Section("", blocks),), **options)


def long_table(rows):
    body = [(f"row{n}", g_s_cell(Decimal(n))) for n in range(rows)]
    total = (Cell("Altogether", bold=True), g_s_cell(Decimal(sum(range(rows)))))
    return Table((Column("Name"), Column("Rate")), [*body, total], "Rates", "9", True)


def test_the_figures_of_one_engine_are_in_the_pdf(db):
    text = "\n".join(pdf_pages(write(report_of(case("one-engine")), "pdf")))
    assert "9,6 · 100 / 3600 · 0,8 0,2133333 40 · 10 / 1000 · 0,8 0,320000" in text
    assert "0703 Бенз(а)пирен 3,33E-07 5,50E-07 5,50E-07" in text


def test_every_page_is_marked_and_numbered(full):
    pages = pdf_pages(full[1])
    assert all(page.split()[0] == "ПРОЕКТ" for page in pages)
    assert "[U+" not in "".join(pages)
    for number, (_, height, words) in list(enumerate(pdf_words(full[1]), 1))[1:]:
        assert max(w for w in words if w[1] > height - 20 * MM)[4] == str(number)


def test_contents_bookmarks_and_links_lead_to_the_right_pages(full):
    document, content = full
    pages = [one_line(page) for page in pdf_pages(content)]
    with translation.override("ru"):
        entries = list(contents_entries(document))
    printed = [
        int(word[4])
        for width, height, words in pdf_words(content)[2:4]
        for word in sorted(words, key=lambda word: word[1])
        if word[4].isdigit() and word[0] > width - 15 * MM - 20 and word[1] < height - 20 * MM
    ]
    assert len(entries) > 20
    for entry, number in zip(entries, printed, strict=True):
        assert number > 4
        assert entry.title[:30].replace(" ", "") in pages[number - 1].replace(" ", "")
    with pikepdf.open(io.BytesIO(content)) as pdf, pdf.open_outline() as outline:
        numbers = {page.objgen: number for number, page in enumerate(pdf.pages, 1)}
        links = [link for page in pdf.pages for link in page.get("/Annots", [])]
        assert [numbers[link.Dest[0].objgen] for link in links] == printed
        items = [item for top in outline.root for item in (top, *top.children)]
        bookmarks = {item.title: numbers[item.destination[0].objgen] for item in items}
        assert [bookmarks[entry.title] for entry in entries] == printed
        assert (str(pdf.Root.Lang), str(pdf.docinfo.Title)) == ("ru", document.title)


def test_the_years_attachments_are_appended(full):
    pages = pdf_pages(full[1])
    for page, text in zip(pages[-3:], ("PROTOCOL-ONE", "PROTOCOL-TWO", "THIS-YEAR"), strict=True):
        assert text in page
    assert "LAST-YEAR" not in "".join(pages)


def test_long_names_cross_no_margin_and_no_rule(full):
    document, content = full
    with translation.override("ru"):
        laid_out = lay_out(document, [[PORTRAIT, PORTRAIT], [LANDSCAPE]]).pages
    assert min(text.size for page in laid_out for text in page.texts) >= 6.5
    for page, (width, _, words) in zip(laid_out, pdf_words(content), strict=True):
        uprights = [rule for rule in page.rules if rule[0] == rule[2]]
        for left, top, right, bottom, text in words:
            assert left > 30 * MM - 1 and right < width - 15 * MM + 1, text
            middle = (top + bottom) / 2
            assert not [r for r in uprights if left < r[0] < right and r[1] < middle < r[3]], text


@pytest.mark.parametrize("processors", [1, 2])
def test_headers_repeat_and_each_row_prints_once(monkeypatch, processors):
    monkeypatch.setattr(writer, "usable_processors", lambda: processors)
    shares = []
    pages = pdf_pages(write(short(long_table(900)), "pdf", shares.append))
    assert all(re.search(r"Name Rate\s+1 2\n", page) for page in pages)
    assert all("Table 9, continued" in page for page in pages[1:])
    rows = re.findall(r"row(\d+) (\d+)\.0000000", "".join(pages))
    assert rows == [(str(n), str(n)) for n in range(900)]
    assert "".join(pages).count("Altogether") == 1
    assert shares == sorted(shares) and len(shares) > 2 and shares[-1] == 1


def test_a_cell_taller_than_a_page_loses_nothing():
    words = [f"w{n}x" for n in range(2500)]
    table = Table((Column("A"), Column("B")), [(" ".join(words), "beside")])
    pages = pdf_pages(write(short(table), "pdf"))
    assert len(pages) > 1
    assert re.findall(r"w\d+x", " ".join(pages)) == words


def test_a_character_that_the_font_lacks_is_shown_by_its_code():
    [page] = pdf_pages(write(short(Paragraph("Weichai 潍 и\u0306\x07")), "pdf"))
    assert "Weichai [U+6F4D] й[U+0007]" in page


def test_a_damaged_attachment_is_named():
    document = short(Paragraph("Text"), attachments=[Attachment("Protocol 5", b"%PDF-1.7 no")])
    with pytest.raises(DocumentError, match="“Protocol 5” cannot be read"):
        write(document, "pdf")


def test_only_the_documents_own_assets_are_fetched(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("private")
    refusal = load_weasyprint().urls.FatalURLFetchingError
    fetch = asset_fetcher({"asset:picture-0": b"own"})
    assert fetch("asset:picture-0").read() == b"own"
    for url in (private.as_uri(), "data:,text", "asset:picture-1", f"asset:{private}"):
        with pytest.raises(refusal):
            fetch(url)
    with pytest.raises(refusal):
        render(Part(f'<img src="{private.as_uri()}">', {}))


def test_a_missing_pango_names_the_command(monkeypatch):
    class NoPango:
        def find_spec(self, name, path, target=None):
            if name == "weasyprint":
                raise OSError("cannot load library 'libpango-1.0-0'")

    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.setattr(sys, "meta_path", [NoPango(), *sys.meta_path])
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(PdfEngineMissingError, match="brew install pango"):
        write(short(Paragraph("Text")), "pdf")


@pytest.mark.parametrize("helper_dies", [False, True])
def test_a_helper_sets_a_part_or_has_it_set_again(monkeypatch, helper_dies):
    taken = []

    def part(index):
        if helper_dies and index not in taken and threading.current_thread().daemon:
            helper.kill()
        taken.append(index)
        return Part(f"<p>part{index}", {})

    def set_here(part):
        while len(set(taken)) < 2:  # until the helper has taken the other part
            time.sleep(0.05)
        here.append(part)
        return render(part)

    here = []
    monkeypatch.setattr(processes, "render", set_here)
    before = set(psutil.Process().children())
    with processes.Renderers(1) as renderers:
        [helper] = set(psutil.Process().children()) - before
        parts = dict(renderers.render(2, part))
    assert [one_line(pdf_pages(parts[index])[0]) for index in (0, 1)] == ["part0", "part1"]
    assert len(here) == 1 + helper_dies
    assert not helper.is_running()


def test_helpers_end_with_a_killed_parent():
    script = (
        "import sys; from inventory.reports.pdf.processes import Renderers\n"
        "with Renderers(1): print('started', flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as parent:
        assert parent.stdout.readline().strip() == b"started"
        [helper] = psutil.Process(parent.pid).children()
        parent.kill()
    with contextlib.suppress(psutil.NoSuchProcess):
        deadline = time.monotonic() + 60
        while helper.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.05)
