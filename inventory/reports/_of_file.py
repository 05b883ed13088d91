"""The inventory's documents of a site file, for the `report` command."""

from collections.abc import Mapping
from typing import Protocol

from calculations.method.results import SiteResult

from ._memo import memo_document
from .document import Document
from .inventory import inventory_report


class _WithFiles(Protocol):
    @property
    def files(self) -> Mapping[str, bytes]: ...


def inventory(result: SiteResult, site_file: _WithFiles) -> Document:
    return inventory_report(result, site_file.files)


def memo(result: SiteResult, site_file: _WithFiles) -> Document:
    return memo_document(result)
