"""What engineers enter. Field names are the keys of the site file."""

from .dispersion import Background, Climate, Receptor
from .emission_tests import Abatement, EmissionTest
from .engines import Engine, FuelRecord, Overhaul
from .files import Attachment, SitePlan, StoredFile
from .filings import IssuedReport
from .jobs import Job
from .organisations import Invitation, Membership, Organisation, Role
from .other_sources import OtherSource, SourceEmission
from .paperwork import ReportDetails
from .secrets import Secret
from .sheet_uploads import SheetUpload
from .site_map import MapShape, SiteMap
from .sites import RunGroup, Site, Stack
from .tanks import Tank, TankYear
from .tokens import ApiToken
from .yearly import FiledForm, Permit, YearlyDetails

__all__ = [
    "Abatement",
    "ApiToken",
    "Attachment",
    "Background",
    "Climate",
    "EmissionTest",
    "Engine",
    "FiledForm",
    "FuelRecord",
    "Invitation",
    "IssuedReport",
    "Job",
    "MapShape",
    "Membership",
    "Organisation",
    "OtherSource",
    "Overhaul",
    "Permit",
    "Receptor",
    "ReportDetails",
    "Role",
    "RunGroup",
    "Secret",
    "SheetUpload",
    "Site",
    "SiteMap",
    "SitePlan",
    "SourceEmission",
    "Stack",
    "StoredFile",
    "Tank",
    "TankYear",
    "YearlyDetails",
]
