from reports.models.seasons import ReportFile, ReportText, SeasonReport

__all__ = ["ReportFile", "ReportText", "SeasonReport"]
