from reports.models.publishing import Licence, Publisher, SeasonCover, StandingText
from reports.models.seasons import ReportFile, ReportText, SeasonReport

__all__ = [
    "Licence",
    "Publisher",
    "ReportFile",
    "ReportText",
    "SeasonCover",
    "SeasonReport",
    "StandingText",
]
