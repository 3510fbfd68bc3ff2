from typing import TYPE_CHECKING

from django.apps import AppConfig
from django.db.models.signals import post_save

if TYPE_CHECKING:
    from surveys.models import Submission


class SurveysConfig(AppConfig):
    name = "surveys"

    def ready(self) -> None:
        post_save.connect(_bring_photographs_along, sender="surveys.Submission")


def _bring_photographs_along(instance: "Submission", **signal: object) -> None:
    from surveys.photos.attaching import follow_record  # here, so that commands start quickly

    follow_record(instance)
