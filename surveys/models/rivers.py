"""Where a stream runs, and what its miles are. All of a stream's seasons share these."""

from django.db import models

from surveys.geo import DIRECTIONS, MOST_NAME_LENGTH, DrawnReach, Shape
from surveys.models.base import Audited, one_of, within
from surveys.models.people import User
from surveys.models.places import Stream


class RiverLine(Audited):
    """The centre line of a stream, or of one of its forks or tributaries."""

    stream = models.ForeignKey(Stream, models.PROTECT, related_name="lines")
    name = models.CharField(max_length=MOST_NAME_LENGTH)
    points = models.JSONField()  # longitudes and latitudes, from the downstream end
    direction = models.CharField(max_length=10, choices=DIRECTIONS)
    is_main = models.BooleanField(default=False)
    reaches = models.JSONField(default=list)  # each a surveys.geo.DrawnReach
    source = models.CharField(max_length=255, blank=True)
    digest = models.CharField(max_length=20, editable=False)  # of its shape, as a key for caches

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["stream", "name"], name="one_line_of_a_name"),
            one_of("direction", DIRECTIONS),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def shape(self) -> Shape:
        points = [(longitude, latitude) for longitude, latitude in self.points]
        reaches = tuple(DrawnReach(*reach) for reach in self.reaches)
        return Shape(self.name, points, self.direction, self.is_main, reaches)


class MileMarker(Audited):
    """A place whose river mile is known."""

    stream = models.ForeignKey(Stream, models.PROTECT, related_name="markers")
    line = models.CharField(max_length=MOST_NAME_LENGTH)  # by name, so that it outlasts a redrawing
    mile = models.FloatField("river mile")
    latitude = models.FloatField()
    longitude = models.FloatField()

    class Meta:
        ordering = ["line", "mile"]
        constraints = [
            within("mile", 0, 5000),
            within("latitude", -90, 90),
            within("longitude", -180, 180),
        ]


class RiverFile(models.Model):
    """A file of lines, byte for byte. It waits here during its preview, and stays once it is used."""

    stream = models.ForeignKey(Stream, models.PROTECT, related_name="river_files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    created_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
