from surveys.models.anglers import AnglerCount, AnglerInterview, EffortShare, SectionOpening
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
from surveys.models.gauges import Gauged, GaugeFetch, Service, StreamGauge
from surveys.models.history import AnnualFigure, Coverage
from surveys.models.jobs import Job, Status
from surveys.models.live_counts import LiveCount
from surveys.models.own_fields import OwnField
from surveys.models.passage import CounterLog, CounterTrial, PassageCount, ReaderTest, SpeciesCheck
from surveys.models.people import ApiToken, Invitation, Membership, Program, Role, User
from surveys.models.photos import Photograph, PhotographFile
from surveys.models.places import Reach, Stream
from surveys.models.printed import Measure, PrintedFigure, Quantity, YearlyResult
from surveys.models.redds import (
    DailyTemperature,
    ReddCount,
    ReddFlight,
    ReddMethod,
    ReddSighting,
    ReddTrial,
)
from surveys.models.review import Flag, FlagStatus, HeldRow, Outcome, Submission
from surveys.models.rivers import MileMarker, RiverFile, RiverLine
from surveys.models.samples import (
    Hatchery,
    HeadReading,
    HeadStatus,
    KnownAge,
    ScaleReading,
    TagRelease,
)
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
from surveys.models.snorkel import SnorkelCount
from surveys.models.uploads import SheetMapping, SourceProfile, Upload, UploadFile

__all__ = [
    "Action",
    "AdClip",
    "AnglerCount",
    "AnglerInterview",
    "AnnualFigure",
    "ApiToken",
    "Carcass",
    "Condition",
    "CountKind",
    "CounterLog",
    "CounterTrial",
    "Coverage",
    "DailyFlow",
    "DailyTemperature",
    "Destination",
    "EffortShare",
    "Encounter",
    "FishCount",
    "Flag",
    "FlagStatus",
    "GaugeFetch",
    "Gauged",
    "Hatchery",
    "HeadReading",
    "HeadStatus",
    "HeldRow",
    "Invitation",
    "Job",
    "KnownAge",
    "LengthCutoff",
    "LiveCount",
    "Measure",
    "Membership",
    "MileMarker",
    "Outcome",
    "OwnField",
    "PassageCount",
    "Photograph",
    "PhotographFile",
    "PrintedFigure",
    "Program",
    "Quantity",
    "Reach",
    "ReachUse",
    "ReaderTest",
    "RecoveryTable",
    "ReddCount",
    "ReddFlight",
    "ReddMethod",
    "ReddSighting",
    "ReddTrial",
    "ReportedFigure",
    "RiverFile",
    "RiverLine",
    "Role",
    "Run",
    "ScaleReading",
    "Season",
    "SeasonReach",
    "SectionOpening",
    "Service",
    "Sex",
    "SheetMapping",
    "Size",
    "SnorkelCount",
    "SourceProfile",
    "SpawnStatus",
    "Species",
    "SpeciesCheck",
    "Status",
    "Stream",
    "StreamGauge",
    "Submission",
    "Survey",
    "SurveyPeriod",
    "TagRelease",
    "Tally",
    "Upload",
    "UploadFile",
    "User",
    "YearlyResult",
]  # fmt: skip
