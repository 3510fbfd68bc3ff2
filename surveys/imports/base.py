"""What an importer must do."""

from collections.abc import Collection
from typing import ClassVar

from surveys.access import ENTER, Roles
from surveys.changes.journal import Journal
from surveys.imports.other_seasons import SeasonKey
from surveys.imports.report import Report as Report
from surveys.intake.plan.effect import Effect
from surveys.jobs import Progress
from surveys.models import Upload
from surveys.sheets.columns import Layout, Reading
from surveys.sheets.escapemr import File


class Importer:
    """One kind of upload. `read` and `plan` save nothing; `plan` and `save` share the season's lock."""

    kind: ClassVar[str]
    label: ClassVar[str]
    roles: ClassVar[Roles] = ENTER
    layout: ClassVar[Layout | None] = None  # if its columns can be mapped
    never_set: ClassVar[Collection[str]] = ()  # columns that cannot have one value for a whole file
    skips_repeats: ClassVar[bool] = True  # a file that stands imported is not read again

    def __init__(self, upload: Upload, progress: Progress) -> None:
        self.upload, self.season, self.progress = upload, upload.season, progress
        self.report = Report()
        self.replaces: list[Upload] = []  # earlier imports to undo first
        self.files = {
            file.role: File(file.name, bytes(file.content)) for file in upload.files.all()
        }
        self.reading = Reading(**upload.reading).grouped()

    def read(self) -> None:
        raise NotImplementedError

    def plan(self) -> None:
        raise NotImplementedError

    def save(self, journal: Journal) -> None:
        raise NotImplementedError

    def other_seasons(self) -> list[SeasonKey]:
        """Those that the file is to fill as well, once it is imported."""
        return []

    def unchanged_total(self) -> Effect | None:
        """The season's total, for a file that changes nothing."""
        return None

    def account_for_repeat(self) -> None:
        """Give an account of a file that stands imported, where that import left none."""

    @classmethod
    def take_back(cls, upload: Upload, journal: Journal) -> None:
        """Remove what `save` added outside the journal."""
