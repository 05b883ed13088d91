"""An attachment prints as a viewer shows it, or its sender is told at upload."""

import io
import random
import subprocess
import zlib

import pikepdf
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pikepdf import Dictionary, Name
from PIL import Image

from inventory._pdfs import _size
from inventory.reports.document import Attachment, Document, Paragraph, Section
from inventory.reports.writers import DocumentError, write
from inventory.rules.uploads import _check_pdf_opens, check_pdf
from tests.cases import DATA
from tests.pages import submit
from tests.pdf import words_of

HELVETICA = {"Type": Name.Font, "Subtype": Name.Type1, "BaseFont": Name.Helvetica}


def sample(name):
    return (DATA / "attachments" / f"{name}.pdf").read_bytes()


def changed(name, change):
    with pikepdf.open(io.BytesIO(sample(name))) as pdf:
        change(pdf, pdf.pages[0].obj)
        output = io.BytesIO()
        pdf.save(output, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return output.getvalue()


def report_with(*contents):
    attachments = [Attachment("Protocol", content) for content in contents]
    document = Document("Title", (Section("", [Paragraph("Text")]),), attachments=attachments)
    return write(document, "pdf")


def printed(content):
    assert check_pdf(content) == ""
    return words_of(report_with(content))


def picture(pdf, text):
    return pdf.make_stream(
        b"/Tx BMC BT /Helv 14 Tf 2 8 Td (%s) Tj ET EMC" % text if text else b"/Tx BMC EMC",
        Subtype=Name.Form,
        BBox=[0, 0, 350, 30],
        Resources=Dictionary(Font=Dictionary(Helv=Dictionary(**HELVETICA))),
    )


def field(value, stored=None, stale=True, **keys):
    def fill(pdf, page):
        widget = page.Annots[0]
        widget.V, pdf.Root.AcroForm.NeedAppearances = value, stale
        if stored is not None:
            widget.AP = Dictionary(N=picture(pdf, stored))
        for key, item in keys.items():
            widget[f"/{key}"] = item

    return changed("form-fields", fill)


def test_a_field_keeps_its_stored_cyrillic():
    assert "ООО Ромашка 125" in printed(sample("form-fields-stored"))


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (field("No. 125"), "No. 125"),
        (field("No. 125", stale=False), "No. 125"),
        (field("No. 125", stored=b""), "No. 125"),
        (field("No. 125", stored=b"No. 7"), "No. 125"),
        (field("1250.5", stored=b"1,250.50", stale=False), "1,250.50"),
        (field(""), "Text"),
        (field("Ромашка", F=2), "Text"),
    ],
    ids=["undrawn", "unasked", "blank", "stale", "formatted", "empty", "hidden"],
)
def test_a_field_shows_its_value(content, shown):
    text = printed(content)
    assert shown in text and "No. 7" not in text and "?" not in text


@pytest.mark.parametrize(
    "content",
    [
        sample("form-fields"),
        field("Ромашка", stale=False),
        field("Ромашка", stored=b""),
        field("Ромашка", stored=b"???????"),
        field("Ромашка", FT=Name.Ch),
        field("one\rtwo", Ff=1 << 12),
        field(Name.Yes, FT=Name.Btn),
        changed("note", lambda pdf, page: pdf.Root.__setitem__("/NeedsRendering", True)),
    ],
    ids=["undrawn", "unasked", "blank", "mangled", "choice", "lines", "tick", "xfa"],
)
def test_a_field_that_would_be_lost_is_refused(content):
    with pytest.raises(ValidationError, match=r"p\. 1 would not show.*print it to a new PDF"):
        check_pdf(content)
    # One that is stored already, or comes inside a site file, opens and stops only the PDF.
    assert _check_pdf_opens(content)
    with pytest.raises(DocumentError, match=r"“Protocol”.*print it to a new PDF"):
        report_with(content)


def layers(**default):
    def configure(pdf, page):
        [layer] = pdf.Root.OCProperties.OCGs
        named = {key: [layer] if value is True else value for key, value in default.items()}
        pdf.Root.OCProperties.D = Dictionary(**named)

    return changed("hidden-layer", configure)


@pytest.mark.parametrize(
    ("content", "is_shown"),
    [
        (sample("hidden-layer"), False),
        (layers(BaseState=Name.OFF), False),
        (layers(BaseState=Name.OFF, ON=True), True),
        (layers(), True),
    ],
    ids=["off", "all off", "all off but it", "on"],
)
def test_a_layer_shows_only_if_a_viewer_shows_it(content, is_shown):
    assert ("HIDDEN" in words_of(content)) == is_shown
    assert ("HIDDEN" in printed(content)) == is_shown


def test_each_attachment_keeps_its_own_layers():
    assert words_of(report_with(sample("hidden-layer"), layers())).count("HIDDEN") == 1


@pytest.mark.parametrize("on_hidden_layer", [False, True])
def test_a_stamp_follows_its_layer(on_hidden_layer):
    def stamp(pdf, page):
        look = Dictionary(N=picture(pdf, b"APPROVED"))
        page.Annots = [Dictionary(Subtype=Name.Stamp, Rect=[50, 50, 400, 80], AP=look)]
        if on_hidden_layer:
            page.Annots[0].OC = pdf.Root.OCProperties.OCGs[0]

    looks_unstamped = last_page(changed("hidden-layer", stamp)) == last_page(sample("hidden-layer"))
    assert looks_unstamped == on_hidden_layer


def test_a_note_that_will_not_show_is_warned_of(owner_client, store_case):
    site = store_case("one-engine")
    for name, is_warned in (("note", True), ("hidden-layer", False)):
        upload = SimpleUploadedFile("a.pdf", sample(name))
        saved = submit(owner_client, reverse("attachment-add", args=[site.pk]), upload=upload)
        assert ("marks on p. 1 will not show" in owner_client.get(saved.url).text) == is_warned
    assert site.attachments.count() == 2


def last_page(content):
    command = ["pdftoppm", "-r", "30", "-gray", "-f", "2", "-"]
    return subprocess.run(command, input=report_with(content), capture_output=True).stdout


@pytest.mark.parametrize("name", ["crop-empty", "crop-oversize"])
def test_a_senseless_crop_box_is_passed_over(name):
    uncropped = last_page(changed(name, lambda pdf, page: page.__delitem__("/CropBox")))
    half = last_page(changed(name, lambda pdf, page: page.__setitem__("/CropBox", [0, 0, 99, 99])))
    assert last_page(sample(name)) == uncropped != half


def test_a_page_that_cannot_be_unpacked_is_refused():
    with pytest.raises(ValidationError, match="damaged"):
        check_pdf(sample("bad-stream"))


def spaces(megabytes):
    packer = zlib.compressobj(1)
    return b"".join(packer.compress(b" " * 2**20) for _ in range(megabytes)) + packer.flush()


def lzw(content):
    """As the TIFF library packs it, which is PDF's LZW."""
    output = io.BytesIO()
    Image.frombytes("L", (len(content), 1), content).save(output, "TIFF", compression="tiff_lzw")
    tags = Image.open(output).tag_v2
    return output.getvalue()[tags[273][0] :][: tags[279][0]]


@pytest.mark.parametrize(("megabytes", "uses"), [(201, 1), (3, 67)])
def test_a_file_that_unpacks_past_the_limit_is_refused(megabytes, uses):
    def fill(pdf, page):
        page.Contents = [pdf.make_stream(spaces(megabytes), Filter=Name.FlateDecode)] * uses

    with pytest.raises(ValidationError, match="larger than 200 MB once unpacked"):
        check_pdf(changed("note", fill))


def test_lzw_is_measured_without_unpacking(monkeypatch):
    content = bytes(random.Random(1).choices(b" \n\r\t", k=60_000))
    assert _size._lzw_size(lzw(content), 10**6, early=True) == len(content)

    def fill(pdf, page):
        page.Contents = pdf.make_stream(lzw(content), Filter=Name.LZWDecode)

    assert check_pdf(changed("crop-empty", fill)) == ""
    monkeypatch.setattr(_size, "MOST_UNPACKED_BYTES", 50_000)
    with pytest.raises(ValidationError, match="once unpacked"):
        check_pdf(changed("crop-empty", fill))


def test_a_scan_is_not_unpacked_and_so_may_be_larger():
    def scan(pdf, page):
        image = {"Subtype": Name.Image, "Width": 2**14, "Height": 201 * 64, "BitsPerComponent": 8}
        packed = pdf.make_stream(spaces(201), Filter=Name.FlateDecode, **image)
        page.Resources.XObject = Dictionary(Scan=packed)

    content = changed("crop-empty", scan)
    assert check_pdf(content) == "" and len(report_with(content)) < 2 * len(content)


@pytest.mark.parametrize("name", ["form-fields", "hidden-layer", "note", "crop-oversize"])
@pytest.mark.filterwarnings("ignore:This document has")
def test_whatever_is_accepted_can_be_printed(name):
    """Each key of each dictionary in turn holds a value of the wrong kind."""

    def places(item):
        for key, value in item.items() if isinstance(item, Dictionary) else ():
            yield item, key
            if isinstance(value, Dictionary) and not value.is_indirect:
                yield from places(value)

    def spoil(pdf, page):
        item, key = rng.choice([place for item in pdf.objects for place in places(item)])
        item[key] = rng.choice([7, "text", Name.Odd, [], [1, "a"], Dictionary()])
        if key in ("/Pages", "/Kids"):
            raise LookupError

    rng, accepted = random.Random(name), []
    for _ in range(60):
        try:
            content = changed(name, spoil)
        except (LookupError, pikepdf.PdfError):
            continue
        try:
            check_pdf(content)
        except ValidationError:
            continue
        accepted.append(content)
    assert accepted and report_with(*accepted).startswith(b"%PDF")
