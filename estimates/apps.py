from django.apps import AppConfig


class EstimatesConfig(AppConfig):
    name = "estimates"

    def ready(self) -> None:
        from estimates.runs import refresh_estimate
        from surveys.records.writing import season_changed

        season_changed.connect(refresh_estimate)
