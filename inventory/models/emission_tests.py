from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.fields import CalendarDayField, CountField, LineField, ProseField, QuantityField
from calculations.method.plant import ModeData
from calculations.method.readings import UNITS
from calculations.models import Cycle, Technology

from .base import MOST_POWER_KW, PlantRecord
from .engines import Engine
from .shapes import ByPollutant, Rows, ShapedField


def _optional(label: Any, lowest: int | str, highest: int) -> QuantityField:
    return QuantityField(label, lowest=lowest, highest=highest, null=True, blank=True)


KINDS = [("maker", _("maker's data")), ("measurement", _("measurement"))]
READING_UNITS = ByPollutant(LineField(_("unit"), max_length=20, choices=[(u, u) for u in UNITS]))
EFFICIENCIES = ByPollutant(QuantityField(_("efficiency, %"), highest=100))
MODES = Rows(
    ModeData,
    {
        "mode": CountField(_("mode"), lowest=1, highest=100, null=True, blank=True),
        "power_kw": QuantityField(_("power, kW"), highest=MOST_POWER_KW),
        "speed_rpm": _optional(_("speed, rpm"), 1, 10_000),
        "duration_min": _optional(_("duration, min"), "0.1", 10_000),
        "fuel_kg_h": _optional(_("fuel, kg/h"), "0.001", 100_000),
        "air_kg_h": _optional(_("air, kg/h"), "0.001", 10_000_000),
        "exhaust_nm3_h": _optional(_("wet exhaust, Nm³/h"), "0.001", 10_000_000),
        "o2_pct": _optional(_("O2, %"), 0, 100),
        "values": ByPollutant(QuantityField(_("reading"), highest=10_000_000)),
        "units": READING_UNITS,
    },
    most=100,
)


class EmissionTest(PlantRecord):
    PARENT = "engine"

    engine = models.ForeignKey(Engine, models.CASCADE, related_name="tests")
    kind = LineField(_("kind"), max_length=12, choices=KINDS)
    date = CalendarDayField(_("date"))
    document = LineField(_("document"), max_length=300)
    cycle = models.ForeignKey(
        Cycle, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("test cycle")
    )
    after_cleaning = models.BooleanField(_("taken after the gas cleaning devices"), default=False)
    peak_torque_rpm = _optional(_("speed of peak torque, rpm"), 1, 10_000)
    off_full_load_curve = models.BooleanField(
        _("the engine is not meant to run on its full-load curve"), default=False
    )
    laboratory = LineField(_("laboratory and its accreditation"), max_length=500, blank=True)
    procedure = ProseField(_("measurement procedure"), blank=True)
    duct_diameter_m = _optional(_("duct diameter, m"), "0.005", 20)
    gas_velocity_m_s = _optional(_("gas velocity, m/s"), "0.01", 500)
    gas_flow_m3_s = _optional(_("gas flow, m³/s"), "0.0001", 1000)
    gas_temp_c = _optional(_("gas temperature, °C"), -60, 1000)
    gas_pressure_kpa = _optional(_("pressure or vacuum, kPa"), -200, 1000)
    water_vapour_g_m3 = _optional(_("water vapour, g/m³"), 0, 1000)
    units = ShapedField(_("units"), shape=READING_UNITS, default=dict)
    modes = ShapedField(_("modes"), shape=MODES, default=list)

    class Meta:
        verbose_name = _("emission test")
        verbose_name_plural = _("emission tests")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.document

    def get_absolute_url(self) -> str:
        return reverse("test", args=[self.pk])


class Abatement(PlantRecord):
    PARENT = "engine"

    engine = models.ForeignKey(Engine, models.CASCADE, related_name="abatement")
    technology = models.ForeignKey(
        Technology, models.PROTECT, related_name="+", verbose_name=_("technology")
    )
    name = LineField(_("name, type and make"), max_length=300, blank=True)
    inventory_number = LineField(_("inventory number"), max_length=40, blank=True)
    from_year = CountField(_("first year"), null=True, blank=True)
    until_year = CountField(_("last year"), null=True, blank=True)
    protocol = LineField(
        _("protocol of the measured efficiency"),
        max_length=300,
        blank=True,
        help_text=_("Number and date. Without a protocol no reduction is credited."),
    )
    built_in = models.BooleanField(
        _("built into the engine by its maker"),
        default=False,
        help_text=_(
            "Such a device is not a gas cleaning unit, and stays out of tables 3.6 and 3.7."
        ),
    )
    efficiency_pct = ShapedField(_("measured efficiency, %"), shape=EFFICIENCIES, default=dict)
    design_efficiency_pct = ShapedField(
        _("design efficiency, %"), shape=EFFICIENCIES, default=dict, blank=True
    )
    design_coverage_pct = _optional(
        _("required share of running time with gas cleaning, %"), 0, 100
    )

    class Meta:
        verbose_name = _("abatement measure")
        verbose_name_plural = _("abatement measures")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name or str(self.technology)
