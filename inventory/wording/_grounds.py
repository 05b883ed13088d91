"""What has changed since an issued inventory, in words."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from calculations.method.corrections import Ground
from calculations.method.results import SiteResult

from . import figures

_GROUNDS = {
    "engine-added": _("Engine %(source)s was added."),
    "engine-removed": _("Engine %(source)s was removed."),
    "engine-changed": _("Engine %(source)s: %(trait)s."),
    "source-added": _("Source %(source)s was added."),
    "source-removed": _("Source %(source)s was removed."),
    "source-changed": _("Source %(source)s: %(trait)s."),
    "substance-added": _("Source %(source)s now emits %(substance)s."),
    "substance-removed": _("Source %(source)s no longer emits %(substance)s."),
    "g-s-rose": _(
        "Source %(source)s, %(substance)s: %(issued)s → %(today)s g/s%(rise)s, "
        "a rise of more than %(limit)s %%."
    ),
    "t-yr-rose": _(
        "The whole site, %(substance)s: %(issued)s → %(today)s t/yr%(rise)s, "
        "a rise of more than %(limit)s %%."
    ),
    "g-s-above-permit": _(
        "Source %(source)s, %(substance)s: %(today)s g/s against the permitted %(issued)s%(rise)s, "
        "more than %(limit)s %% above it."
    ),
    "t-yr-above-permit": _(
        "The whole site, %(substance)s: %(today)s t/yr against the permitted %(issued)s%(rise)s, "
        "more than %(limit)s %% above it."
    ),
}
_TRAITS = {
    "height": _("its height in m has changed"),
    "mouth": _("the size of its outlet in m has changed"),
    "position": _("it has moved"),
    "tilt": _("its outlet points another way"),
    "count": _("the number of its units has changed"),
    "tank": _("its tank, pump or product has changed"),
    "stack": _("its exhaust leaves by another source"),
    "model": _("its model has changed"),
    "power": _("its rated / operating power in kW has changed"),
    "together": _("the number of engines running at once has changed"),
    "runs": _("the length of its runs has changed"),
    "regimes": _("its regimes have changed"),
    "cleaning": _("its gas cleaning has changed"),
    "fuel": _("its fuel has changed"),
}
_JOINED_BY = {"height": "", "mouth": " × ", "count": "", "stack": "", "power": " / "}


@dataclass(frozen=True)
class PreviousInventory:
    """The last report of an earlier year, and what has changed since."""

    number: str
    revision: int
    year: int
    issued_on: date
    changes: tuple[str, ...]
    t_yr: Mapping[str, Decimal]


def _trait(ground: Ground) -> str:
    def spelt(value: object) -> str:
        parts = value if isinstance(value, tuple) else (value,)
        return _JOINED_BY[ground.trait].join(
            each if isinstance(each, str) else figures.exact(each) for each in parts if each
        )

    words = str(_TRAITS.get(ground.trait, ""))
    if ground.trait not in _JOINED_BY or not ground.values:
        return words
    return f"{words} ({' → '.join(map(spelt, ground.values))})"


def ground_sentence(ground: Ground, result: SiteResult) -> str:
    annual = ground.rule.startswith("t-yr")
    mass = figures.t_yr if annual else figures.g_s
    limit = result.reference.coefficients["correction_t_yr_pct" if annual else "correction_g_s_pct"]
    substance = result.reference.substances.get(ground.substance)
    name = figures.substance_name(substance) if substance else ""
    return _GROUNDS[ground.rule] % {
        "source": ground.source,
        "substance": f"{ground.substance} {name}".strip(),
        "trait": _trait(ground),
        "issued": mass(ground.issued),
        "today": mass(ground.today),
        "rise": "" if ground.rise_pct is None else f" ({figures.change(ground.rise_pct)})",
        "limit": figures.exact(limit),
    }
