"""Reads whichever kind of file a command was given."""

from .site_file import SiteFile, read_site_file


def read_plant_file(content: bytes, name: str, year: int) -> SiteFile:
    return read_site_file(content)
