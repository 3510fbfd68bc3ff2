from django.db import models

from surveys.models import Season


class KeptMethod(models.Model):
    """What a season's runs get when they name no method, where that is not today's default.

    A season that was stored before the default changed has one, until a biologist chooses `auto`.
    """

    season = models.OneToOneField(Season, models.CASCADE, related_name="kept_method")
    method = models.CharField(max_length=40)

    @classmethod
    def of(cls, season: Season) -> str:
        return cls.objects.filter(season=season).values_list("method", flat=True).first() or ""
