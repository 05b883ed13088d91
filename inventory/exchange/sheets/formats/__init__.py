"""Opens a spreadsheet by its content, whatever it is called.

XLSX and ODS are streamed here, not through python-calamine: it gives an error cell or a formula
with no saved result as empty and 95 % as 0.95, and it allocates every cell up to the farthest.
"""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from ....rules.uploads import check_size
from ...refusal import RefusedError
from ..grid import Sheet
from ._markup import read_markup
from .archive import open_archive
from .ods import read_ods
from .text import read_text
from .xls import read_xls
from .xlsx import read_xlsx

_ZIP = b"PK"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_BARE_XLS = (b"\x09\x00\x04", b"\x09\x02\x06", b"\x09\x04\x06", b"\x09\x08\x08", b"\x09\x08\x10")


def read_sheets(content: bytes) -> list[Sheet]:
    try:
        check_size(len(content))
    except ValidationError as error:
        raise RefusedError(error.messages) from None
    if content.startswith((_COMPOUND_FILE, *_BARE_XLS)):
        sheets = read_xls(content)
    elif content.startswith(_ZIP) and content[2:3] < b"\x09":
        with open_archive(content) as archive:
            is_ods = "content.xml" in archive.namelist()
            sheets = read_ods(archive) if is_ods else read_xlsx(archive)
    else:
        sheets = read_markup(content) or read_text(content)
    if not any(sheet.rows for sheet in sheets):
        raise RefusedError(gettext("The file is empty."))
    return [sheet for sheet in sheets if sheet.rows]
