from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from estimates.approvals import approved
        from reports.seasons import issue_report

        approved.connect(issue_report)
