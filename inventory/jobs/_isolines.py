"""Asking for a grid of concentrations, which is kept for as long as its inputs stand."""

from __future__ import annotations

import hashlib
import io
from dataclasses import astuple
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from calculations import dispersion

from ..frozen import FrozenInputs
from ..models import Job, Site
from .requests import _program_digest, file_name_for, submit

KIND = "isolines"


def request_grid(
    user: User, site: Site, inputs: FrozenInputs, case: dispersion.Case, grid: dispersion.Grid
) -> Job:
    """A new job, or the one that is making or has made the same grid. `case` is of `inputs`."""
    same = grid_jobs(site.pk, case, grid).exclude(state="failed")
    if found := same.first():
        return found
    year = case.result.year
    job = Job(
        organisation=site.organisation,
        site=site,
        user=user,
        kind=KIND,
        year=year,
        file_format="npy",
        language="en",
        file_name=file_name_for(KIND, site.name, year, "npy", "en", 0),
        inputs=inputs.json,
        options={"grid": astuple(grid), "speeds": case.speeds},
        fingerprint=_fingerprint(case, grid),
    )
    with transaction.atomic():
        return same.first() or submit(job)


def grid_jobs(site_id: int | None, case: dispersion.Case, grid: dispersion.Grid) -> QuerySet[Job]:
    return Job.objects.filter(site=site_id, kind=KIND, fingerprint=_fingerprint(case, grid))


def packed(shares: Any) -> bytes:
    import numpy as np

    np.save(file := io.BytesIO(), shares)
    return file.getvalue()


def shares_of(job: Job) -> Any:
    """[check, row, column] of a job that is done."""
    import numpy as np

    return np.load(io.BytesIO(job.content or b""))


def _fingerprint(case: dispersion.Case, grid: dispersion.Grid) -> str:
    return hashlib.sha256((dispersion.digest(case, grid) + _program_digest()).encode()).hexdigest()
