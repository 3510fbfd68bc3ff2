from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from django.db import transaction

from surveys import disk
from surveys.database import prepare_database
from surveys.geo import LEAST_TOLERANCE_M, MOST_TOLERANCE_M, Choices
from surveys.geo.files import read_markers
from surveys.management import base
from surveys.maps import saving, uploading
from surveys.maps.describing import facts_of, notes_on_reaches
from surveys.maps.export import geojson_pieces
from surveys.models import ReachUse, RiverLine, Season
from surveys.rivers.loading import river_of
from surveys.sheets.problems import InputError, Problem, refusal, some

_ANSWERS = ("projection", "layer", "name_by", "reach_by", "swap_axes", "turn")


class Command(base.Command):
    help = (
        "Give a season's stream its line and mile markers, show them, or export the season's map."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        add, uses = parser.add_argument, [ReachUse.CARCASSES.value, ReachUse.REDDS.value]
        add("file", nargs="?", help="GeoJSON, KML, KMZ, GPX, a zipped shapefile or a sheet")
        add("--season", metavar="SLUG", required=True)
        add("--markers", metavar="FILE", help="they replace the markers on their lines")
        add("--projection", default="", metavar="CODE", help="such as EPSG:26910, or 'UTM 10'")
        add("--layer", default="", help="if the file has several: its name, or all")
        add("--swap-axes", action="store_true", help="the file has latitude before longitude")
        add("--name-by", metavar="PROPERTY", help="what names each line; '' for nothing")
        add("--reach-by", metavar="PROPERTY", help="what holds each piece's reach; '' for nothing")
        add("--add-reaches", action="append", default=[], choices=uses, help="make those reaches")
        add(
            "--keep", action="store_true", help="add to the stream's lines, and do not replace them"
        )
        add(
            "--turn",
            action="append",
            default=[],
            metavar="LINE",
            help="its other end is downstream",
        )
        add("--main", metavar="LINE", help="reaches' bounds are miles on this line")
        add("--remove", action="append", default=[], metavar="LINE")
        add("--tolerance", type=int, metavar="METRES", help="question positions that are farther")
        add("--export", type=Path, metavar="FILE", help="write the season's map as GeoJSON")
        add("--dry-run", action="store_true", help="report what would happen, and save nothing")

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        season = base.find_season(options["season"])
        with transaction.atomic():
            notes = [*_set_lines(season, options), *_set_markers(season, options)]
            report = _report(season, notes)
            transaction.set_rollback(options["dry_run"])
        self.stdout.write("\n".join([*report, *["Preview, nothing saved."] * options["dry_run"]]))
        if options["export"]:
            _export(season, options["export"])


def _set_lines(season: Season, options: dict[str, Any]) -> list[Problem]:
    notes = []
    if (metres := options["tolerance"]) is not None:
        if not LEAST_TOLERANCE_M <= metres <= MOST_TOLERANCE_M:
            raise CommandError(f"--tolerance is from {LEAST_TOLERANCE_M} to {MOST_TOLERANCE_M} m.")
        saving.set_tolerance(season.stream, metres, None)
    if options["file"]:
        file = base.read_file(options["file"])
        choices = Choices(**{name: options[name] for name in _ANSWERS})
        chosen = uploading.Options(choices, options["keep"], tuple(options["add_reaches"]))
        try:
            notes = uploading.save(
                season, uploading.receive(season, file, None), chosen, None
            ).notes
        except InputError as error:
            raise _in_flags(error, file.name) from None
    for name in () if options["file"] else options["turn"]:
        saving.turn(_line(season, name), None)
    if options["main"]:
        saving.make_main(_line(season, options["main"]), None)
    for name in options["remove"]:
        saving.remove_line(_line(season, name), None)
    return [note for note in notes if not note.code.startswith("reaches-")]  # `_report` has those


def _set_markers(season: Season, options: dict[str, Any]) -> list[Problem]:
    """The answers about a file are the line's, if one is given too."""
    if not options["markers"]:
        return []
    file = base.read_file(options["markers"])
    answers = () if options["file"] else (options[name] for name in Choices._fields[:3])
    try:
        markers, notes = read_markers(file.content, Choices(*answers))
        return notes + saving.add_markers(season.stream, markers, None, replace=True)
    except InputError as error:
        raise _in_flags(error, file.name) from None


def _in_flags(error: InputError, file: str) -> InputError:
    first = error.problems[0]
    if first.column in _ANSWERS:
        error = refusal(first.code, f"{first.message} See --{first.column.replace('_', '-')}.")
    return error.within(file)


def _line(season: Season, name: str) -> RiverLine:
    if line := season.stream.lines.filter(name__iexact=name).first():
        return line
    known = some(season.stream.lines.values_list("name", flat=True)) or "none"
    raise refusal("unknown-line", f"There is no line “{name}”. The lines are: {known}.")


def _report(season: Season, notes: list[Problem]) -> list[str]:
    if not (river := river_of(season.stream_id)):
        return [f"{season.stream} has no line."]
    lines = [f"Warning: {note}" for note in (*notes, *notes_on_reaches(season, river))]
    for facts in facts_of(river):
        lines += [
            f"{facts.name}{' (the main line)' * (facts.is_main and len(river.shapes) > 1)}: {facts.length}",
            f"  Miles: {facts.miles}",
            f"  Downstream end: {facts.mouth}",
            *[f"  Reaches: {some(facts.reaches)}"] * bool(facts.reaches),
        ]
    return lines


def _export(season: Season, path: Path) -> None:
    try:
        with disk.whole_file(path) as file:
            file.writelines(geojson_pieces(season))
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
