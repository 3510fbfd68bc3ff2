import hashlib

from django.contrib.auth.models import AbstractUser
from django.db import models

from surveys.models.base import Audited, one_of


class User(AbstractUser):
    def __str__(self) -> str:
        return self.get_full_name() or self.username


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

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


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


class ApiToken(models.Model):
    """Only a hash of the key is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    @staticmethod
    def digest_of(key: str) -> str:
        return hashlib.sha256(key.encode()).hexdigest()
