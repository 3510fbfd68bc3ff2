from surveys.models.carcasses import (
    Action,
    Carcass,
    Condition,
    Encounter,
    RecoveryTable,
    Size,
    SpawnStatus,
    Survey,
    Tally,
)
from surveys.models.counts import CountKind, DailyFlow, Destination, FishCount, ReportedFigure
from surveys.models.history import AnnualFigure, Coverage
from surveys.models.jobs import Job, Status
from surveys.models.people import ApiToken, Membership, Program, Role, User
from surveys.models.places import Reach, Stream
from surveys.models.redds import ReddCount, ReddFlight, ReddMethod, ReddSighting
from surveys.models.review import Flag, FlagStatus, Outcome, Submission
from surveys.models.samples import HeadReading, HeadStatus, ScaleReading, TagRelease
from surveys.models.seasons import (
    AdClip,
    LengthCutoff,
    ReachUse,
    Run,
    Season,
    SeasonReach,
    Sex,
    Species,
    SurveyPeriod,
)
from surveys.models.uploads import SheetMapping, Upload, UploadFile

__all__ = [
    "Action", "AdClip", "AnnualFigure", "ApiToken", "Carcass", "Condition", "CountKind", "Coverage",
    "DailyFlow", "Destination", "Encounter", "FishCount", "Flag", "FlagStatus", "HeadReading",
    "HeadStatus", "Job", "LengthCutoff", "Membership", "Outcome", "Program", "Reach", "ReachUse",
    "RecoveryTable", "ReddCount", "ReddFlight", "ReddMethod", "ReddSighting", "ReportedFigure",
    "Role", "Run", "ScaleReading", "Season", "SeasonReach", "Sex", "SheetMapping", "Size",
    "SpawnStatus", "Species", "Status", "Stream", "Submission", "Survey", "SurveyPeriod",
    "TagRelease", "Tally", "Upload", "UploadFile", "User",
]  # fmt: skip
