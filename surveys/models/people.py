import hashlib
from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models, transaction

from surveys.models.base import Audited, one_of
from surveys.units import Units


class User(AbstractUser):
    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def save(self, *args: Any, **options: Any) -> None:
        """Every way of changing a password comes through here, so here its API tokens end."""
        with transaction.atomic():
            if self._has_new_password(options.get("update_fields")):
                self.tokens.all().delete()
            super().save(*args, **options)

    def _has_new_password(self, fields: Iterable[str] | None) -> bool:
        if self.pk is None or (fields is not None and "password" not in fields):
            return False
        # At a sign-in, Django may store a stronger hash of the same password, in just this way.
        was_set = getattr(self, "_password", None) is not None
        if fields == ["password"] and not was_set and self.has_usable_password():
            return False
        return not User.objects.filter(pk=self.pk, password=self.password).exists()


class Role(models.TextChoices):
    CREW = "crew", "Crew"
    BIOLOGIST = "biologist", "Biologist"
    MANAGER = "manager", "Manager"
    ADMIN = "admin", "Admin"


class Program(Audited):
    """An agency's team. It owns its streams, and no other program sees them."""

    name = models.CharField(max_length=100, unique=True)
    slug = models.SlugField(max_length=120, unique=True, editable=False)
    is_published = models.BooleanField(
        "publish approved summaries",
        default=False,
        help_text="Anyone can then read the annual summaries, with no sign-in. Records stay private.",
    )
    fetches_gauges = models.BooleanField(
        "fetch flow and temperature from gauges",
        default=False,
        help_text="This server then asks USGS and CDEC for the gauges that your streams name.",
    )
    temperature_unit = models.CharField(
        "temperatures in", max_length=1, choices=[("C", "°C"), ("F", "°F")], default="C"
    )
    distance_unit = models.CharField(
        "depths and distances in",
        max_length=2,
        choices=[("m", "Metres and kilometres"), ("ft", "Feet and miles")],
        default="m",
    )
    length_unit = models.CharField(
        "fork lengths in",
        max_length=2,
        choices=[("", "mm, and each season says what its crews use"), ("mm", "mm"), ("cm", "cm")],
        blank=True,
        default="",
        help_text="Pages, phones and new reports follow these units. Exports keep mm, m and °C.",
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def units(self) -> Units:
        return Units.named(self.length_unit, self.distance_unit, self.temperature_unit)


class Membership(Audited):
    program = models.ForeignKey(Program, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["program", "user"], name="one_role_in_a_program"),
            one_of("role", Role),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} in {self.program}"


class Invitation(models.Model):
    """An offer of a role to someone who has an account. It gives nothing until they accept."""

    program = models.ForeignKey(Program, models.CASCADE, related_name="invitations")
    user = models.ForeignKey(User, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=10, choices=Role)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["program", "user"], name="one_invitation_to_a_program"),
            one_of("role", Role),
        ]


class ApiToken(models.Model):
    """Only a hash of the key is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    @staticmethod
    def digest_of(key: str) -> str:
        return hashlib.sha256(key.encode()).hexdigest()
