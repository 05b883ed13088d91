from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calculations.fields import CalendarDayField, CountField, LineField, QuantityField
from calculations.method.plant import EngineData, LoadHours, Period, RegimeData
from calculations.method.reference import GROUPS

from .base import MOST_HOURS, MOST_POWER_KW, PlantRecord
from .shapes import EarlierField, Rows, ShapedField
from .sites import RunGroup, Site, Stack

MOST_ENGINES = 5000
MOST_FUEL = 1_000_000_000
USES = [
    ("generator", _("Generator set with a varying load")),
    ("emergency", _("Emergency or standby generator")),
    ("power-station", _("Power station or pump with a steady load")),
    ("industrial", _("Drilling rig, compressor or other machine")),
    ("marine", _("Marine main engine")),
    ("locomotive", _("Locomotive engine")),
]
FUEL_UNITS = [("t", _("t")), ("kg", _("kg")), ("l", _("l"))]
LOAD_HOURS = Rows(
    LoadHours,
    {
        "power_kw": QuantityField(_("power, kW"), highest=MOST_POWER_KW),
        "hours": QuantityField(_("hours"), highest=MOST_HOURS),
    },
    most=100,
)
PERIODS = Rows(
    Period,
    {
        "from_month": CountField(_("first month"), lowest=1, highest=12),
        "to_month": CountField(_("last month"), lowest=1, highest=12),
        "fuel": QuantityField(_("fuel used"), highest=MOST_FUEL),
        "hours": QuantityField(_("hours"), highest=MOST_HOURS, null=True, blank=True),
    },
    most=12,
)
_REGIMES = Rows(
    RegimeData,
    {
        "name": LineField(_("name"), max_length=100),
        "power_kw": QuantityField(_("power, kW"), lowest="0.1", highest=MOST_POWER_KW),
        "hours": QuantityField(_("hours in the year"), highest=MOST_HOURS),
        "longest_run_min": QuantityField(
            _("longest run, min"), lowest="0.1", highest=MOST_HOURS * 60, null=True, blank=True
        ),
        "fuel_t": QuantityField(_("fuel, t"), highest=MOST_FUEL, null=True, blank=True),
    },
    most=5,
)


class Engine(PlantRecord):
    PARENT = "site"

    site = models.ForeignKey(Site, models.CASCADE, related_name="engines")
    number = LineField(_("engine number"), max_length=40)
    name = LineField(_("name"), max_length=300, blank=True)
    model = LineField(_("engine model"), max_length=200, blank=True)
    use = LineField(_("use"), max_length=20, choices=USES, blank=True)
    workshop_number = LineField(_("workshop number"), max_length=20, blank=True)
    workshop = LineField(_("workshop"), max_length=200, blank=True)
    section_number = LineField(_("section number"), max_length=20, blank=True)
    section = LineField(_("section"), max_length=200, blank=True)
    stack = models.ForeignKey(
        Stack,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="engines",
        verbose_name=_("stack"),
    )
    rated_power_kw = QuantityField(
        _("rated power, kW"),
        lowest="0.1",
        highest=MOST_POWER_KW,
        help_text=_(
            "The engine's power at the shaft, from its own plate. Not the set's electrical kW or "
            "kVA, which understate emissions."
        ),
    )
    operating_power_kw = QuantityField(
        _("operating power, kW"),
        lowest="0.1",
        highest=MOST_POWER_KW,
        null=True,
        blank=True,
        help_text=_("If the maker documents one. Otherwise the rated power is used."),
    )
    speed_rpm = QuantityField(_("speed, rpm"), lowest=30, highest=10_000, null=True, blank=True)
    cylinders = CountField(_("cylinders"), lowest=1, highest=200, null=True, blank=True)
    group = LineField(_("engine group"), max_length=1, blank=True, choices=[(g, g) for g in GROUPS])
    group_reason = LineField(_("reason for the group"), max_length=500, blank=True)
    foreign_reduction = models.BooleanField(
        _("reduce the factors for a foreign engine"),
        default=False,
        help_text=_("For an engine that meets the emission law of the EEC, the USA or Japan."),
    )
    foreign_basis = LineField(
        _("basis for the foreign reduction"),
        max_length=500,
        blank=True,
        help_text=_("The certificate or declaration, such as EU Stage II."),
    )
    specific_fuel_g_kwh = QuantityField(
        _("specific fuel consumption, g/kWh"),
        lowest=100,
        highest=1000,
        null=True,
        blank=True,
        help_text=_("From the data sheet. It gives the exhaust flow where that is not documented."),
    )
    exhaust_temp_c = QuantityField(
        _("exhaust temperature, °C"), highest=1000, null=True, blank=True
    )
    exhaust_flow_m3_s = QuantityField(
        _("exhaust flow, m³/s"),
        lowest="0.0001",
        highest=1000,
        null=True,
        blank=True,
        help_text=_("As documented, at the exhaust temperature."),
    )
    run_group = models.ForeignKey(
        RunGroup,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="engines",
        verbose_name=_("run group"),
        help_text=_("For engines that never all run at the same time."),
    )
    longest_run_min = QuantityField(
        _("longest run, min"),
        lowest="0.1",
        highest=MOST_HOURS * 60,
        null=True,
        blank=True,
        help_text=_("Only if no run reaches 20 minutes, as with test starts. It lowers g/s."),
    )
    commissioned = CalendarDayField(_("commissioned on"), null=True, blank=True)
    retired = CalendarDayField(_("retired on"), null=True, blank=True)
    brought_from = LineField(
        _("brought from"),
        max_length=500,
        blank=True,
        help_text=_("Where it worked before it was commissioned here, if it is not new."),
    )
    earlier = EarlierField(data_class=EngineData)

    class Meta:
        verbose_name = _("engine")
        verbose_name_plural = _("engines")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["site", "number"], name="one_engine_number")]

    def __str__(self) -> str:
        return f"№ {self.number} {self.name or self.model}".strip()

    def get_absolute_url(self) -> str:
        return reverse("engine", args=[self.pk])


class Overhaul(PlantRecord):
    PARENT = "engine"

    engine = models.ForeignKey(Engine, models.CASCADE, related_name="overhauls")
    date = CalendarDayField(
        _("date of the major overhaul"), help_text=_("The day it went back into service.")
    )

    class Meta:
        verbose_name = _("major overhaul")
        verbose_name_plural = _("major overhauls")
        ordering = ["date"]
        constraints = [models.UniqueConstraint(fields=["engine", "date"], name="one_overhaul")]

    def __str__(self) -> str:
        return f"{self.date:%d.%m.%Y}"


class FuelRecord(PlantRecord):
    PARENT = "engine"

    engine = models.ForeignKey(Engine, models.CASCADE, related_name="years")
    year = CountField(_("year"))
    fuel = QuantityField(_("fuel used"), highest=MOST_FUEL)
    fuel_unit = LineField(_("unit"), max_length=2, choices=FUEL_UNITS, default="t")
    density_kg_l = QuantityField(
        _("density, kg/l"),
        lowest="0.6",
        highest="1.1",
        null=True,
        blank=True,
        help_text=_("Needed for litres. Take it from the fuel's certificate; 0.84 is typical."),
    )
    fuel_before_overhaul = QuantityField(
        _("of it before the overhaul"),
        highest=MOST_FUEL,
        null=True,
        blank=True,
        help_text=_("In the same unit, and only in the year of the first major overhaul."),
    )
    hours = QuantityField(_("hours in the year"), highest=MOST_HOURS, null=True, blank=True)
    hours_per_day = QuantityField(_("hours a day"), highest=24, null=True, blank=True)
    cleaning_coverage_pct = QuantityField(
        _("share of running time with gas cleaning, %"),
        highest=100,
        null=True,
        blank=True,
        help_text=_("Leave empty if the devices always worked."),
    )
    load_hours = ShapedField(_("hours by load"), shape=LOAD_HOURS, default=list, blank=True)
    periods = ShapedField(_("fuel by month"), shape=PERIODS, default=list, blank=True)
    regimes = ShapedField(_("further regimes"), shape=_REGIMES, default=list, blank=True)

    class Meta:
        verbose_name = _("fuel record")
        verbose_name_plural = _("fuel records")
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["engine", "year"], name="one_fuel_record")]

    def __str__(self) -> str:
        return str(self.year)
