"""A site that is ready to issue, and issuing it."""

import json

from tests.cases import case_document
from tests.pages import submit, url

PAPERWORK = {
    "activity": "Выработка электроэнергии",
    "surroundings": "Лес",
    "protection_zone": "300 м",
    "responsible": "Главный инженер И. О. Фамилия",
    "preparers": "Эколог И. О. Фамилия",
}


def ready_site_file():
    """The case `one-engine` with all its paperwork."""
    document = case_document("one-engine")
    document["site"] |= PAPERWORK
    return json.dumps(document).encode()


def ask_to_issue(client, site, **typed):
    return submit(client, url("filing", site, year=2025), typed)
