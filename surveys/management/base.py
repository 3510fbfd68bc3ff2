"""What our commands share: plain errors, files and seasons by name."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from django.core.management import BaseCommand, CommandError

from surveys import disk
from surveys.management.errors import naming_full_disk
from surveys.sheets.escapemr import File
from surveys.sheets.grid import check_size
from surveys.sheets.problems import InputError, refusal, some

# Models are imported where they are used, so that an estimate from files never loads them.
if TYPE_CHECKING:
    from surveys.models import Program, Season


class Command(BaseCommand):
    requires_system_checks = []

    def run_from_argv(self, argv: list[str]) -> None:
        gc.freeze()  # the libraries are loaded for good, so they need not be searched for garbage
        super().run_from_argv(argv)

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            with naming_full_disk():
                return super().execute(*args, **options)
        except InputError as error:
            raise CommandError(str(error)) from None


def read_file(name: str) -> File:
    path = Path(name)
    try:
        check_size(path.stat().st_size)
        return File(path.name, path.read_bytes())
    except InputError as error:
        raise error.within(path.name) from None
    except OSError as error:
        raise refusal("unreadable", f"Cannot read {name}: {error.strerror}.") from None


def write_file(path: Path, content: bytes) -> None:
    with output_file(path) as file:
        file.write(content)


@contextmanager
def output_file(path: Path) -> Iterator[IO[bytes]]:
    """If it cannot be written whole, what had that name before is left as it was."""
    try:
        with disk.whole_file(path) as file:
            yield file
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None


def find_season(slug: str, remedy: str = "") -> "Season":
    from surveys.models import Season

    if season := Season.objects.select_related("stream__program").filter(slug=slug).first():
        return season
    known = some(Season.objects.values_list("slug", flat=True)) or "none"
    raise refusal(
        "unknown-season", f"There is no season “{slug}”. The seasons are: {known}. {remedy}".strip()
    )


def find_program(slug: str | None) -> "Program":
    """The one that is named, or else the only one that is not the examples'."""
    from surveys import people
    from surveys.models import Program

    own = Program.objects.exclude(slug=people.EXAMPLES_PROGRAM)
    chosen = Program.objects.filter(slug=slug) if slug else own
    if len(chosen) > 1 or (slug and not chosen):
        slugs = ", ".join(own.values_list("slug", flat=True))
        raise CommandError(f"Choose a --program from: {slugs}.")
    return chosen[0] if chosen else people.first_program()
