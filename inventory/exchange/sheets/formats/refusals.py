from django.utils.translation import gettext

from ...refusal import RefusedError


def damaged() -> RefusedError:
    return RefusedError(
        gettext("The workbook is damaged or cut short. Open it and save it again as XLSX.")
    )


def not_a_spreadsheet() -> RefusedError:
    return RefusedError(
        gettext(
            "This is not a CSV, XLSX, XLS or ODS file, nor a DOCX or web page with a table. "
            "Copy its table into Excel and save that as XLSX."
        )
    )


def has_password() -> RefusedError:
    return RefusedError(gettext("The workbook has a password. Save a copy without one."))
