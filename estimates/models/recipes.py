from django.db import models

from surveys.models import Season
from surveys.models.base import Audited


class SeasonRecipe(Audited):
    season = models.OneToOneField(Season, models.PROTECT, related_name="recipe")
    content = models.JSONField()  # estimates.methods.river.recipe.Recipe.to_dict
