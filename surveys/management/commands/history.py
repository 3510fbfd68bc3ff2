from typing import Any

from django.core.management import CommandParser
from django.db import transaction

from surveys.database import prepare_database
from surveys.history import import_history
from surveys.management import base
from surveys.models import Run, Species
from surveys.sheets.account import Fate, Use
from surveys.sheets.grandtab import History, read_grandtab
from surveys.sheets.problems import InputError, counted, some


class Command(base.Command):
    help = "Import earlier years from a GrandTab table, or a list of years, streams and counts. It is all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file")
        add(
            "--run", choices=Run.values, default="", help="the run to take, or that the table is of"
        )
        add("--species", choices=Species.values, default=Species.CHINOOK)
        add("--program", metavar="SLUG", help="if there are several")
        add("--dry-run", action="store_true", help="report what would happen, and save nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        file = base.read_file(options["file"])
        try:
            history = read_grandtab(file.content, options["run"], options["species"])
        except InputError as error:
            raise error.within(file.name) from None
        prepare_database()
        with transaction.atomic():
            program = base.find_program(options["program"])
            outcome = import_history(
                program, history, file.name, None, options["dry_run"], options["species"]
            )
            transaction.set_rollback(options["dry_run"])
        lines = [f"Warning: {problem}" for problem in history.warnings]
        lines += [f"Differs: {difference}" for difference in outcome.differences]
        lines += _account(history)
        lines += [f"New streams: {', '.join(outcome.new_streams)}"] * bool(outcome.new_streams)
        lines.append(
            f"{'Preview, nothing saved' if options['dry_run'] else 'Imported'}. Figures: {outcome.added:,} added, "
            f"{outcome.unchanged:,} unchanged, {len(outcome.differences):,} changed."
        )
        self.stdout.write("\n".join(lines))


def _account(history: History) -> list[str]:
    left_out = [group for group in history.rows if group.fate is Fate.LEFT_OUT]
    ignored = [column for column in history.columns if column.use is Use.IGNORED]
    rows, left = (sum(len(g.rows) for g in groups) for groups in (history.rows, left_out))
    used = len(history.columns) - len(ignored)
    return [
        f"Rows: {rows - left:,} read, {left:,} left out.",
        *(f"  Left out ({group.reason}): {_listed(group.rows)}" for group in left_out),
        f"Columns: {used:,} used, {len(ignored):,} ignored.",
        *(f"  Ignored “{column.header}”: {column.note}" for column in ignored),
    ]


def _listed(rows: tuple[int, ...]) -> str:
    """Alone, “5, 6” could be taken for counts."""
    return f"{counted(len(rows), 'row')} ({some(rows)})"
