import re
from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import calculations.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Coefficient",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        editable=False,
                        max_length=60,
                        primary_key=True,
                        serialize=False,
                        verbose_name="key",
                    ),
                ),
                (
                    "name_ru",
                    calculations.fields.LineField(
                        editable=False, max_length=300, verbose_name="name in Russian"
                    ),
                ),
                (
                    "name_en",
                    calculations.fields.LineField(
                        editable=False, max_length=300, verbose_name="name in English"
                    ),
                ),
                ("value", calculations.fields.QuantityField(verbose_name="value")),
                ("lowest", calculations.fields.QuantityField(default=Decimal("0"), editable=False)),
                (
                    "highest",
                    calculations.fields.QuantityField(default=Decimal("0"), editable=False),
                ),
            ],
            options={
                "verbose_name": "coefficient",
                "verbose_name_plural": "coefficients",
                "ordering": ["key"],
            },
        ),
        migrations.CreateModel(
            name="Cycle",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "code",
                    calculations.fields.LineField(
                        max_length=8,
                        primary_key=True,
                        serialize=False,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Za-z0-9-]+$", "Use Latin letters and digits."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                (
                    "use_ru",
                    calculations.fields.LineField(
                        max_length=300, verbose_name="purpose in Russian"
                    ),
                ),
                (
                    "use_en",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="purpose in English"
                    ),
                ),
            ],
            options={
                "verbose_name": "test cycle",
                "verbose_name_plural": "test cycles",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Limit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "cycles",
                    calculations.fields.LineField(
                        help_text="Codes separated by spaces.",
                        max_length=200,
                        verbose_name="cycles",
                    ),
                ),
                (
                    "pollutant",
                    calculations.fields.LineField(
                        choices=[
                            ("CO", "CO"),
                            ("NOx", "NOx"),
                            ("CH", "CH"),
                            ("C", "C"),
                            ("SO2", "SO2"),
                            ("CH2O", "CH2O"),
                            ("BaP", "BaP"),
                        ],
                        max_length=4,
                        verbose_name="pollutant",
                    ),
                ),
                ("g_kwh", calculations.fields.QuantityField(verbose_name="limit, g/kWh")),
                (
                    "speed_exponent",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="The limit is multiplied by the rated speed raised to this power.",
                        null=True,
                        verbose_name="exponent of speed",
                    ),
                ),
                (
                    "over_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="for speeds over, rpm"
                    ),
                ),
                (
                    "up_to_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="for speeds up to, rpm"
                    ),
                ),
                (
                    "overhauled_multiplier",
                    calculations.fields.QuantityField(
                        default=1, verbose_name="multiplier after a major overhaul"
                    ),
                ),
            ],
            options={
                "verbose_name": "emission limit",
                "verbose_name_plural": "emission limits",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="LoadedRow",
            fields=[
                ("key", models.CharField(max_length=200, primary_key=True, serialize=False)),
            ],
        ),
        migrations.CreateModel(
            name="Substance",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "code",
                    calculations.fields.LineField(
                        max_length=4,
                        primary_key=True,
                        serialize=False,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}$", "A code has four digits, such as 0301."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                (
                    "pollutant",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[
                            ("CO", "CO"),
                            ("NOx", "NOx"),
                            ("CH", "CH"),
                            ("C", "C"),
                            ("SO2", "SO2"),
                            ("CH2O", "CH2O"),
                            ("BaP", "BaP"),
                        ],
                        editable=False,
                        max_length=4,
                        verbose_name="pollutant",
                    ),
                ),
                (
                    "name_ru",
                    calculations.fields.LineField(max_length=300, verbose_name="name in Russian"),
                ),
                (
                    "short_name_ru",
                    calculations.fields.LineField(
                        blank=True, max_length=60, verbose_name="short name in Russian"
                    ),
                ),
                (
                    "name_en",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="name in English"
                    ),
                ),
                (
                    "state",
                    calculations.fields.LineField(
                        choices=[("gas", "gas or liquid"), ("solid", "solid")],
                        max_length=5,
                        verbose_name="state",
                    ),
                ),
                (
                    "limit_once_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="one-time limit, mg/m³"
                    ),
                ),
                (
                    "limit_daily_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="daily limit, mg/m³"
                    ),
                ),
                (
                    "limit_annual_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="annual limit, mg/m³"
                    ),
                ),
                (
                    "obuv_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="provisional safe level, mg/m³"
                    ),
                ),
                (
                    "hazard_class",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="hazard class"
                    ),
                ),
                (
                    "row_2tp",
                    models.IntegerField(
                        choices=[
                            (102, "102: solids"),
                            (104, "104: sulphur dioxide"),
                            (105, "105: carbon monoxide"),
                            (106, "106: nitrogen oxides"),
                            (107, "107: hydrocarbons other than volatile organic compounds"),
                            (108, "108: volatile organic compounds"),
                            (109, "109: other gases and liquids"),
                        ],
                        verbose_name="row of form 2-TP",
                    ),
                ),
                (
                    "listed_in_2tp",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise it is counted under code 8888.",
                        verbose_name="listed by its own code in section 2 of form 2-TP",
                    ),
                ),
            ],
            options={
                "verbose_name": "substance",
                "verbose_name_plural": "substances",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Technology",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "key",
                    calculations.fields.LineField(
                        max_length=40,
                        primary_key=True,
                        serialize=False,
                        validators=[
                            django.core.validators.RegexValidator(
                                re.compile("^[-a-zA-Z0-9_]+\\Z"),
                                "Enter a valid “slug” consisting of letters, numbers, underscores or hyphens.",
                                "invalid",
                            )
                        ],
                        verbose_name="key",
                    ),
                ),
                (
                    "kind",
                    calculations.fields.LineField(
                        choices=[("device", "gas cleaning device"), ("fuel", "fuel measure")],
                        max_length=6,
                        verbose_name="kind",
                    ),
                ),
                (
                    "name_ru",
                    calculations.fields.LineField(max_length=300, verbose_name="name in Russian"),
                ),
                (
                    "name_en",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="name in English"
                    ),
                ),
            ],
            options={
                "verbose_name": "abatement technology",
                "verbose_name_plural": "abatement technologies",
                "ordering": ["kind", "key"],
            },
        ),
        migrations.CreateModel(
            name="Edition",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "name",
                    calculations.fields.LineField(
                        max_length=100, unique=True, verbose_name="designation"
                    ),
                ),
                (
                    "title",
                    calculations.fields.LineField(blank=True, max_length=300, verbose_name="title"),
                ),
                ("is_default", models.BooleanField(default=False, verbose_name="default edition")),
                (
                    "locked",
                    models.BooleanField(
                        default=False, editable=False, verbose_name="used by an issued report"
                    ),
                ),
                (
                    "factors",
                    calculations.fields.ExactJSONField(
                        blank=True, default=dict, verbose_name="factors"
                    ),
                ),
                (
                    "foreign_divisors",
                    calculations.fields.ExactJSONField(
                        blank=True, default=dict, verbose_name="divisors for foreign engines"
                    ),
                ),
                (
                    "group_bounds",
                    calculations.fields.ExactJSONField(
                        blank=True, default=dict, verbose_name="group bounds"
                    ),
                ),
            ],
            options={
                "verbose_name": "edition of the factor tables",
                "verbose_name_plural": "editions of the factor tables",
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_default", True)),
                        fields=("is_default",),
                        name="one_default",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCoefficient",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        db_index=True, editable=False, max_length=60, verbose_name="key"
                    ),
                ),
                (
                    "name_ru",
                    calculations.fields.LineField(
                        editable=False, max_length=300, verbose_name="name in Russian"
                    ),
                ),
                (
                    "name_en",
                    calculations.fields.LineField(
                        editable=False, max_length=300, verbose_name="name in English"
                    ),
                ),
                ("value", calculations.fields.QuantityField(verbose_name="value")),
                ("lowest", calculations.fields.QuantityField(default=Decimal("0"), editable=False)),
                (
                    "highest",
                    calculations.fields.QuantityField(default=Decimal("0"), editable=False),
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
                "verbose_name": "historical coefficient",
                "verbose_name_plural": "historical coefficients",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCycle",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "code",
                    calculations.fields.LineField(
                        db_index=True,
                        max_length=8,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Za-z0-9-]+$", "Use Latin letters and digits."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                (
                    "use_ru",
                    calculations.fields.LineField(
                        max_length=300, verbose_name="purpose in Russian"
                    ),
                ),
                (
                    "use_en",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="purpose in English"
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
                "verbose_name": "historical test cycle",
                "verbose_name_plural": "historical test cycles",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCycleMode",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("mode", calculations.fields.CountField(verbose_name="mode")),
                (
                    "b_mode",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="mode of cycle B"
                    ),
                ),
                (
                    "speed",
                    calculations.fields.LineField(
                        choices=[
                            ("rated", "rated"),
                            ("intermediate", "intermediate"),
                            ("idle", "idle"),
                            ("share", "a share of rated"),
                        ],
                        max_length=12,
                        verbose_name="speed",
                    ),
                ),
                (
                    "speed_pct",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed, % of rated"
                    ),
                ),
                ("load_pct", calculations.fields.QuantityField(verbose_name="load, %")),
                (
                    "load_of",
                    calculations.fields.LineField(
                        choices=[("torque", "torque"), ("power", "power")],
                        default="torque",
                        max_length=6,
                        verbose_name="load is a share of",
                    ),
                ),
                (
                    "weight",
                    calculations.fields.QuantityField(blank=True, null=True, verbose_name="weight"),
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
                    "cycle",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.cycle",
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
                "verbose_name": "historical mode",
                "verbose_name_plural": "historical modes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEdition",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "name",
                    calculations.fields.LineField(
                        db_index=True, max_length=100, verbose_name="designation"
                    ),
                ),
                (
                    "title",
                    calculations.fields.LineField(blank=True, max_length=300, verbose_name="title"),
                ),
                ("is_default", models.BooleanField(default=False, verbose_name="default edition")),
                (
                    "locked",
                    models.BooleanField(
                        default=False, editable=False, verbose_name="used by an issued report"
                    ),
                ),
                (
                    "factors",
                    calculations.fields.ExactJSONField(
                        blank=True, default=dict, verbose_name="factors"
                    ),
                ),
                (
                    "foreign_divisors",
                    calculations.fields.ExactJSONField(
                        blank=True, default=dict, verbose_name="divisors for foreign engines"
                    ),
                ),
                (
                    "group_bounds",
                    calculations.fields.ExactJSONField(
                        blank=True, default=dict, verbose_name="group bounds"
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
                "verbose_name": "historical edition of the factor tables",
                "verbose_name_plural": "historical editions of the factor tables",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLimit",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "cycles",
                    calculations.fields.LineField(
                        help_text="Codes separated by spaces.",
                        max_length=200,
                        verbose_name="cycles",
                    ),
                ),
                (
                    "pollutant",
                    calculations.fields.LineField(
                        choices=[
                            ("CO", "CO"),
                            ("NOx", "NOx"),
                            ("CH", "CH"),
                            ("C", "C"),
                            ("SO2", "SO2"),
                            ("CH2O", "CH2O"),
                            ("BaP", "BaP"),
                        ],
                        max_length=4,
                        verbose_name="pollutant",
                    ),
                ),
                ("g_kwh", calculations.fields.QuantityField(verbose_name="limit, g/kWh")),
                (
                    "speed_exponent",
                    calculations.fields.QuantityField(
                        blank=True,
                        help_text="The limit is multiplied by the rated speed raised to this power.",
                        null=True,
                        verbose_name="exponent of speed",
                    ),
                ),
                (
                    "over_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="for speeds over, rpm"
                    ),
                ),
                (
                    "up_to_rpm",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="for speeds up to, rpm"
                    ),
                ),
                (
                    "overhauled_multiplier",
                    calculations.fields.QuantityField(
                        default=1, verbose_name="multiplier after a major overhaul"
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
                "verbose_name": "historical emission limit",
                "verbose_name_plural": "historical emission limits",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSubstance",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "code",
                    calculations.fields.LineField(
                        db_index=True,
                        max_length=4,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}$", "A code has four digits, such as 0301."
                            )
                        ],
                        verbose_name="code",
                    ),
                ),
                (
                    "pollutant",
                    calculations.fields.LineField(
                        blank=True,
                        choices=[
                            ("CO", "CO"),
                            ("NOx", "NOx"),
                            ("CH", "CH"),
                            ("C", "C"),
                            ("SO2", "SO2"),
                            ("CH2O", "CH2O"),
                            ("BaP", "BaP"),
                        ],
                        editable=False,
                        max_length=4,
                        verbose_name="pollutant",
                    ),
                ),
                (
                    "name_ru",
                    calculations.fields.LineField(max_length=300, verbose_name="name in Russian"),
                ),
                (
                    "short_name_ru",
                    calculations.fields.LineField(
                        blank=True, max_length=60, verbose_name="short name in Russian"
                    ),
                ),
                (
                    "name_en",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="name in English"
                    ),
                ),
                (
                    "state",
                    calculations.fields.LineField(
                        choices=[("gas", "gas or liquid"), ("solid", "solid")],
                        max_length=5,
                        verbose_name="state",
                    ),
                ),
                (
                    "limit_once_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="one-time limit, mg/m³"
                    ),
                ),
                (
                    "limit_daily_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="daily limit, mg/m³"
                    ),
                ),
                (
                    "limit_annual_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="annual limit, mg/m³"
                    ),
                ),
                (
                    "obuv_mg_m3",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="provisional safe level, mg/m³"
                    ),
                ),
                (
                    "hazard_class",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="hazard class"
                    ),
                ),
                (
                    "row_2tp",
                    models.IntegerField(
                        choices=[
                            (102, "102: solids"),
                            (104, "104: sulphur dioxide"),
                            (105, "105: carbon monoxide"),
                            (106, "106: nitrogen oxides"),
                            (107, "107: hydrocarbons other than volatile organic compounds"),
                            (108, "108: volatile organic compounds"),
                            (109, "109: other gases and liquids"),
                        ],
                        verbose_name="row of form 2-TP",
                    ),
                ),
                (
                    "listed_in_2tp",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise it is counted under code 8888.",
                        verbose_name="listed by its own code in section 2 of form 2-TP",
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
                "verbose_name": "historical substance",
                "verbose_name_plural": "historical substances",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTechnology",
            fields=[
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                (
                    "key",
                    calculations.fields.LineField(
                        db_index=True,
                        max_length=40,
                        validators=[
                            django.core.validators.RegexValidator(
                                re.compile("^[-a-zA-Z0-9_]+\\Z"),
                                "Enter a valid “slug” consisting of letters, numbers, underscores or hyphens.",
                                "invalid",
                            )
                        ],
                        verbose_name="key",
                    ),
                ),
                (
                    "kind",
                    calculations.fields.LineField(
                        choices=[("device", "gas cleaning device"), ("fuel", "fuel measure")],
                        max_length=6,
                        verbose_name="kind",
                    ),
                ),
                (
                    "name_ru",
                    calculations.fields.LineField(max_length=300, verbose_name="name in Russian"),
                ),
                (
                    "name_en",
                    calculations.fields.LineField(
                        blank=True, max_length=300, verbose_name="name in English"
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
                "verbose_name": "historical abatement technology",
                "verbose_name_plural": "historical abatement technologies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFeeRate",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                (
                    "rub_per_t",
                    calculations.fields.QuantityField(verbose_name="rate, roubles per tonne"),
                ),
                ("index", calculations.fields.QuantityField(default=1, verbose_name="index")),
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
            ],
            options={
                "verbose_name": "historical fee rate",
                "verbose_name_plural": "historical fee rates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTechnologyRange",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "pollutant",
                    calculations.fields.LineField(
                        choices=[
                            ("CO", "CO"),
                            ("NOx", "NOx"),
                            ("CH", "CH"),
                            ("C", "C"),
                            ("SO2", "SO2"),
                            ("CH2O", "CH2O"),
                            ("BaP", "BaP"),
                        ],
                        max_length=4,
                        verbose_name="pollutant",
                    ),
                ),
                ("min_pct", calculations.fields.QuantityField(verbose_name="efficiency from, %")),
                ("max_pct", calculations.fields.QuantityField(verbose_name="efficiency up to, %")),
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
                    "technology",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="calculations.technology",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical efficiency range",
                "verbose_name_plural": "historical efficiency ranges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="CycleMode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("mode", calculations.fields.CountField(verbose_name="mode")),
                (
                    "b_mode",
                    calculations.fields.CountField(
                        blank=True, null=True, verbose_name="mode of cycle B"
                    ),
                ),
                (
                    "speed",
                    calculations.fields.LineField(
                        choices=[
                            ("rated", "rated"),
                            ("intermediate", "intermediate"),
                            ("idle", "idle"),
                            ("share", "a share of rated"),
                        ],
                        max_length=12,
                        verbose_name="speed",
                    ),
                ),
                (
                    "speed_pct",
                    calculations.fields.QuantityField(
                        blank=True, null=True, verbose_name="speed, % of rated"
                    ),
                ),
                ("load_pct", calculations.fields.QuantityField(verbose_name="load, %")),
                (
                    "load_of",
                    calculations.fields.LineField(
                        choices=[("torque", "torque"), ("power", "power")],
                        default="torque",
                        max_length=6,
                        verbose_name="load is a share of",
                    ),
                ),
                (
                    "weight",
                    calculations.fields.QuantityField(blank=True, null=True, verbose_name="weight"),
                ),
                (
                    "cycle",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="modes",
                        to="calculations.cycle",
                    ),
                ),
            ],
            options={
                "verbose_name": "mode",
                "verbose_name_plural": "modes",
                "ordering": ["cycle", "mode"],
                "constraints": [
                    models.UniqueConstraint(fields=("cycle", "mode"), name="one_cycle_mode")
                ],
            },
        ),
        migrations.CreateModel(
            name="FeeRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "mark",
                    calculations.fields.LineField(
                        choices=[
                            ("standard", "read in the standard"),
                            ("secondary", "from a secondary source"),
                            ("unverified", "common practice, unverified"),
                            ("ours", "this application's rule"),
                        ],
                        default="unverified",
                        max_length=12,
                        verbose_name="how well it is known",
                    ),
                ),
                (
                    "source",
                    calculations.fields.LineField(
                        blank=True, max_length=500, verbose_name="source"
                    ),
                ),
                ("year", calculations.fields.CountField(verbose_name="year")),
                (
                    "rub_per_t",
                    calculations.fields.QuantityField(verbose_name="rate, roubles per tonne"),
                ),
                ("index", calculations.fields.QuantityField(default=1, verbose_name="index")),
                (
                    "substance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="calculations.substance",
                        verbose_name="substance",
                    ),
                ),
            ],
            options={
                "verbose_name": "fee rate",
                "verbose_name_plural": "fee rates",
                "ordering": ["year", "substance"],
                "constraints": [
                    models.UniqueConstraint(fields=("year", "substance"), name="one_rate")
                ],
            },
        ),
        migrations.CreateModel(
            name="TechnologyRange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "pollutant",
                    calculations.fields.LineField(
                        choices=[
                            ("CO", "CO"),
                            ("NOx", "NOx"),
                            ("CH", "CH"),
                            ("C", "C"),
                            ("SO2", "SO2"),
                            ("CH2O", "CH2O"),
                            ("BaP", "BaP"),
                        ],
                        max_length=4,
                        verbose_name="pollutant",
                    ),
                ),
                ("min_pct", calculations.fields.QuantityField(verbose_name="efficiency from, %")),
                ("max_pct", calculations.fields.QuantityField(verbose_name="efficiency up to, %")),
                (
                    "technology",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ranges",
                        to="calculations.technology",
                    ),
                ),
            ],
            options={
                "verbose_name": "efficiency range",
                "verbose_name_plural": "efficiency ranges",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("technology", "pollutant"), name="one_range")
                ],
            },
        ),
    ]
