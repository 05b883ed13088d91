"""A cell's text as it is shown, from pieces that may be raised or struck through."""

from ..grid import check_characters

_RAISED = str.maketrans("0123456789-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁽⁾")


class Runs:
    def __init__(self) -> None:
        self.standing = self.crossed_out = ""

    def add(self, text: str, raised: bool = False, struck: bool = False) -> None:
        """A raised digit stays raised, so that 24 with footnote 1 never becomes 241."""
        text = text.translate(_RAISED) if raised else text
        if struck and text.strip():
            self.crossed_out += text
        else:
            self.standing += text
            self.crossed_out += text if self.crossed_out and text.isspace() else ""
        check_characters(len(self.standing) + len(self.crossed_out))

    def take(self) -> tuple[str, bool]:
        """The text, and whether any was struck through. A correction replaces what it corrects."""
        standing, crossed_out = self.standing.strip(), self.crossed_out.strip()
        self.standing = self.crossed_out = ""
        return standing or crossed_out, bool(crossed_out)
