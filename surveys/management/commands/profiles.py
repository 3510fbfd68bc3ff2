from typing import Any

from django.core.management import CommandError, CommandParser

from surveys.changes.writing import sign
from surveys.database import prepare_database
from surveys.imports import profile_files
from surveys.management import base
from surveys.models import Program, SourceProfile
from surveys.sheets.problems import InputError, some
from surveys.sheets.profiles import shipped


class Command(base.Command):
    help = "List the profiles that say how each source is read, or export, add or remove one."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--program", metavar="SLUG", help="if there are several")
        add = parser.add_mutually_exclusive_group().add_argument
        add("--export", metavar="NAME", help="print it as JSON")
        add("--add", metavar="FILE", help="take in an exported profile")
        add("--remove", metavar="NAME")

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        program = base.find_program(options["program"])
        if options["add"]:
            try:
                added = profile_files.add(program, base.read_file(options["add"]).content, None)
            except InputError as error:
                raise CommandError(str(error)) from None
            self.stdout.write(f"Added “{added}”.")
        elif options["remove"]:
            sign(_named(program, options["remove"]), None, "").delete()
        elif name := options["export"]:
            found = next((each for each in shipped() if each.name == name), None)
            self.stdout.write((found or _named(program, name).profile).to_json(), ending="")
        else:
            for own in program.profiles.all():
                self.stdout.write(f"{own.name} ({own.kind})")
            for each in shipped():
                self.stdout.write(f"{each.name} (built in)")


def _named(program: Program, name: str) -> SourceProfile:
    if found := program.profiles.filter(name=name).first():
        return found
    raise CommandError(
        f"The program has no profile “{name}”. It has: {some(program.profiles.all()) or 'none'}."
    )
