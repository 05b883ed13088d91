"""Finds the figures of an issued report that a later release has corrected."""

from ..exchange._figure_changes import corrected_figures
from ..frozen import FrozenInputs
from ..models import IssuedReport
from ..wording._changed_figures import ChangedFigure


def corrections_to(report: IssuedReport) -> list[ChangedFigure]:
    """From the report's own data and factors, so only a change of rule shows."""
    today = FrozenInputs.from_json(report.inputs).calculate(report.year)
    return corrected_figures(report.results, today)
