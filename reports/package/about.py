"""What a package's metadata says of the season as a whole."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from reports.models import Licence
from reports.package.choices import Choices, withheld_fields
from reports.package.coverage import TAXA, Box, Taxon, box_of, days_of, taxa_of
from reports.package.estimate import Published, headline, working
from reports.package.parties import Party, contact_of, creators_of
from reports.package.privacy import Screen, omissions
from reports.package.protocol import field_work, quality_control
from reports.package.tables import MISSING, PublishedTable
from reports.publication import fish_of, publication_of
from surveys.models import Season

_SIMULATED = "These data are simulated. They describe no real fish."
_READING = (
    f"The files are CSV in UTF-8. {MISSING} marks a missing value, which is never zero. Read tags "
    "and codes as text, or their leading zeros will be lost. Text that a spreadsheet would take for "
    "a formula has an apostrophe before it. Each column's bounds are its least and greatest values."
)
_KEYWORDS = {
    "carcasses.csv": "carcass survey",
    "mark-recovery-1.csv": "mark-recapture",
    "redds.csv": "redds",
    "redd-counts.csv": "redds",
    "live-counts.csv": "live counts",
    "snorkel.csv": "snorkel survey",
    "passage.csv": "fish passage",
    "interviews.csv": "angler survey",
    "ages.csv": "age composition",
    "heads.csv": "coded-wire tags",
}


@dataclass(frozen=True)
class About:
    identifier: str
    title: str
    made_on: date
    creators: Sequence[Party]
    contact: Party
    abstract: Sequence[str]
    keywords: Sequence[str]
    notes: Sequence[str]
    licence: Licence | None
    place: str
    box: Box | None
    year: int
    days: tuple[str, str] | None
    taxa: Sequence[Taxon]
    methods: Mapping[str, Sequence[str]]  # paragraphs, by their heading


def about_season(
    season: Season,
    choices: Choices,
    tables: Sequence[PublishedTable],
    estimate: Published | None,
    screen: Screen,
) -> About:
    days, box, place = days_of(tables), box_of(season), screen.text(_place(season))
    publication, fish = publication_of(season), fish_of(season)
    title = f"Spawner surveys of {fish}, {season.stream.name}, {season.year}"
    when = f", from {days[0]} to {days[1]}" if days else ""
    abstract = [
        _SIMULATED if season.is_simulated else "",
        f"These are the records of the {season.year} season of {fish} in {place}{when}. "
        + _contents(tables),
        screen.text(" ".join(headline(estimate))) if estimate else "No estimate is included.",
        screen.without_coordinates(season.credit),
    ]
    methods = {
        "Field work": list(field_work(season, tables)),
        "Estimate": [screen.text(each) for each in working(estimate.run)] if estimate else [],
        "Quality control": list(quality_control(season, tables)),
        "What is left out": list(_left_out(season, choices)),
    }
    return About(
        identifier=f"{season.slug}.{season.revision}",
        title=f"Simulated data: {title}" if season.is_simulated else title,
        made_on=timezone.localdate(),
        creators=creators_of(publication),
        contact=contact_of(publication),
        abstract=abstract,
        keywords=_keywords(season, tables),
        notes=[_READING, "" if box else f"No coordinates are known for {place}."],
        licence=choices.licence,
        place=place,
        box=box,
        year=season.year,
        days=days,
        taxa=taxa_of(season, tables),
        methods={heading: text for heading, text in methods.items() if text},
    )


def still_needed(season: Season, choices: Choices) -> list[str]:
    """What a repository will ask for, and the package cannot give."""
    publication = publication_of(season)
    needed = ["A package identifier, which the repository issues."]
    if not box_of(season):
        needed.append(
            "The study area's bounding coordinates. The stream has no mapped line and the records "
            "have no positions, so the metadata names the place in words only."
        )
    if not publication.people:
        needed.append("The authors. The report's cover names none, so the agency is the creator.")
    if not publication.email:
        needed.append("A contact's email address, from the program's publishing details.")
    if not choices.licence:
        needed.append("A licence. The program has chosen none, so the metadata states none.")
    return needed


def _place(season: Season) -> str:
    stream = season.stream
    return f"{stream.name} ({stream.basin})" if stream.basin else stream.name


def _contents(tables: Sequence[PublishedTable]) -> str:
    files = [f"{each.file_name} ({each.rows:,} row{'s' * (each.rows != 1)})" for each in tables]
    return f"The files are {', '.join(files)}." if files else "It has no records yet."


def _keywords(season: Season, tables: Sequence[PublishedTable]) -> list[str]:
    taxon = TAXA[season.species]
    words = [taxon.common_name, taxon.species, f"{season.run} run", "escapement", "spawning"]
    words += [season.stream.name, "simulated data" if season.is_simulated else ""]
    return list(dict.fromkeys(words + [_KEYWORDS.get(each.file_name, "") for each in tables]))


def _left_out(season: Season, choices: Choices) -> Iterator[str]:
    yield from omissions(choices.exact_positions)
    if withheld := len(withheld_fields(season, choices)):  # even a field's name may be a person's
        yield f"Fields of the program's own that it has not chosen to publish: {withheld}."
