import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import calculations.fields
import inventory.models.requisites
import inventory.models.shapes
import inventory.models.sites


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("calculations", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Engine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    calculations.fields.LineField(max_length=40, verbose_name="engine number"),
                ),
                (
                    "name",
                    calculations.fields.LineField(blank=True, max_length=300, verbose_name="name"),
                ),
                (
                    "model",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="engine model"
                    ),
                ),
                (
                    "use",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[
                            ("generator", "Generator set with a varying load"),
                            ("emergency", "Emergency or standby generator"),
                            ("power-station", "Power station or pump with a steady load"),
                            ("industrial", "Drilling rig, compressor or other machine"),
                            ("marine", "Marine main engine"),
                            ("locomotive", "Locomotive engine"),
                        ],
                        max_length=20,
                        verbose_name="use",
                    ),
                ),
                (
                    "workshop_number",
                    calculations.fields.LineField(
                        blank=True, max_length=20, verbose_name="workshop number"
                    ),
                ),
                (
                    "workshop",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="workshop"
                    ),
                ),
                (
                    "section_number",
                    calculations.fields.LineField(
                        blank=True, max_length=20, verbose_name="section number"
                    ),
                ),
                (
                    "section",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="section"
                    ),
                ),
                (
                    "rated_power_kw",
                    calculations.fields.QuantityField(
                        help_text="The engine's own power, not the generator's kVA.",
                        verbose_name="rated power, kW",
                    ),
                ),
                (
                    "operating_power_kw",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="If the maker documents one. Otherwise the rated power is used.",
                        null=True,
                        verbose_name="operating power, kW",
                    ),
                ),
                (
                    "speed_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed, rpm"
                    ),
                ),
                (
                    "cylinders",
                    calculations.fields.CountField(blank=True, null=True, verbose_name="cylinders"),
                ),
                (
                    "group",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[("А", "А"), ("Б", "Б"), ("В", "В"), ("Г", "Г")],
                        max_length=1,
                        verbose_name="engine group",
                    ),
                ),
                (
                    "group_reason",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="reason for the group"
                    ),
                ),
                (
                    "foreign_reduction",
                    models.BooleanField(
                        default=False,
                        help_text="For an engine that meets the emission law of the EEC, the USA or Japan.",
                        verbose_name="reduce the factors for a foreign engine",
                    ),
                ),
                (
                    "foreign_basis",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="The certificate or declaration, such as EU Stage II.",
                        max_length=500,
                        verbose_name="basis for the foreign reduction",
                    ),
                ),
                (
                    "specific_fuel_g_kwh",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="From the data sheet. It gives the exhaust flow where that is not documented.",
                        null=True,
                        verbose_name="specific fuel consumption, g/kWh",
                    ),
                ),
                (
                    "exhaust_temp_c",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="exhaust temperature, °C"
                    ),
                ),
                (
                    "exhaust_flow_m3_s",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="As documented, at the exhaust temperature.",
                        null=True,
                        verbose_name="exhaust flow, m³/s",
                    ),
                ),
                (
                    "longest_run_min",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Only if no run reaches 20 minutes, as with test starts. It lowers g/s.",
                        null=True,
                        verbose_name="longest run, min",
                    ),
                ),
                (
                    "commissioned",
                    calculations.fields.CalendarDayField(
                        blank=True, null=True, verbose_name="commissioned on"
                    ),
                ),
                (
                    "retired",
                    calculations.fields.CalendarDayField(
                        blank=True, null=True, verbose_name="retired on"
                    ),
                ),
            ],
            options={
                "verbose_name": "engine",
                "verbose_name_plural": "engines",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Organisation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", calculations.fields.LineField(max_length=500, verbose_name="full name")),
                (
                    "short_name",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="short name"
                    ),
                ),
                (
                    "inn",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[inventory.models.requisites.validate_inn],
                        verbose_name="INN",
                    ),
                ),
                (
                    "kpp",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}[0-9A-Z]{2}[0-9]{3}$", "A KPP has 9 characters."
                            )
                        ],
                        verbose_name="KPP",
                    ),
                ),
                (
                    "ogrn",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[inventory.models.requisites.validate_ogrn],
                        verbose_name="OGRN",
                    ),
                ),
                (
                    "okpo",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([0-9]{8}|[0-9]{10}|[0-9]{14})$",
                                "An OKPO code has 8, 10 or 14 digits.",
                            )
                        ],
                        verbose_name="OKPO",
                    ),
                ),
                (
                    "okved",
                    calculations.fields.LineField(blank=True, max_length=200, verbose_name="OKVED"),
                ),
                (
                    "address",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="legal address"
                    ),
                ),
                (
                    "head_position",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="head's post"
                    ),
                ),
                (
                    "head_name",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="head's name"
                    ),
                ),
            ],
            options={
                "verbose_name": "organisation",
                "verbose_name_plural": "organisations",
            },
        ),
        migrations.CreateModel(
            name="OtherSource",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    calculations.fields.LineField(
                        choices=[
                            ("organised", "organised"),
                            ("unorganised", "unorganised"),
                            ("mobile", "mobile"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "number",
                    inventory.models.sites.SourceNumberField(
                        max_length=20, verbose_name="source number"
                    ),
                ),
                ("name", calculations.fields.LineField(max_length=300, verbose_name="name")),
                (
                    "method",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="method of calculation"
                    ),
                ),
                (
                    "workshop_number",
                    calculations.fields.LineField(
                        blank=True, max_length=20, verbose_name="workshop number"
                    ),
                ),
                (
                    "workshop",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="workshop"
                    ),
                ),
                (
                    "from_year",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="first year"
                    ),
                ),
                (
                    "until_year",
                    calculations.fields.CountField(blank=True, null=True, verbose_name="last year"),
                ),
                (
                    "count",
                    calculations.fields.CountField(
                        default=1, verbose_name="units under this number"
                    ),
                ),
                (
                    "hours",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours in the year"
                    ),
                ),
                (
                    "hours_per_day",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours a day"
                    ),
                ),
                (
                    "height_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="height, m"
                    ),
                ),
                (
                    "diameter_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="diameter, m"
                    ),
                ),
                (
                    "x_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="X (east), m"
                    ),
                ),
                (
                    "y_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="Y (north), m"
                    ),
                ),
                (
                    "x2_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="X of the other end, m"
                    ),
                ),
                (
                    "y2_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="Y of the other end, m"
                    ),
                ),
                (
                    "width_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="width of the area, m"
                    ),
                ),
                (
                    "flow_m3_s",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas flow, m³/s"
                    ),
                ),
                (
                    "temp_c",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas temperature, °C"
                    ),
                ),
                (
                    "speed_km_h",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed on the site, km/h"
                    ),
                ),
                (
                    "fuel_kind",
                    calculations.fields.LineField(
                        blank=True, max_length=100, verbose_name="kind of fuel"
                    ),
                ),
                (
                    "season_hours",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours in the season"
                    ),
                ),
            ],
            options={
                "verbose_name": "other source",
                "verbose_name_plural": "other sources",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="RunGroup",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", calculations.fields.LineField(max_length=200, verbose_name="name")),
                (
                    "running_at_once",
                    calculations.fields.CountField(
                        help_text="Only this many of the group's largest peak emissions are added up.",
                        verbose_name="engines running at once",
                    ),
                ),
            ],
            options={
                "verbose_name": "run group",
                "verbose_name_plural": "run groups",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Secret",
            fields=[
                ("name", models.CharField(max_length=50, primary_key=True, serialize=False)),
                ("value", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    calculations.fields.LineField(
                        max_length=100, verbose_name="what the token is for"
                    ),
                ),
                ("sha256", models.CharField(max_length=64, unique=True)),
                ("ending", models.CharField(max_length=4)),
                ("created", models.DateTimeField(default=django.utils.timezone.now)),
                ("last_used", models.DateTimeField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "API token",
                "verbose_name_plural": "API tokens",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="EmissionTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    calculations.fields.LineField(
                        choices=[("maker", "maker's data"), ("measurement", "measurement")],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("date", calculations.fields.CalendarDayField(verbose_name="date")),
                (
                    "document",
                    calculations.fields.LineField(max_length=300, verbose_name="document"),
                ),
                (
                    "after_cleaning",
                    models.BooleanField(
                        default=False, verbose_name="taken after the gas cleaning devices"
                    ),
                ),
                (
                    "peak_torque_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed of peak torque, rpm"
                    ),
                ),
                (
                    "off_full_load_curve",
                    models.BooleanField(
                        default=False,
                        verbose_name="the engine is not meant to run on its full-load curve",
                    ),
                ),
                (
                    "laboratory",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="laboratory and its accreditation"
                    ),
                ),
                (
                    "procedure",
                    calculations.fields.ProseField(
                        blank=True, verbose_name="measurement procedure"
                    ),
                ),
                (
                    "duct_diameter_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="duct diameter, m"
                    ),
                ),
                (
                    "gas_velocity_m_s",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas velocity, m/s"
                    ),
                ),
                (
                    "gas_flow_m3_s",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas flow, m³/s"
                    ),
                ),
                (
                    "gas_temp_c",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas temperature, °C"
                    ),
                ),
                (
                    "gas_pressure_kpa",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="pressure or vacuum, kPa"
                    ),
                ),
                (
                    "water_vapour_g_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="water vapour, g/m³"
                    ),
                ),
                ("units", inventory.models.shapes.ShapedField(default=dict, verbose_name="units")),
                ("modes", inventory.models.shapes.ShapedField(default=list, verbose_name="modes")),
                (
                    "cycle",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calculations.cycle",
                        verbose_name="test cycle",
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tests",
                        to="inventory.engine",
                    ),
                ),
            ],
            options={
                "verbose_name": "emission test",
                "verbose_name_plural": "emission tests",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Abatement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="name, type and make"
                    ),
                ),
                (
                    "inventory_number",
                    calculations.fields.LineField(
                        blank=True, max_length=40, verbose_name="inventory number"
                    ),
                ),
                (
                    "from_year",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="first year"
                    ),
                ),
                (
                    "until_year",
                    calculations.fields.CountField(blank=True, null=True, verbose_name="last year"),
                ),
                (
                    "protocol",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="Number and date. Without a protocol no reduction is credited.",
                        max_length=300,
                        verbose_name="protocol of the measured efficiency",
                    ),
                ),
                (
                    "efficiency_pct",
                    inventory.models.shapes.ShapedField(
                        default=dict, verbose_name="measured efficiency, %"
                    ),
                ),
                (
                    "design_efficiency_pct",
                    inventory.models.shapes.ShapedField(
                        blank=True, default=dict, verbose_name="design efficiency, %"
                    ),
                ),
                (
                    "design_coverage_pct",
                    calculations.fields.QuantityField(
                        blank=True,
                        null=True,
                        verbose_name="required share of running time with gas cleaning, %",
                    ),
                ),
                (
                    "technology",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calculations.technology",
                        verbose_name="technology",
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="abatement",
                        to="inventory.engine",
                    ),
                ),
            ],
            options={
                "verbose_name": "abatement measure",
                "verbose_name_plural": "abatement measures",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAbatement",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="name, type and make"
                    ),
                ),
                (
                    "inventory_number",
                    calculations.fields.LineField(
                        blank=True, max_length=40, verbose_name="inventory number"
                    ),
                ),
                (
                    "from_year",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="first year"
                    ),
                ),
                (
                    "until_year",
                    calculations.fields.CountField(blank=True, null=True, verbose_name="last year"),
                ),
                (
                    "protocol",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="Number and date. Without a protocol no reduction is credited.",
                        max_length=300,
                        verbose_name="protocol of the measured efficiency",
                    ),
                ),
                (
                    "efficiency_pct",
                    inventory.models.shapes.ShapedField(
                        default=dict, verbose_name="measured efficiency, %"
                    ),
                ),
                (
                    "design_efficiency_pct",
                    inventory.models.shapes.ShapedField(
                        blank=True, default=dict, verbose_name="design efficiency, %"
                    ),
                ),
                (
                    "design_coverage_pct",
                    calculations.fields.QuantityField(
                        blank=True,
                        null=True,
                        verbose_name="required share of running time with gas cleaning, %",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.engine",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "technology",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.technology",
                        verbose_name="technology",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical abatement measure",
                "verbose_name_plural": "historical abatement measures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEmissionTest",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    calculations.fields.LineField(
                        choices=[("maker", "maker's data"), ("measurement", "measurement")],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("date", calculations.fields.CalendarDayField(verbose_name="date")),
                (
                    "document",
                    calculations.fields.LineField(max_length=300, verbose_name="document"),
                ),
                (
                    "after_cleaning",
                    models.BooleanField(
                        default=False, verbose_name="taken after the gas cleaning devices"
                    ),
                ),
                (
                    "peak_torque_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed of peak torque, rpm"
                    ),
                ),
                (
                    "off_full_load_curve",
                    models.BooleanField(
                        default=False,
                        verbose_name="the engine is not meant to run on its full-load curve",
                    ),
                ),
                (
                    "laboratory",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="laboratory and its accreditation"
                    ),
                ),
                (
                    "procedure",
                    calculations.fields.ProseField(
                        blank=True, verbose_name="measurement procedure"
                    ),
                ),
                (
                    "duct_diameter_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="duct diameter, m"
                    ),
                ),
                (
                    "gas_velocity_m_s",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas velocity, m/s"
                    ),
                ),
                (
                    "gas_flow_m3_s",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas flow, m³/s"
                    ),
                ),
                (
                    "gas_temp_c",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas temperature, °C"
                    ),
                ),
                (
                    "gas_pressure_kpa",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="pressure or vacuum, kPa"
                    ),
                ),
                (
                    "water_vapour_g_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="water vapour, g/m³"
                    ),
                ),
                ("units", inventory.models.shapes.ShapedField(default=dict, verbose_name="units")),
                ("modes", inventory.models.shapes.ShapedField(default=list, verbose_name="modes")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "cycle",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.cycle",
                        verbose_name="test cycle",
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.engine",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical emission test",
                "verbose_name_plural": "historical emission tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFuelRecord",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                ("fuel", calculations.fields.QuantityField(verbose_name="fuel used")),
                (
                    "fuel_unit",
                    calculations.fields.LineField(
                        choices=[("t", "t"), ("kg", "kg"), ("l", "l")],
                        default="t",
                        max_length=2,
                        verbose_name="unit",
                    ),
                ),
                (
                    "density_kg_l",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Needed for litres. Take it from the fuel's certificate; 0.84 is typical.",
                        null=True,
                        verbose_name="density, kg/l",
                    ),
                ),
                (
                    "fuel_before_overhaul",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="In the same unit, and only in the year of the first major overhaul.",
                        null=True,
                        verbose_name="of it before the overhaul",
                    ),
                ),
                (
                    "hours",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours in the year"
                    ),
                ),
                (
                    "hours_per_day",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours a day"
                    ),
                ),
                (
                    "cleaning_coverage_pct",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Leave empty if the devices always worked.",
                        null=True,
                        verbose_name="share of running time with gas cleaning, %",
                    ),
                ),
                (
                    "load_hours",
                    inventory.models.shapes.ShapedField(
                        blank=True, default=list, verbose_name="hours by load"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.engine",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical fuel record",
                "verbose_name_plural": "historical fuel records",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOrganisation",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", calculations.fields.LineField(max_length=500, verbose_name="full name")),
                (
                    "short_name",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="short name"
                    ),
                ),
                (
                    "inn",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[inventory.models.requisites.validate_inn],
                        verbose_name="INN",
                    ),
                ),
                (
                    "kpp",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}[0-9A-Z]{2}[0-9]{3}$", "A KPP has 9 characters."
                            )
                        ],
                        verbose_name="KPP",
                    ),
                ),
                (
                    "ogrn",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[inventory.models.requisites.validate_ogrn],
                        verbose_name="OGRN",
                    ),
                ),
                (
                    "okpo",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([0-9]{8}|[0-9]{10}|[0-9]{14})$",
                                "An OKPO code has 8, 10 or 14 digits.",
                            )
                        ],
                        verbose_name="OKPO",
                    ),
                ),
                (
                    "okved",
                    calculations.fields.LineField(blank=True, max_length=200, verbose_name="OKVED"),
                ),
                (
                    "address",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="legal address"
                    ),
                ),
                (
                    "head_position",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="head's post"
                    ),
                ),
                (
                    "head_name",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="head's name"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical organisation",
                "verbose_name_plural": "historical organisations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOverhaul",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "date",
                    calculations.fields.CalendarDayField(
                        help_text="The day it went back into service.",
                        verbose_name="date of the major overhaul",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.engine",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical major overhaul",
                "verbose_name_plural": "historical major overhauls",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="IssuedReport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("site_uid", models.UUIDField()),
                ("site_name", models.CharField(max_length=500)),
                ("year", models.IntegerField()),
                ("revision", models.IntegerField()),
                ("number", models.CharField(max_length=40)),
                ("reason", models.TextField(blank=True)),
                ("author", models.CharField(max_length=500)),
                ("issued_at", models.DateTimeField()),
                ("inputs", models.TextField()),
                ("results", models.TextField()),
                (
                    "edition",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calculations.edition",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="issued_reports",
                        to="inventory.organisation",
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.storedfile",
                    ),
                ),
            ],
            options={
                "verbose_name": "issued report",
                "verbose_name_plural": "issued reports",
                "ordering": ["-year", "-revision"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.IntegerField(
                        choices=[(1, "viewer"), (2, "engineer"), (3, "owner")],
                        default=2,
                        verbose_name="role",
                    ),
                ),
                ("token_sha256", models.CharField(max_length=64, unique=True)),
                ("expires", models.DateTimeField()),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="inventory.organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "invitation",
                "verbose_name_plural": "invitations",
            },
        ),
        migrations.CreateModel(
            name="HistoricalSite",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(db_index=True, default=uuid.uuid4, editable=False)),
                ("name", calculations.fields.LineField(max_length=500, verbose_name="site name")),
                (
                    "code",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="For example 71-0189-000001-П.",
                        max_length=40,
                        verbose_name="site code in the state register",
                    ),
                ),
                (
                    "category",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[("I", "I"), ("II", "II"), ("III", "III"), ("IV", "IV")],
                        max_length=3,
                        verbose_name="category",
                    ),
                ),
                (
                    "address",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="site address"
                    ),
                ),
                (
                    "town",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="Printed on the title page.",
                        max_length=100,
                        verbose_name="town",
                    ),
                ),
                (
                    "oktmo",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([0-9]{8}|[0-9]{11})$", "An OKTMO code has 8 or 11 digits."
                            )
                        ],
                        verbose_name="OKTMO",
                    ),
                ),
                (
                    "activity",
                    calculations.fields.ProseField(blank=True, verbose_name="what the site does"),
                ),
                (
                    "surroundings",
                    calculations.fields.ProseField(
                        blank=True,
                        help_text="What borders the site; the nearest homes.",
                        verbose_name="surroundings",
                    ),
                ),
                (
                    "protection_zone",
                    calculations.fields.ProseField(
                        blank=True, verbose_name="sanitary protection zone"
                    ),
                ),
                (
                    "responsible",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="Post and name.",
                        max_length=300,
                        verbose_name="official responsible for the inventory",
                    ),
                ),
                (
                    "developer",
                    calculations.fields.ProseField(
                        blank=True,
                        help_text="Name, address and contacts. Leave empty if it is the organisation itself.",
                        verbose_name="report developer",
                    ),
                ),
                (
                    "preparers",
                    calculations.fields.ProseField(
                        blank=True,
                        help_text="Post and name, one person a line.",
                        verbose_name="prepared by",
                    ),
                ),
                (
                    "protected_territory",
                    models.BooleanField(
                        default=False,
                        help_text="Raises the fee.",
                        verbose_name="in a specially protected territory",
                    ),
                ),
                (
                    "no2_share",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Only if your region has its own value, from 0 to 1.",
                        null=True,
                        verbose_name="share of NO2 in NOx",
                    ),
                ),
                (
                    "flow_convention",
                    calculations.fields.LineField(
                        choices=[
                            ("physical", "Physical: temperature in °C"),
                            ("customary", "Customary: kelvin in place of °C"),
                        ],
                        default="physical",
                        help_text="The customary form gives a flow larger by over a third. Choose it only to match earlier filings.",
                        max_length=10,
                        verbose_name="estimate of exhaust flow",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "edition",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.edition",
                        verbose_name="edition of the factor tables",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.organisation",
                        verbose_name="organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical site",
                "verbose_name_plural": "historical sites",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMembership",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.IntegerField(
                        choices=[(1, "viewer"), (2, "engineer"), (3, "owner")],
                        default=2,
                        verbose_name="role",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical member",
                "verbose_name_plural": "historical members",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSourceEmission",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                ("g_s", calculations.fields.QuantityField(verbose_name="g/s")),
                ("t_yr", calculations.fields.QuantityField(verbose_name="t/yr")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "substance",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.substance",
                        verbose_name="substance",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.othersource",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical emission of another source",
                "verbose_name_plural": "historical emissions of other sources",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="engine",
            name="run_group",
            field=models.ForeignKey(
                blank=True,
                help_text="For engines that never all run at the same time.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="engines",
                to="inventory.rungroup",
                verbose_name="run group",
            ),
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                ("name", calculations.fields.LineField(max_length=500, verbose_name="site name")),
                (
                    "code",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="For example 71-0189-000001-П.",
                        max_length=40,
                        verbose_name="site code in the state register",
                    ),
                ),
                (
                    "category",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[("I", "I"), ("II", "II"), ("III", "III"), ("IV", "IV")],
                        max_length=3,
                        verbose_name="category",
                    ),
                ),
                (
                    "address",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="site address"
                    ),
                ),
                (
                    "town",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="Printed on the title page.",
                        max_length=100,
                        verbose_name="town",
                    ),
                ),
                (
                    "oktmo",
                    calculations.fields.LineField(
                        blank=True,
                        max_length=20,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([0-9]{8}|[0-9]{11})$", "An OKTMO code has 8 or 11 digits."
                            )
                        ],
                        verbose_name="OKTMO",
                    ),
                ),
                (
                    "activity",
                    calculations.fields.ProseField(blank=True, verbose_name="what the site does"),
                ),
                (
                    "surroundings",
                    calculations.fields.ProseField(
                        blank=True,
                        help_text="What borders the site; the nearest homes.",
                        verbose_name="surroundings",
                    ),
                ),
                (
                    "protection_zone",
                    calculations.fields.ProseField(
                        blank=True, verbose_name="sanitary protection zone"
                    ),
                ),
                (
                    "responsible",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="Post and name.",
                        max_length=300,
                        verbose_name="official responsible for the inventory",
                    ),
                ),
                (
                    "developer",
                    calculations.fields.ProseField(
                        blank=True,
                        help_text="Name, address and contacts. Leave empty if it is the organisation itself.",
                        verbose_name="report developer",
                    ),
                ),
                (
                    "preparers",
                    calculations.fields.ProseField(
                        blank=True,
                        help_text="Post and name, one person a line.",
                        verbose_name="prepared by",
                    ),
                ),
                (
                    "protected_territory",
                    models.BooleanField(
                        default=False,
                        help_text="Raises the fee.",
                        verbose_name="in a specially protected territory",
                    ),
                ),
                (
                    "no2_share",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Only if your region has its own value, from 0 to 1.",
                        null=True,
                        verbose_name="share of NO2 in NOx",
                    ),
                ),
                (
                    "flow_convention",
                    calculations.fields.LineField(
                        choices=[
                            ("physical", "Physical: temperature in °C"),
                            ("customary", "Customary: kelvin in place of °C"),
                        ],
                        default="physical",
                        help_text="The customary form gives a flow larger by over a third. Choose it only to match earlier filings.",
                        max_length=10,
                        verbose_name="estimate of exhaust flow",
                    ),
                ),
                (
                    "edition",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sites",
                        to="calculations.edition",
                        verbose_name="edition of the factor tables",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sites",
                        to="inventory.organisation",
                        verbose_name="organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "site",
                "verbose_name_plural": "sites",
            },
        ),
        migrations.AddField(
            model_name="rungroup",
            name="site",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="run_groups",
                to="inventory.site",
            ),
        ),
        migrations.CreateModel(
            name="ReportDetails",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                (
                    "approval_date",
                    calculations.fields.CalendarDayField(
                        blank=True,
                        help_text="Leave empty to write it in by hand when signing.",
                        null=True,
                        verbose_name="approval date",
                    ),
                ),
                (
                    "previous_inventory",
                    calculations.fields.ProseField(
                        blank=True, verbose_name="previous inventory and what has changed"
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reports",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "report details",
                "verbose_name_plural": "report details",
                "ordering": ["year"],
            },
        ),
        migrations.CreateModel(
            name="Permit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("from_year", calculations.fields.CountField(verbose_name="first year")),
                ("t_yr", calculations.fields.QuantityField(verbose_name="permitted, t/yr")),
                (
                    "substance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calculations.substance",
                        verbose_name="substance",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="permits",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "permitted amount",
                "verbose_name_plural": "permitted amounts",
                "ordering": ["from_year", "substance"],
            },
        ),
        migrations.AddField(
            model_name="othersource",
            name="site",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="other_sources",
                to="inventory.site",
            ),
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("report", "Draft report"),
                            ("issue", "Issuing the report"),
                            ("issued-copy", "Copy of an issued report"),
                            ("protocol", "Test protocol"),
                            ("form-2tp", "Form 2-TP"),
                            ("fee", "Fee estimate"),
                        ],
                        max_length=12,
                    ),
                ),
                ("year", models.IntegerField()),
                ("file_format", models.CharField(max_length=4)),
                ("language", models.CharField(max_length=2)),
                ("file_name", models.CharField(max_length=200)),
                ("inputs", models.TextField()),
                ("options", models.JSONField(default=dict)),
                ("fingerprint", models.CharField(db_index=True, max_length=64)),
                ("state", models.CharField(default="waiting", max_length=7)),
                ("task_id", models.CharField(blank=True, max_length=64)),
                ("attempts", models.IntegerField(default=0)),
                ("progress", models.FloatField(default=0)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("heartbeat", models.DateTimeField(auto_now_add=True)),
                ("failure", models.TextField(blank=True)),
                ("content", models.BinaryField(null=True)),
                (
                    "issued_report",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.issuedreport",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="inventory.organisation",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="inventory.site",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="HistoricalStack",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    inventory.models.sites.SourceNumberField(
                        max_length=20,
                        validators=[inventory.models.sites.validate_organised_number],
                        verbose_name="stack number",
                    ),
                ),
                (
                    "name",
                    calculations.fields.LineField(blank=True, max_length=300, verbose_name="name"),
                ),
                (
                    "height_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="height, m"
                    ),
                ),
                (
                    "diameter_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="diameter, m"
                    ),
                ),
                (
                    "x_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="X (east), m"
                    ),
                ),
                (
                    "y_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="Y (north), m"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical stack",
                "verbose_name_plural": "historical stacks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRunGroup",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("name", calculations.fields.LineField(max_length=200, verbose_name="name")),
                (
                    "running_at_once",
                    calculations.fields.CountField(
                        help_text="Only this many of the group's largest peak emissions are added up.",
                        verbose_name="engines running at once",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical run group",
                "verbose_name_plural": "historical run groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReportDetails",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                (
                    "approval_date",
                    calculations.fields.CalendarDayField(
                        blank=True,
                        help_text="Leave empty to write it in by hand when signing.",
                        null=True,
                        verbose_name="approval date",
                    ),
                ),
                (
                    "previous_inventory",
                    calculations.fields.ProseField(
                        blank=True, verbose_name="previous inventory and what has changed"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical report details",
                "verbose_name_plural": "historical report details",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPermit",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("from_year", calculations.fields.CountField(verbose_name="first year")),
                ("t_yr", calculations.fields.QuantityField(verbose_name="permitted, t/yr")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "substance",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.substance",
                        verbose_name="substance",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical permitted amount",
                "verbose_name_plural": "historical permitted amounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOtherSource",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    calculations.fields.LineField(
                        choices=[
                            ("organised", "organised"),
                            ("unorganised", "unorganised"),
                            ("mobile", "mobile"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "number",
                    inventory.models.sites.SourceNumberField(
                        max_length=20, verbose_name="source number"
                    ),
                ),
                ("name", calculations.fields.LineField(max_length=300, verbose_name="name")),
                (
                    "method",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="method of calculation"
                    ),
                ),
                (
                    "workshop_number",
                    calculations.fields.LineField(
                        blank=True, max_length=20, verbose_name="workshop number"
                    ),
                ),
                (
                    "workshop",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="workshop"
                    ),
                ),
                (
                    "from_year",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="first year"
                    ),
                ),
                (
                    "until_year",
                    calculations.fields.CountField(blank=True, null=True, verbose_name="last year"),
                ),
                (
                    "count",
                    calculations.fields.CountField(
                        default=1, verbose_name="units under this number"
                    ),
                ),
                (
                    "hours",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours in the year"
                    ),
                ),
                (
                    "hours_per_day",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours a day"
                    ),
                ),
                (
                    "height_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="height, m"
                    ),
                ),
                (
                    "diameter_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="diameter, m"
                    ),
                ),
                (
                    "x_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="X (east), m"
                    ),
                ),
                (
                    "y_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="Y (north), m"
                    ),
                ),
                (
                    "x2_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="X of the other end, m"
                    ),
                ),
                (
                    "y2_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="Y of the other end, m"
                    ),
                ),
                (
                    "width_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="width of the area, m"
                    ),
                ),
                (
                    "flow_m3_s",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas flow, m³/s"
                    ),
                ),
                (
                    "temp_c",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="gas temperature, °C"
                    ),
                ),
                (
                    "speed_km_h",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed on the site, km/h"
                    ),
                ),
                (
                    "fuel_kind",
                    calculations.fields.LineField(
                        blank=True, max_length=100, verbose_name="kind of fuel"
                    ),
                ),
                (
                    "season_hours",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours in the season"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical other source",
                "verbose_name_plural": "historical other sources",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="engine",
            name="site",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="engines",
                to="inventory.site",
            ),
        ),
        migrations.CreateModel(
            name="SourceEmission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                ("g_s", calculations.fields.QuantityField(verbose_name="g/s")),
                ("t_yr", calculations.fields.QuantityField(verbose_name="t/yr")),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="emissions",
                        to="inventory.othersource",
                    ),
                ),
                (
                    "substance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="calculations.substance",
                        verbose_name="substance",
                    ),
                ),
            ],
            options={
                "verbose_name": "emission of another source",
                "verbose_name_plural": "emissions of other sources",
                "ordering": ["year", "substance"],
            },
        ),
        migrations.CreateModel(
            name="Stack",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    inventory.models.sites.SourceNumberField(
                        max_length=20,
                        validators=[inventory.models.sites.validate_organised_number],
                        verbose_name="stack number",
                    ),
                ),
                (
                    "name",
                    calculations.fields.LineField(blank=True, max_length=300, verbose_name="name"),
                ),
                (
                    "height_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="height, m"
                    ),
                ),
                (
                    "diameter_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="diameter, m"
                    ),
                ),
                (
                    "x_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="X (east), m"
                    ),
                ),
                (
                    "y_m",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="Y (north), m"
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="stacks",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "verbose_name": "stack",
                "verbose_name_plural": "stacks",
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalEngine",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    calculations.fields.LineField(max_length=40, verbose_name="engine number"),
                ),
                (
                    "name",
                    calculations.fields.LineField(blank=True, max_length=300, verbose_name="name"),
                ),
                (
                    "model",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="engine model"
                    ),
                ),
                (
                    "use",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[
                            ("generator", "Generator set with a varying load"),
                            ("emergency", "Emergency or standby generator"),
                            ("power-station", "Power station or pump with a steady load"),
                            ("industrial", "Drilling rig, compressor or other machine"),
                            ("marine", "Marine main engine"),
                            ("locomotive", "Locomotive engine"),
                        ],
                        max_length=20,
                        verbose_name="use",
                    ),
                ),
                (
                    "workshop_number",
                    calculations.fields.LineField(
                        blank=True, max_length=20, verbose_name="workshop number"
                    ),
                ),
                (
                    "workshop",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="workshop"
                    ),
                ),
                (
                    "section_number",
                    calculations.fields.LineField(
                        blank=True, max_length=20, verbose_name="section number"
                    ),
                ),
                (
                    "section",
                    calculations.fields.LineField(
                        blank=True, max_length=200, verbose_name="section"
                    ),
                ),
                (
                    "rated_power_kw",
                    calculations.fields.QuantityField(
                        help_text="The engine's own power, not the generator's kVA.",
                        verbose_name="rated power, kW",
                    ),
                ),
                (
                    "operating_power_kw",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="If the maker documents one. Otherwise the rated power is used.",
                        null=True,
                        verbose_name="operating power, kW",
                    ),
                ),
                (
                    "speed_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed, rpm"
                    ),
                ),
                (
                    "cylinders",
                    calculations.fields.CountField(blank=True, null=True, verbose_name="cylinders"),
                ),
                (
                    "group",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[("А", "А"), ("Б", "Б"), ("В", "В"), ("Г", "Г")],
                        max_length=1,
                        verbose_name="engine group",
                    ),
                ),
                (
                    "group_reason",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="reason for the group"
                    ),
                ),
                (
                    "foreign_reduction",
                    models.BooleanField(
                        default=False,
                        help_text="For an engine that meets the emission law of the EEC, the USA or Japan.",
                        verbose_name="reduce the factors for a foreign engine",
                    ),
                ),
                (
                    "foreign_basis",
                    calculations.fields.LineField(
                        blank=True,
                        help_text="The certificate or declaration, such as EU Stage II.",
                        max_length=500,
                        verbose_name="basis for the foreign reduction",
                    ),
                ),
                (
                    "specific_fuel_g_kwh",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="From the data sheet. It gives the exhaust flow where that is not documented.",
                        null=True,
                        verbose_name="specific fuel consumption, g/kWh",
                    ),
                ),
                (
                    "exhaust_temp_c",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="exhaust temperature, °C"
                    ),
                ),
                (
                    "exhaust_flow_m3_s",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="As documented, at the exhaust temperature.",
                        null=True,
                        verbose_name="exhaust flow, m³/s",
                    ),
                ),
                (
                    "longest_run_min",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Only if no run reaches 20 minutes, as with test starts. It lowers g/s.",
                        null=True,
                        verbose_name="longest run, min",
                    ),
                ),
                (
                    "commissioned",
                    calculations.fields.CalendarDayField(
                        blank=True, null=True, verbose_name="commissioned on"
                    ),
                ),
                (
                    "retired",
                    calculations.fields.CalendarDayField(
                        blank=True, null=True, verbose_name="retired on"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "run_group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="For engines that never all run at the same time.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.rungroup",
                        verbose_name="run group",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
                (
                    "stack",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.stack",
                        verbose_name="stack",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical engine",
                "verbose_name_plural": "historical engines",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="engine",
            name="stack",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="engines",
                to="inventory.stack",
                verbose_name="stack",
            ),
        ),
        migrations.CreateModel(
            name="SitePlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("left_m", calculations.fields.QuantityField(verbose_name="X of the left edge, m")),
                (
                    "bottom_m",
                    calculations.fields.QuantityField(verbose_name="Y of the bottom edge, m"),
                ),
                (
                    "width_m",
                    calculations.fields.QuantityField(verbose_name="width on the ground, m"),
                ),
                (
                    "site",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="plan",
                        to="inventory.site",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.storedfile",
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "site plan",
                "verbose_name_plural": "site plans",
            },
        ),
        migrations.CreateModel(
            name="HistoricalSitePlan",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("left_m", calculations.fields.QuantityField(verbose_name="X of the left edge, m")),
                (
                    "bottom_m",
                    calculations.fields.QuantityField(verbose_name="Y of the bottom edge, m"),
                ),
                (
                    "width_m",
                    calculations.fields.QuantityField(verbose_name="width on the ground, m"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.storedfile",
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical site plan",
                "verbose_name_plural": "historical site plans",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAttachment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("title", calculations.fields.LineField(max_length=300, verbose_name="title")),
                (
                    "year",
                    calculations.fields.CountField(
                        blank=True,
                        help_text="Leave empty to append it to every report.",
                        null=True,
                        verbose_name="year",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="inventory.storedfile",
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical attachment",
                "verbose_name_plural": "historical attachments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", calculations.fields.LineField(max_length=300, verbose_name="title")),
                (
                    "year",
                    calculations.fields.CountField(
                        blank=True,
                        help_text="Leave empty to append it to every report.",
                        null=True,
                        verbose_name="year",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="inventory.site",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inventory.storedfile",
                        verbose_name="file",
                    ),
                ),
            ],
            options={
                "verbose_name": "attachment",
                "verbose_name_plural": "attachments",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="FuelRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                ("fuel", calculations.fields.QuantityField(verbose_name="fuel used")),
                (
                    "fuel_unit",
                    calculations.fields.LineField(
                        choices=[("t", "t"), ("kg", "kg"), ("l", "l")],
                        default="t",
                        max_length=2,
                        verbose_name="unit",
                    ),
                ),
                (
                    "density_kg_l",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Needed for litres. Take it from the fuel's certificate; 0.84 is typical.",
                        null=True,
                        verbose_name="density, kg/l",
                    ),
                ),
                (
                    "fuel_before_overhaul",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="In the same unit, and only in the year of the first major overhaul.",
                        null=True,
                        verbose_name="of it before the overhaul",
                    ),
                ),
                (
                    "hours",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours in the year"
                    ),
                ),
                (
                    "hours_per_day",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="hours a day"
                    ),
                ),
                (
                    "cleaning_coverage_pct",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="Leave empty if the devices always worked.",
                        null=True,
                        verbose_name="share of running time with gas cleaning, %",
                    ),
                ),
                (
                    "load_hours",
                    inventory.models.shapes.ShapedField(
                        blank=True, default=list, verbose_name="hours by load"
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="years",
                        to="inventory.engine",
                    ),
                ),
            ],
            options={
                "verbose_name": "fuel record",
                "verbose_name_plural": "fuel records",
                "ordering": ["year"],
                "constraints": [
                    models.UniqueConstraint(fields=("engine", "year"), name="one_fuel_record")
                ],
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.IntegerField(
                        choices=[(1, "viewer"), (2, "engineer"), (3, "owner")],
                        default=2,
                        verbose_name="role",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="inventory.organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "member",
                "verbose_name_plural": "members",
                "constraints": [
                    models.UniqueConstraint(fields=("organisation", "user"), name="one_membership")
                ],
            },
        ),
        migrations.CreateModel(
            name="Overhaul",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "date",
                    calculations.fields.CalendarDayField(
                        help_text="The day it went back into service.",
                        verbose_name="date of the major overhaul",
                    ),
                ),
                (
                    "engine",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="overhauls",
                        to="inventory.engine",
                    ),
                ),
            ],
            options={
                "verbose_name": "major overhaul",
                "verbose_name_plural": "major overhauls",
                "ordering": ["date"],
                "constraints": [
                    models.UniqueConstraint(fields=("engine", "date"), name="one_overhaul")
                ],
            },
        ),
        migrations.CreateModel(
            name="SheetUpload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("content", models.BinaryField()),
                ("expires", models.DateTimeField(db_index=True)),
                ("imported", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="inventory.site",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("user", "site"), name="one_sheet_upload")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="rungroup",
            constraint=models.UniqueConstraint(fields=("site", "name"), name="one_run_group_name"),
        ),
        migrations.AddConstraint(
            model_name="reportdetails",
            constraint=models.UniqueConstraint(fields=("site", "year"), name="one_report_details"),
        ),
        migrations.AddConstraint(
            model_name="permit",
            constraint=models.UniqueConstraint(
                fields=("site", "substance", "from_year"), name="one_permit"
            ),
        ),
        migrations.AddConstraint(
            model_name="othersource",
            constraint=models.UniqueConstraint(fields=("site", "number"), name="one_source_number"),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(fields=["state"], name="job_state"),
        ),
        migrations.AddConstraint(
            model_name="sourceemission",
            constraint=models.UniqueConstraint(
                fields=("source", "year", "substance"), name="one_emission"
            ),
        ),
        migrations.AddConstraint(
            model_name="stack",
            constraint=models.UniqueConstraint(fields=("site", "number"), name="one_stack_number"),
        ),
        migrations.AddConstraint(
            model_name="engine",
            constraint=models.UniqueConstraint(fields=("site", "number"), name="one_engine_number"),
        ),
        migrations.AddConstraint(
            model_name="issuedreport",
            constraint=models.UniqueConstraint(
                fields=("site_uid", "year", "revision"), name="one_revision"
            ),
        ),
    ]
