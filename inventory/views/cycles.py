"""The reference page of test cycles."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from calculations.models.base import Mark
from calculations.snapshot import load_cycles

from ..wording import emission_tests as words


def cycles(request: HttpRequest) -> HttpResponse:
    listed = [
        {
            "cycle": cycle,
            "use": words.cycle_use(cycle),
            "mark": Mark(cycle.mark).label,
            "modes": [(m, words.speed_name(m), words.load_name(m)) for m in cycle.modes],
        }
        for cycle in load_cycles().values()
    ]
    return render(request, "emission_tests/cycles.html", {"cycles": listed})
