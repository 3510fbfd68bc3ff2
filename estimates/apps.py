from django.apps import AppConfig


class EstimatesConfig(AppConfig):
    name = "estimates"

    def ready(self) -> None:
        from estimates.approvals import approved
        from estimates.recomputing import queue_on_approval
        from estimates.river.recipes import pass_on_change
        from estimates.runs import refresh_estimate
        from surveys.changes.writing import season_changed

        approved.connect(queue_on_approval)
        season_changed.connect(refresh_estimate)
        season_changed.connect(pass_on_change)
