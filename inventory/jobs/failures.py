"""Why a job failed. The key is stored, so that each reader gets the words in their language."""

from django.utils.translation import gettext_lazy as _

FAILURES = {
    "interrupted": _(
        "The work was interrupted again and again, most likely because the server ran out of "
        "memory or was restarted."
    ),
    "no-pdf-engine": _(
        "The server lacks the Pango library, which PDF needs. Ask the administrator to install it."
    ),
    "edition-changed": _(
        "The factor tables were edited while the report was being made, so it was not issued."
    ),
    "results-differ": _(
        "This version of the application calculates other figures than the issued report holds, "
        "so it cannot make a copy. Use the issued PDF."
    ),
    "disk-full": _("The server's disk is full. Ask the administrator to free some space."),
    "unexpected": _("An unexpected error occurred. The server's log has the details."),
}


def failure_text(failure: str) -> str:
    return str(FAILURES.get(failure, failure))


class JobFailedError(Exception):
    def __init__(self, key: str):
        super().__init__(key)
        self.key = key
