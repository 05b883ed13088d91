"""The dispersion's jobs. Their progress is that of the grid, and then that of the pages."""

from __future__ import annotations

from collections.abc import Callable

from calculations import dispersion
from calculations.method.results import SiteResult

from ..exchange._dispersion_json import checked_grid, ready
from ..exchange.refusal import RefusedError
from ..exchange.site_file import SiteFile
from ..frozen import FrozenInputs
from ..models import Job, StoredFile
from ..reports._dispersion.document import dispersion_report, sources_sheet
from ..reports.document import Document
from ..reports.writers import DocumentError, write
from ._isolines import grid_jobs, packed, shares_of

_Progress = Callable[[float], None]
_GRID_SHARE = 0.5  # of a document's time, if its grid is not there yet


def make_grid(job: Job, progress: _Progress) -> tuple[bytes, None]:
    case = dispersion.prepare(_result(job), job.options["speeds"])
    shares = dispersion.grid_shares(case, dispersion.Grid(*job.options["grid"]), progress)
    return packed(shares), None


def make_report(job: Job, progress: _Progress) -> tuple[bytes, None]:
    case, grid = _ready(_result(job))
    if made := grid_jobs(job.site_id, case, grid).filter(state="done").first():
        shares, start = shares_of(made), 0.0
    else:
        shares = dispersion.grid_shares(case, grid, lambda done: progress(done * _GRID_SHARE))
        start = _GRID_SHARE
    plan = case.result.plant.plan
    document = dispersion_report(case, grid, shares, StoredFile.read([plan.file] if plan else []))
    return write(document, job.file_format, lambda done: progress(start + (1 - start) * done)), None


def sources(job: Job, calculate: Callable[[], SiteResult]) -> Document:
    return sources_sheet(dispersion.prepare(calculate()))


def report_of_file(result: SiteResult, site_file: SiteFile) -> Document:
    case, grid = _ready(result)
    return dispersion_report(case, grid, dispersion.grid_shares(case, grid), site_file.files)


def sources_of_file(result: SiteResult, site_file: SiteFile) -> Document:
    return sources_sheet(dispersion.prepare(result))


def _result(job: Job) -> SiteResult:
    return FrozenInputs.from_json(job.inputs).calculate(job.year)


def _ready(result: SiteResult) -> tuple[dispersion.Case, dispersion.Grid]:
    try:
        case = ready(dispersion.prepare(result))
        return case, checked_grid(case)
    except RefusedError as error:
        raise DocumentError(" ".join(error.messages)) from None
