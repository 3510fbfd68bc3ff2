"""What a package is to hold, beyond what every package does."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.models import Licence, PackageChoices
from reports.publication import publication_of
from surveys.models import OwnField, Season


@dataclass(frozen=True)
class Choices:
    """A program's own field is published only by choice: even a number may be a waypoint."""

    licence: Licence | None = None
    own_fields: Sequence[OwnField] = ()
    exact_positions: bool = False


def stored_choices(season: Season) -> PackageChoices:
    stored = PackageChoices.objects.filter(program=season.stream.program_id).first()
    return stored or PackageChoices(program=season.stream.program)


def choices_of(season: Season, exact_positions: bool = False) -> Choices:
    """The program's. Exact positions are never remembered, and must be asked for each time."""
    stored, licence = stored_choices(season), publication_of(season).licence
    fields = season.stream.program.own_fields.all()
    return Choices(
        Licence(licence) if licence else None,
        [field for field in fields if stored_name(field) in stored.own_fields],
        exact_positions,
    )


def stored_name(field: OwnField) -> str:
    return f"{field.kind}/{field.key}"


def withheld_fields(season: Season, choices: Choices) -> list[OwnField]:
    return [
        each for each in season.stream.program.own_fields.all() if each not in choices.own_fields
    ]
