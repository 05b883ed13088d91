"""The yearly documents of a site file, for the `report` command."""

from calculations.method.results import SiteResult

from ..exchange.site_file import SiteFile
from ..reports._control import dvos_document, pek_document
from ..reports.document import Document
from ..reports.fee import fee_document
from ..reports.form_2tp import form_2tp_document
from .sites import previous_rub


def fee(result: SiteResult, site_file: SiteFile) -> Document:
    return fee_document(result, previous_rub(site_file.plant, result.year))


def form_2tp(result: SiteResult, site_file: SiteFile) -> Document:
    return form_2tp_document(result)


def pek(result: SiteResult, site_file: SiteFile) -> Document:
    return pek_document(result)


def dvos(result: SiteResult, site_file: SiteFile) -> Document:
    return dvos_document(result)
