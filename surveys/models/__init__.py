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
from surveys.models.jobs import Job, Status
from surveys.models.people import ApiToken, Membership, Program, Role, User
from surveys.models.places import Reach, Stream
from surveys.models.redds import ReddCount, ReddFlight, ReddMethod
from surveys.models.review import Flag, FlagStatus, Outcome, Submission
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
    "Action", "AdClip", "ApiToken", "Carcass", "Condition", "Encounter", "Flag", "FlagStatus", "Job",
    "LengthCutoff", "Membership", "Outcome", "Program", "Reach", "ReachUse", "RecoveryTable",
    "ReddCount", "ReddFlight", "ReddMethod", "Role", "Run", "Season", "SeasonReach", "Sex",
    "SheetMapping", "Size", "SpawnStatus", "Species", "Status", "Stream", "Submission", "Survey",
    "SurveyPeriod", "Tally", "Upload", "UploadFile", "User",
]  # fmt: skip
