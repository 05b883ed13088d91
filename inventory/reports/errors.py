class DocumentError(Exception):
    """A document cannot be written. The message tells its reader why."""


class PdfEngineMissingError(DocumentError):
    """Pango is not installed. The message has the command that installs it."""
