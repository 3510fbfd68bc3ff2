from argparse import ArgumentTypeError
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from estimates.figure import figure_of
from reports import fonts, formats, seasons
from reports.annual.summary import Year, annual_summary
from reports.archive import write_archive
from reports.bulletin.document import bulletin
from reports.document import Document
from reports.writing.assembly import names_of
from reports.writing.revisions import Issue, issues_of, published
from reports.writing.wording import Wording
from surveys.database import prepare_database
from surveys.management import base
from surveys.models import Program, Season

_ARCHIVE = "zip"


class Command(base.Command):
    help = "Write a season's report or weekly bulletin, or the annual summary."

    def add_arguments(self, parser: CommandParser) -> None:
        subject = parser.add_mutually_exclusive_group(required=True).add_argument
        subject("--season", metavar="SLUG", help="its approved report, or else its draft")
        subject("--year", type=int, metavar="N", help="the annual summary")
        add = parser.add_argument
        add(
            "--format",
            choices=[*formats.FORMATS, _ARCHIVE],
            help="zip is a season's raw data; default: from the file's name",
        )
        add("--output", required=True, metavar="FILE")
        add("--draft", action="store_true", help="from the records as they stand")
        add(
            "--revision",
            type=int,
            metavar="N",
            help="an earlier revision; 0 is the report as it was approved",
        )
        add("--bulletin", action="store_true", help="the season to date, in one or two pages")
        add("--as-of", type=_day, metavar="YYYY-MM-DD", help="the bulletin's last day")
        add("--program", metavar="SLUG", help="summarise only this program")

    def handle(self, *args: Any, **options: Any) -> None:
        output = Path(options["output"])
        kind = options["format"] or output.suffix[1:].lower()
        if kind not in formats.FORMATS and not (kind == _ARCHIVE and options["season"]):
            raise CommandError(f"Choose a --format from: {', '.join(formats.FORMATS)}.")
        _check_bulletin(options, kind)
        is_issued = not (options["draft"] or options["bulletin"] or kind == _ARCHIVE)
        if options["revision"] is not None and not (is_issued and options["season"]):
            raise CommandError("--revision goes with a season's approved report.")
        prepare_database()
        if kind == _ARCHIVE:
            season, what = base.find_season(options["season"]), "the raw data"
            with base.output_file(output) as file:
                write_archive(season, file)
        else:
            document = _season_report(options) if options["season"] else _summary(options)
            if warning := fonts.warning_for(document, kind):
                self.stderr.write(f"Warning: {warning}")
            base.write_file(output, formats.render(document, kind))
            what = f"{document.title} ({document.details[0].lower()})"
        self.stdout.write(f"Wrote {output}: {what}")
        if options["season"] and kind != _ARCHIVE and not options["bulletin"]:
            self._mention_edits(base.find_season(options["season"]), options["revision"], is_issued)
        if options["season"] and kind != _ARCHIVE and not options["draft"]:
            self._mention_newer(base.find_season(options["season"]))

    def _mention_edits(self, season: Season, revision: int | None, is_issued: bool) -> None:
        state = published(season)
        if state is None or not is_issued:
            names = names_of(seasons.draft_findings(season))
            for gap in Wording.now(season).gaps(names):
                self.stderr.write(f"Warning: {gap}")
            return
        issue = state.latest if revision is None else _revision(season, revision)
        self.stdout.write(f"It is {issue.in_words}.")
        if issue != state.latest:
            self.stdout.write(f"The latest is {state.latest.name}.")
            return
        for gap in Wording.as_issued(season, issue.report).gaps(state.names):
            self.stderr.write(f"Warning: {gap}")
        if state.edits:
            self.stderr.write(
                f"Warning: {state.lacks} Issue revision {state.next_revision} on the Report tab "
                "to include them, or use --draft."
            )

    def _mention_newer(self, season: Season) -> None:
        if words := seasons.both_figures(figure_of(season)):
            self.stdout.write(
                f"{words} The report holds that one, and --draft gives the current one."
            )


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"“{text}” is not a date such as 2024-09-10.") from None


def _check_bulletin(options: dict[str, Any], kind: str) -> None:
    if options["as_of"] and not options["bulletin"]:
        raise CommandError("--as-of goes with --bulletin.")
    if options["bulletin"] and not options["season"]:
        raise CommandError("A bulletin is of one season. Name it with --season.")
    if options["bulletin"] and kind == _ARCHIVE:
        raise CommandError(f"Choose a bulletin's --format from: {', '.join(formats.FORMATS)}.")


def _revision(season: Season, number: int) -> Issue:
    if found := [issue for issue in issues_of(season) if issue.revision == number]:
        return found[-1]
    raise CommandError(f"{season} has no revision {number}.")


def _season_report(options: dict[str, Any]) -> Document:
    season = base.find_season(options["season"])
    if options["bulletin"]:
        return bulletin(season, options["as_of"])
    if options["revision"] is not None:
        return _revision(season, options["revision"]).document()
    return (None if options["draft"] else seasons.approved_report(season)) or seasons.draft_report(
        season
    )


def _summary(options: dict[str, Any]) -> Document:
    programs = Program.objects.all()
    year = Year(
        programs.filter(slug=options["program"]) if options["program"] else programs,
        options["year"],
    )
    if not year.figures:
        whose = f" in the program “{options['program']}”" if options["program"] else ""
        raise CommandError(f"There are no seasons or figures for {options['year']}{whose}.")
    return annual_summary(year)
