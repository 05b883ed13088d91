"""Makes sure that each filled-in form field has a picture of its value."""

from collections.abc import Iterable

import pikepdf
from pikepdf import Name

_MANY_LINES = 1 << 12  # a text field's flag


def draw_fields(pdf: pikepdf.Pdf, widgets: Iterable[pikepdf.Object]) -> bool:
    """False if some value has no picture and cannot be given one."""
    return all([_draw(pdf, pikepdf.Annotation(widget)) for widget in widgets])  # noqa: C419


def _draw(pdf: pikepdf.Pdf, widget: pikepdf.Annotation) -> bool:
    field = pikepdf.AcroFormField(widget.obj)  # type: ignore[call-arg]
    may_be_stale = pdf.acroform.needs_appearances
    if field.is_checkbox or field.is_radio_button:
        return _tick(widget, field.value, may_be_stale)
    if not (field.is_text or field.is_choice):
        return True
    look = widget.get_appearance_stream(Name.N)
    value = _text_of(field.value)
    shown = _shown(look) if isinstance(look, pikepdf.Stream) else ""
    if shown is None or _bare(shown) == _bare(value) or (_bare(shown) and not may_be_stale):
        return True
    if not _qpdf_can_draw(field, value):
        return False
    widget.obj.AP = pikepdf.Dictionary()  # qpdf would reuse the old picture's fonts
    pdf.acroform.get_field_for_annotation(widget).generate_appearance(widget)
    return isinstance(widget.get_appearance_stream(Name.N), pikepdf.Stream)


def _tick(widget: pikepdf.Annotation, value: object, may_be_stale: bool) -> bool:
    pictures = widget.obj.get("/AP", pikepdf.Dictionary()).get("/N")
    if pictures is None:
        return widget.obj.get("/AS", value) in (None, Name.Off)
    if isinstance(value, Name) and (may_be_stale or "/AS" not in widget.obj):
        widget.obj.AS = value if value in pictures else Name.Off
    return True


def _text_of(value: object) -> str:
    if isinstance(value, pikepdf.Array):  # several choices
        return "\n".join(map(_text_of, value.as_list()))
    if isinstance(value, pikepdf.Stream):
        return str(pikepdf.String(value.read_bytes()))
    return "" if value is None else str(value)


def _bare(text: str) -> str:
    return "".join(text.split())


def _shown(look: pikepdf.Object) -> str | None:
    """The picture's text. None if it draws something that cannot be read as plain ASCII."""
    text = b""
    for instruction in pikepdf.parse_content_stream(look, "Tj TJ ' \" Do"):
        if str(instruction.operator) == "Do":
            return None
        last = instruction.operands[-1]
        pieces = last.as_list() if isinstance(last, pikepdf.Array) else [last]
        text += b"".join(bytes(piece) for piece in pieces if isinstance(piece, pikepdf.String))
    fonts = look.get("/Resources", pikepdf.Dictionary()).get("/Font", pikepdf.Dictionary())
    is_plain = text.isascii() and text.decode().isprintable()
    if text and not (is_plain and all(_is_latin(font) for _, font in fonts.items())):
        return None
    return text.decode()


def _is_latin(font: object) -> bool:
    """A whole font in which the codes of ASCII mean what they do in ASCII."""
    return (
        isinstance(font, pikepdf.Dictionary)
        and font.get("/Subtype") in (Name.Type1, Name.TrueType)
        and "+" not in str(font.get("/BaseFont"))
    )


def _qpdf_can_draw(field: pikepdf.AcroFormField, value: str) -> bool:
    """It sets one line in a Latin encoding: Cyrillic would become question marks."""
    if not value:
        return True
    words = field.default_appearance.decode("latin-1").split()
    name = words[words.index("Tf") - 2] if "Tf" in words[2:] else ""
    fonts = (field.default_resources or pikepdf.Dictionary()).get("/Font", pikepdf.Dictionary())
    font = fonts.get(name) if name.startswith("/") else None
    one_line = value.isprintable() and not (field.is_text and field.flags & _MANY_LINES)
    return value.isascii() and one_line and _is_latin(font)
