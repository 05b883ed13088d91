"""What records and their fields are called."""

from django.utils.translation import gettext

from calculations.method.plant import AbatementData, EngineData, YearData
from calculations.method.reference import Reference
from calculations.numbers import in_russian

from ..models.engines import FUEL_UNITS, FuelRecord
from ..records import own_fields
from .figures import MISSING, exact


def engine_name(engine: EngineData) -> str:
    return engine.name or engine.model or gettext("Diesel engine")


def engine_title(engine: EngineData) -> str:
    title = gettext("Engine %(number)s") % {"number": engine.number}
    name = engine.name or engine.model
    return f"{title}, {name}" if name else title


def measure_name(measure: AbatementData, reference: Reference) -> str:
    technology = reference.technologies[measure.technology]
    return measure.name or (not in_russian() and technology.name_en) or technology.name_ru


def field_label(data_class: type, name: str) -> str:
    return str(own_fields(data_class)[name].verbose_name)


def fuel_amount(record: YearData | FuelRecord | None) -> str:
    return f"{exact(record.fuel)} {dict(FUEL_UNITS)[record.fuel_unit]}" if record else MISSING
