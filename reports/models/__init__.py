from reports.models.publishing import Licence, Publisher, SeasonCover, StandingText
from reports.models.seasons import ReportFile, ReportText, SeasonReport
from reports.models.sharing import PackageChoices, RmisCodes

__all__ = [
    "Licence",
    "PackageChoices",
    "Publisher",
    "ReportFile",
    "ReportText",
    "RmisCodes",
    "SeasonCover",
    "SeasonReport",
    "StandingText",
]
