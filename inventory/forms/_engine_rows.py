"""The rows of a fuel grid."""

from collections.abc import Sequence

from calculations.method.plant import number_order

from ..models import Engine, Site


def engines_of(sites: Sequence[Site]) -> list[Engine]:
    """Site by site, in order of number. Each has its site, so that naming it costs no query."""
    places = {site.pk: place for place, site in enumerate(sites)}
    stored = Engine.objects.filter(site__in=sites)
    engines = list(stored.only("site", "number", "name", "model", "commissioned", "retired"))
    for engine in engines:
        engine.site = sites[places[engine.site_id]]
    return sorted(engines, key=lambda engine: (places[engine.site_id], number_order(engine.number)))
