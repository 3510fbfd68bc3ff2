from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from reports.models import Licence
from reports.package.about import still_needed
from reports.package.bundle import write_package
from reports.package.choices import Choices, choices_of, withheld_fields
from reports.package.privacy import omissions
from surveys.database import prepare_database
from surveys.management import base
from surveys.models import OwnField, Season


class Command(base.Command):
    help = "Write a season's data package: a zip of CSV files, with their EML 2.2.0 metadata."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("--season", required=True, metavar="SLUG")
        add("--output", required=True, metavar="FILE")
        add("--exact-positions", action="store_true", help="publish coordinates and exact miles")
        add("--licence", "--license", choices=Licence.values, help="default: the program's, if any")
        add(
            "--own-field",
            action="append",
            default=[],
            metavar="NAME",
            help="also publish this field of the program's own; may be repeated",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        season, output = base.find_season(options["season"]), Path(options["output"])
        choices = choices_of(season, options["exact_positions"])
        named = [field for name in options["own_field"] for field in _own_fields(season, name)]
        choices = replace(
            choices,
            licence=Licence(options["licence"]) if options["licence"] else choices.licence,
            own_fields=list(dict.fromkeys([*choices.own_fields, *named])),
        )
        with base.output_file(output) as file:
            tables = write_package(season, file, choices)
        names = ", ".join(table.file_name for table in tables) or "no tables"
        self.stdout.write(f"Wrote {output}: EML metadata, with {names}.")
        self._explain(season, choices)

    def _explain(self, season: Season, choices: Choices) -> None:
        left_out = omissions(choices.exact_positions)
        if withheld := ", ".join(field.label for field in withheld_fields(season, choices)):
            left_out.append(f"These fields are left out unless --own-field names them: {withheld}.")
        needed = still_needed(season, choices)
        for heading, lines in (("Privacy", left_out), ("A repository will ask for", needed)):
            self.stdout.write("\n  - ".join([f"{heading}:", *lines]))


def _own_fields(season: Season, name: str) -> list[OwnField]:
    """Several kinds of record may each have a field of this name."""
    fields = season.stream.program.own_fields.all()
    if found := [field for field in fields if field.label.casefold() == name.casefold()]:
        return found
    known = ", ".join(field.label for field in fields) or "none"
    raise CommandError(f"The program has no field of its own named “{name}”. It has: {known}.")
