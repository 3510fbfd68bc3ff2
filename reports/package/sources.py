"""The tables of a package, as the season stores them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.text import slugify

from reports.archive import RecordFile, record_files
from reports.package import catalogue
from reports.package.attributes import Attribute, Guard, Holds, day, label, level
from reports.package.derived_reaches import with_derived_reaches
from reports.package.privacy import Screen
from reports.package.tables import Source, one_line
from surveys.ledgers.kinds import LEDGERS
from surveys.models import OwnField, Reach, Season
from surveys.rivers.loading import bounds_of
from surveys.sheets.own_columns import CHOICE, DATE, NUMBER

OWN_UNIT = "unitOfTheProgram"
_CARCASS_FILES = {
    "carcasses": "Carcasses. One row for each handling of a fish, or for each tally of fish. A "
    "tagged fish's sex, length and samples stand on its first row only.",
    "excluded": "Carcass records that a biologist excluded. No estimate uses them.",
}
# Where a page's introduction is about uploading, and not about the rows.
_DESCRIPTIONS = {
    "counts": "Fish counted at a trap, dam or hatchery, taken for broodstock, or harvested.",
    "figures": "Estimates that were made elsewhere, each with its source.",
    "printed": "Figures that reports have printed for this season. No estimate uses them.",
    "yearly-results": "Results from reports, for comparison with this season. One value a row.",
    "known-ages": "The lab's test of its scale readers on fish of known age.",
    "hatcheries": "Which hatcheries' fish are at home in this stream.",
    "redd-trials": "Observers' counts of reaches whose visible redds were known.",
    "live-counts": "Live and dead fish seen. Two counts of one reach and day are repeats.",
    "snorkel": "Each observer's snorkel count of each reach.",
    "passage": "Fish past a counter: a row for each day, each block of time or each fish.",
    "angler-counts": "Anglers seen on each pass of a section.",
    "openings": "When each section was open to fishing.",
    "ages": "The lab's age for each scale sample.",
    "releases": "The hatcheries' releases of coded-wire tags that were stored with this season.",
    "flows": "Mean daily flow.",
    "temperatures": "Mean daily water temperature.",
}
_NOT_FIELD_DAYS = ("flows", "temperatures", "counter-trials", "excluded")


def season_sources(
    season: Season, own_fields: Sequence[OwnField], screen: Screen
) -> Iterator[Source]:
    """`own_fields` are those of the program's own that it chose to publish."""
    for file in record_files(season):
        file = with_derived_reaches(season, file)
        yield _records(file, [each for each in own_fields if each.kind == file.kind], screen)
    yield from _mark_recovery_tables(season, screen)
    yield _surveys(season)
    yield _reaches(season)
    yield _periods(season)
    yield _listing(
        "cutoffs",
        "The fork lengths that divide grilse from adults.",
        catalogue.CUTOFFS,
        list(season.cutoffs.order_by("pk").values_list(*catalogue.CUTOFFS)),
    )


def _records(file: RecordFile, own_fields: list[OwnField], screen: Screen) -> Source:
    published = dict(catalogue.RECORDS.get(file.kind, {}))
    headers = {}
    for field in own_fields:
        header = "own_" + slugify(screen.text(field.label)).replace("-", "_")
        while header in published:
            header += "_"
        headers[field.name], published[header] = header, _own_attribute(field, screen)
    described = _CARCASS_FILES.get(file.name) or _DESCRIPTIONS.get(file.kind)
    return Source(
        file.name,
        described or f"{LEDGERS[file.kind].label}. {LEDGERS[file.kind].intro}",
        [headers.get(column.name, column.name) for column in (*file.columns, *file.own_columns)],
        file.rows,
        published,
        dates_the_season=file.name not in _NOT_FIELD_DAYS,
    )


def _own_attribute(field: OwnField, screen: Screen) -> Attribute:
    definition = f"{screen.text(field.label)}. This is one of the program's own fields"
    if field.type == NUMBER:
        return level(definition, OWN_UNIT)
    if field.type == DATE:
        return day(definition)
    if field.type == CHOICE and field.choices:
        choices = [screen.text(one_line(choice)) for choice in field.choices]
        return Attribute(definition, Holds.CODE, Guard.LABEL, codes={c: c for c in choices})
    return label(definition)


def _listing(
    name: str, description: str, columns: catalogue.Columns, rows: Sequence[Sequence[object]]
) -> Source:
    return Source(name, description, list(columns), rows, columns)


def _mark_recovery_tables(season: Season, screen: Screen) -> Iterator[Source]:
    for number, table in enumerate(season.recoverytable_set.all(), 1):
        earlier = [row["period"] for row in table.rows[:-1]]
        columns = {f"from_{period}": catalogue.recovered_from(period) for period in earlier}
        rows = [
            [row["period"], row["examined"], row["marked"], *row["recovered"]]
            + [None] * (len(earlier) - len(row["recovered"]))
            for row in table.rows
        ]
        about = f"{table.name}. Source: {table.source}" if table.source else table.name
        yield _listing(
            f"mark-recovery-{number}",
            f"A mark-recovery table: {screen.text(about)}",
            {**catalogue.MARK_RECOVERY, **columns},
            rows,
        )


def _surveys(season: Season) -> Source:
    paths = {"period": "period__number", "reach": "reach__code", "proofed": "proofed_at"}
    stored = season.survey_set.values_list(*(paths.get(name, name) for name in catalogue.SURVEYS))
    rows = [[*row, proofed_at is not None] for *row, proofed_at in stored]
    description = "Carcass surveys. One row for each crew, reach and day, even if it found no fish."
    return replace(_listing("surveys", description, catalogue.SURVEYS, rows), dates_the_season=True)


def _reaches(season: Season) -> Source:
    rows = [
        [use.reach.code, use.reach.name, *_miles(use.reach), use.use, use.in_study_area]
        for use in season.reach_uses.select_related("reach")
    ]
    description = "Reaches. One row for each survey that uses a reach. Reaches may overlap."
    return _listing("reaches", description, catalogue.REACHES, rows)


def _miles(reach: Reach) -> list[float | None]:
    """A column has one unit, and a reach may be in kilometres."""
    bounds = bounds_of(reach)
    return [None if end is None else round(end, 4) for end in (bounds.high, bounds.low)]


def _periods(season: Season) -> Source:
    surveyed = {
        period
        for records in (season.survey_set, season.encounter_set, season.tally_set)
        for period in records.order_by().values_list("period", flat=True).distinct()
    }
    rows = [
        [
            each.number,
            each.start_date,
            each.end_date,
            each.sampling_rate,
            each.interval,
            each.tag_colour,
            each.was_surveyed or each.pk in surveyed,
        ]
        for each in season.periods.all()
    ]
    description = "The periods of the carcass survey. Each is one pass of all reaches."
    return _listing("periods", description, catalogue.PERIODS, rows)
