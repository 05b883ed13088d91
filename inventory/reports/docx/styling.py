"""The named styles of a DOCX, so that its reader can restyle it in one place."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from ..styles import MARK_COLOUR, PORTRAIT, STYLES, Style
from ..widths import SIZES
from .markup import element

FONT = "Times New Roman"  # has the same metrics as the PDF's font

_NAMES = {
    "body": "Body Text",
    "strong": "Strong Text",
    "centered": "Centred Text",
    "formula": "Formula",
    "plain": "Working",
    "note": "Note",
    "title": "Title",
    "section": "Heading 1",
    "heading": "Heading 2",
    "minor": "Heading 3",
    "caption": "Caption",
    "legend": "Figure Caption",
    "footer": "Footer",
    "mark": "Header",
    "approval": "Approval",
    "signature": "Signature",
    "contents-0": "toc 1",
    "contents-1": "toc 2",
    **{f"table-{size}": f"Table Text {size}" for size in SIZES},
}
_LOOKS = {
    **STYLES,
    "minor": STYLES["heading"],
    "mark": Style(11, bold=True, align="right"),
    "approval": Style(12, after=6),
    "signature": Style(12, before=18),
    "contents-0": Style(12, before=6),
    "contents-1": Style(12, before=3),
    **{f"table-{size}": Style(size) for size in SIZES},
}
_ALIGNMENTS = {
    "left": WD_ALIGN_PARAGRAPH.LEFT,
    "center": WD_ALIGN_PARAGRAPH.CENTER,
    "right": WD_ALIGN_PARAGRAPH.RIGHT,
}


def define_styles(file: Any, language: str) -> dict[str, str]:
    """The styles' ids, by the names that `STYLES` uses."""
    for tag in file.styles.element.iter(qn("w:lang")):
        tag.set(qn("w:val"), "ru-RU" if language == "ru" else "en-GB")
    file.styles["Normal"].font.name = FONT
    styles = {key: _define(file, name, _LOOKS[key]) for key, name in _NAMES.items()}
    for key in ("section", "heading", "minor", "caption"):
        styles[key].paragraph_format.keep_with_next = True
    styles["mark"].font.color.rgb = RGBColor.from_string(MARK_COLOUR[1:])
    styles["approval"].paragraph_format.left_indent = Pt(PORTRAIT.text_width * 0.53)
    styles["contents-1"].paragraph_format.left_indent = Pt(16)
    for key in ("contents-0", "contents-1"):
        styles[key].paragraph_format.right_indent = Pt(34)
        styles[key].paragraph_format.tab_stops.add_tab_stop(
            Pt(PORTRAIT.text_width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
        )
    return {key: style.style_id for key, style in styles.items()}


def _define(file: Any, name: str, look: Style) -> Any:
    if name in file.styles:
        style = file.styles[name]
        for properties in style.element.xpath("w:pPr | w:rPr"):  # the template's blue and borders
            style.element.remove(properties)
    else:
        style = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
    style.base_style = file.styles["Normal"]
    style.font.name, style.font.size, style.font.bold = FONT, Pt(look.size), look.bold
    layout = style.paragraph_format
    layout.space_before, layout.space_after = Pt(look.before), Pt(look.after)
    layout.line_spacing, layout.first_line_indent = 1, Pt(look.indent)
    layout.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY if look.justified else _ALIGNMENTS[look.align]
    if name.startswith("Heading "):
        style.element.pPr.append(element("outlineLvl", "", f'w:val="{int(name[-1]) - 1}"'))
    return style
