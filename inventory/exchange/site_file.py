"""The site file: one site with everything in it, as JSON. See docs/file-formats.md."""

import base64
import hashlib
from collections.abc import Callable, Mapping
from dataclasses import MISSING, dataclass, field, fields, is_dataclass, replace
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from calculations.dispersion._bounds import MOST_RECEPTORS
from calculations.fields import dump_json
from calculations.method import plant as data
from calculations.method.reference import Reference
from calculations.snapshot import UnusableEditionError, load_edition, load_reference

from ..models import Overhaul
from ..models.engines import MOST_ENGINES
from ..models.site_map import MOST_SHAPES
from ..models.yearly import MOST_PERMITS
from ..records import own_fields
from ..rules import Problem, clean_fields, clean_record, uploads
from ..rules.fields import too_many, unknown_key
from ..rules.plant import plant_problems
from .json_input import ambiguous_numbers, parse_json, refusal
from .refusal import RefusedError

FORMAT = "diesel-inventory/1"

_SINGLE = {
    "organisation": data.OrganisationData,
    "site": data.SiteData,
    "plan": data.SitePlanData,
    "map": data.MapData,
    "climate": data.ClimateData,
}
_LISTS: dict[type, dict[str, type]] = {
    data.Plant: {
        "stacks": data.StackData,
        "run_groups": data.RunGroupData,
        "engines": data.EngineData,
        "other_sources": data.OtherSourceData,
        "reports": data.ReportDetailsData,
        "permits": data.PermitData,
        "yearly": data.YearlyDetailsData,
        "attachments": data.AttachmentData,
        "receptors": data.ReceptorData,
        "background": data.BackgroundData,
    },
    data.EngineData: {
        "years": data.YearData,
        "tests": data.EmissionTestData,
        "abatement": data.AbatementData,
    },
    data.MapData: {"shapes": data.MapShapeData},
    data.OtherSourceData: {"emissions": data.SourceEmissionData},
    data.TankData: {"years": data.TankYearData},
}
_FILE_CHECKS: dict[type, Callable[[bytes], object]] = {
    data.AttachmentData: uploads._check_pdf_opens,
    data.SitePlanData: uploads.check_image,
}
# Any other list: as many as engines.
_MOST_RECORDS = {
    "stacks": 5999,
    "receptors": MOST_RECEPTORS,
    "emissions": 20_000,
    "permits": MOST_PERMITS,
    "shapes": MOST_SHAPES,
}
_MOST_PROBLEMS = 10_000  # past these, reading on would only delay the refusal
_TEXT_KEYS = ("source", "number", "stack", "workshop_number", "section_number", "inventory_number")


@dataclass(frozen=True)
class SiteFile:
    plant: data.Plant
    files: Mapping[str, bytes] = field(default_factory=dict)  # by SHA-256
    notices: tuple[str, ...] = ()  # what the reader passed over, such as a column not understood


def write_site_file(site_file: SiteFile) -> bytes:
    def plain(value: Any) -> Any:
        if isinstance(value, tuple):
            return [plain(item) for item in value]
        if not is_dataclass(value):
            return value
        record = {
            f.name: plain(getattr(value, f.name))
            for f in fields(value)
            if f.name != "id" and not _is_default(f, getattr(value, f.name))
        }
        if "file" in record:
            record["file"] = base64.b64encode(site_file.files[record["file"]]).decode()
        return record

    document = {"format": FORMAT, **plain(site_file.plant)}
    document.setdefault("engines", [])
    return (dump_json(document, indent=1) + "\n").encode()


def _is_default(spec: Any, value: object) -> bool:
    default = spec.default if spec.default_factory is MISSING else spec.default_factory()
    return bool(value == default)


def read_site_file(content: bytes) -> SiteFile:
    """The checked contents, or `RefusedError` with all that is wrong. Stores nothing."""
    document = parse_json(content)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise RefusedError(
            gettext("format: this is not a site file, whose “format” is “%(format)s”.")
            % {"format": FORMAT}
        )
    reader = _Reader(load_reference())
    plant = reader.plant(document)
    problems = reader.problems or [*plant_problems(plant), *_edition_problems(plant.site)]
    if problems:
        raise refusal(document, problems)
    return SiteFile(plant, reader.files)


def read_test_file(content: bytes, reference: Reference) -> data.EmissionTestData:
    """One test object of a site file, as the `cycle` command takes it."""
    document = parse_json(content)
    reader = _Reader(reference)
    test: data.EmissionTestData = reader.record(data.EmissionTestData, document, "")
    if reader.problems:
        raise refusal(document, reader.problems)
    return test


def _edition_problems(site: data.SiteData) -> list[Problem]:
    named = {"site.edition": site.edition} | {
        f"site.earlier.{index}.edition": entry["edition"] or ""
        for index, entry in enumerate(site.earlier)
        if "edition" in entry
    }
    problems = []
    for path, name in named.items():
        try:
            load_edition(name)
        except UnusableEditionError as error:
            problems.append(Problem(path, str(error)))
    return problems


class _Reader:
    """Walks a document and gathers problems. What it returns is whole only if there are none."""

    def __init__(self, reference: Reference):
        self.reference = reference
        self.problems: list[Problem] = []
        self.files: dict[str, bytes] = {}

    def report(self, path: str, *problems: Problem) -> None:
        self.problems += (problem.within(path) if path else problem for problem in problems)

    def plant(self, document: dict[str, Any]) -> data.Plant:
        known = ["format", *_SINGLE, *_LISTS[data.Plant]]
        self.report("", *(unknown_key(key, known) for key in document if key not in known))
        for key in ("site", "engines"):
            if document.get(key) is None:
                self.report(key, Problem("", gettext("This field is required.")))
        singles = {
            key: self.record(data_class, document[key], key)
            for key, data_class in _SINGLE.items()
            if document.get(key) is not None
        }
        return data.Plant(**{"site": None} | singles | self.lists(data.Plant, document, ""))

    def record(self, data_class: type, raw: Any, path: str) -> Any:
        if len(self.problems) > _MOST_PROBLEMS:
            return None
        if not isinstance(raw, dict):
            self.report(path, Problem("", gettext("Expected a record in braces.")))
            return None
        children = self.lists(data_class, raw, f"{path}.")
        if data_class is data.EngineData:
            children["overhauls"] = self.overhauls(raw.get("overhauls"), f"{path}.overhauls")
        if data_class is data.OtherSourceData:
            tank = raw.get("tank")
            children["tank"] = (
                tank if tank is None else self.record(data.TankData, tank, f"{path}.tank")
            )
        own = {key: as_text(key, value) for key, value in raw.items() if key not in children}
        if data_class in _FILE_CHECKS and own.get("file"):
            own["file"] = self.file(own["file"], _FILE_CHECKS[data_class], f"{path}.file")
        record, problems = clean_record(data_class, own, self.reference)
        self.report(path, *(problems or ambiguous_numbers(own_fields(data_class), own)))
        return record and replace(record, **children)

    def lists(self, data_class: type, raw: dict[str, Any], prefix: str) -> dict[str, Any]:
        return {
            key: tuple(
                self.record(child_class, item, f"{prefix}{key}.{index}")
                for index, item in enumerate(self.items(raw.get(key), prefix + key))
            )
            for key, child_class in _LISTS.get(data_class, {}).items()
        }

    def items(self, raw: Any, path: str) -> list[Any]:
        most = _MOST_RECORDS.get(path.rpartition(".")[2], MOST_ENGINES)
        if raw is not None and not isinstance(raw, list):
            self.report(path, Problem("", gettext("Expected a list in square brackets.")))
        elif raw and len(raw) > most:
            self.report(path, too_many(most))
        else:
            return raw or []
        return []

    def overhauls(self, raw: Any, path: str) -> tuple[Any, ...]:
        days = {str(index): day for index, day in enumerate(self.items(raw, path))}
        date_field = Overhaul._meta.get_field("date")
        values, problems = clean_fields(dict.fromkeys(days, date_field), days)
        self.report(path, *problems)
        return tuple(values.values())

    def file(self, encoded: Any, check: Callable[[bytes], object], path: str) -> str:
        content = b""
        try:
            content = base64.b64decode(encoded, validate=True)
            check(content)
        except ValidationError as error:
            self.report(path, Problem("", error.messages[0]))
        except (TypeError, ValueError):
            self.report(path, Problem("", gettext("Expected a file's content in base64.")))
        sha256 = hashlib.sha256(content).hexdigest()
        self.files[sha256] = content
        return sha256


def as_text(key: str, value: Any) -> Any:
    """A record's number may come without its quotes."""
    if key == "earlier" and isinstance(value, list):
        return [
            {name: as_text(name, item) for name, item in entry.items()}
            if isinstance(entry, dict)
            else entry
            for entry in value
        ]
    return str(value) if key in _TEXT_KEYS and isinstance(value, Decimal) else value
