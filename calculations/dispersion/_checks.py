"""What is held against a limit (order 581, clause 34), and each source's weight in it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ..method._together import Fleet
from ..method.reference import Reference, SubstanceData
from ..method.results import Emission, EngineResult, SiteResult, Source
from ..method.service import hours_in
from ._model import Emitter, LineUp, Pool
from ._profile import Floats


@dataclass(frozen=True)
class Check:
    """A substance or a summation group, for 20 minutes or for the year."""

    code: str
    limits_mg_m3: Mapping[str, Decimal]  # by substance
    divisor: Decimal = Decimal(1)
    annual: bool = False

    @property
    def key(self) -> str:
        return f"{self.code}-year" if self.annual else self.code

    @property
    def is_group(self) -> bool:
        return self.code not in self.limits_mg_m3

    def share(self, amounts: Mapping[str, Decimal]) -> float:
        """Σ(c/limit)/K."""
        parts = (amounts.get(code, 0) / limit for code, limit in self.limits_mg_m3.items())
        return float(sum(parts) / self.divisor)


def is_dust(substance: SubstanceData) -> bool:
    """The solids that engines emit are as fine as a gas."""
    return substance.state == "solid" and not substance.pollutant


def settling(substance: SubstanceData, reference: Reference) -> float:
    """F."""
    return float(reference.coefficients["dispersion_dust_settling"]) if is_dust(substance) else 1.0


def once_limit(substance: SubstanceData) -> Decimal | None:
    return substance.limit_once_mg_m3 or substance.obuv_mg_m3


def annual_limit(substance: SubstanceData) -> Decimal | None:
    return substance.limit_annual_mg_m3 or substance.limit_daily_mg_m3


def annual_unknown(result: SiteResult) -> set[str]:
    """Substances whose yearly mean would be too low, because a part of their mass is missing."""
    short = {id(f.engine or f.record) for f in result.gaps}
    return {
        code
        for _, unit in result.units
        for code, mass in unit.substances.items()
        if mass.t_yr is None or id(unit.record) in short
    }


def checks_of(result: SiteResult) -> list[Check]:
    """Substances, then groups, then yearly means."""
    substances, totals = result.reference.substances, result.totals
    once = {
        code: limit
        for code, mass in totals.items()
        if mass.g_s and (limit := once_limit(substances[code]))
    }
    unknown = annual_unknown(result)
    return [
        *(Check(code, {code: limit}) for code, limit in once.items()),
        *(
            Check(group.code, {code: once[code] for code in group.members}, group.divisor)
            for group in result.reference.summation_groups
            if once.keys() >= set(group.members)
        ),
        *(
            Check(code, {code: limit}, annual=True)
            for code, mass in totals.items()
            if mass.t_yr and code not in unknown and (limit := annual_limit(substances[code]))
        ),
    ]


class Weights:
    """Turns the inventory's g/s and t/yr into the model's weights."""

    def __init__(
        self,
        result: SiteResult,
        sources: Sequence[Source],
        emitters: Sequence[Emitter],
        checks: Sequence[Check],
        left: Mapping[str, Decimal],  # the share of each substance that a trial leaves
    ):
        self._result, self._sources, self._emitters = result, sources, emitters
        self._codes = list(result.totals)
        self._at_once = {group.name: group.running_at_once for group in result.plant.run_groups}
        reference = result.reference
        self._settling = np.array(
            [settling(reference.substances[c], reference) for c in self._codes]
        )
        shares = np.array([[c.share({code: left[code]}) for code in self._codes] for c in checks])
        shares = shares.reshape(len(checks), len(self._codes))
        annual = np.array([check.annual for check in checks], bool)
        self._once, self._annual = shares[~annual], shares[annual]

    def annual(self) -> Floats:
        """All engines count: each has its own hours in its t/yr."""
        result = self._result
        g_s_per_t = 1e6 / 3600 / hours_in(result.year)
        factor = float(result.reference.coefficients["dispersion_annual_factor"]) * g_s_per_t
        return self._annual @ self._by_emitter("t_yr") * factor

    def line_ups(self) -> Iterator[LineUp]:
        emitter_of = {
            id(engine): index
            for index, emitter in enumerate(self._emitters)
            for engine in self._sources[emitter.source].engines
        }
        others = self._by_emitter("g_s")
        others[:, list(emitter_of.values())] = 0
        engines = [engine for engine in self._result.engines if id(engine) in emitter_of]
        for engines_on_hand in Fleet(engines, self._at_once).line_ups or [[]]:
            yield self._line_up(engines_on_hand, emitter_of, others.copy())

    def _line_up(
        self, engines: Sequence[EngineResult], emitter_of: Mapping[int, int], g_s: Floats
    ) -> LineUp:
        groups = defaultdict(list)
        for engine in engines:
            groups[engine.engine.run_group].append(engine)
        pools = []
        for name, members in groups.items():
            rates = np.array([self._amounts(each.substances, "g_s") for each in members]).T
            emitters = [emitter_of[id(each)] for each in members]
            at_once = self._at_once.get(name, len(members))
            if at_once >= len(members):
                np.add.at(g_s.T, emitters, rates.T)
            elif len(set(emitters)) == 1:  # as in the inventory: each substance's own N largest
                g_s[:, emitters[0]] += np.sort(rates)[:, -at_once:].sum(axis=1)
            else:
                pools.append(Pool(at_once, tuple(emitters), self._once @ rates))
        return LineUp(self._once @ g_s, tuple(pools))

    def _by_emitter(self, name: str) -> Floats:
        """[substance, emitter]"""
        columns = [
            self._amounts(self._sources[e.source].substances, name) * (self._settling == e.settling)
            for e in self._emitters
        ]
        return np.array(columns).T

    def _amounts(self, substances: Mapping[str, Emission], name: str) -> Floats:
        return np.array([float(getattr(substances.get(c), name, 0) or 0) for c in self._codes])
