"""Who publishes a report, under what title and number, and how to cite it."""

from dataclasses import dataclass, field
from datetime import date

from reports.document import Cover, day, in_words
from reports.models import Licence, Publisher, SeasonCover
from surveys.models import Program, Season, Species


@dataclass(frozen=True)
class Publication:
    """Nothing here is invented: what nobody has given is blank."""

    title: str
    program: str
    agency: str  # the program's name, if no agency is named
    people: list[str] = field(default_factory=list)  # the authors that someone named
    number: str = ""
    series: str = ""
    address: str = ""  # it may have several lines
    email: str = ""
    licence: str = ""  # an SPDX identifier
    logo: str = ""  # a PNG, in base64

    @property
    def authors(self) -> list[str]:
        return self.people or [self.agency]

    @property
    def contact(self) -> str:
        address = ", ".join(line.strip(" ,") for line in self.address.splitlines() if line.strip())
        return " · ".join(filter(None, [address, self.email]))

    @property
    def licence_name(self) -> str:
        return Licence(self.licence).label if self.licence else ""

    @property
    def series_and_number(self) -> str:
        if self.series or not self.number[:1].isdigit():
            return f"{self.series} {self.number}".strip()
        return f"Report {self.number}"

    def citation(self, year: int, edition: str = "") -> str:
        """`year` is that of issue. `edition` is such as "Draft" or "Revision 2"."""
        publisher = [self.agency if self.people else "", self.series_and_number]
        parts = [
            in_words(self.authors),
            str(year),
            self.title,
            ", ".join(filter(None, publisher)),
            edition,
        ]
        return " ".join(part if part[-1] in ".?!" else f"{part}." for part in parts if part)

    def cover(self, issued: date, edition: str = "") -> Cover:
        return Cover(
            program=" · ".join(dict.fromkeys([self.agency, self.program])),
            title=self.title,
            authors=self.authors,
            number=self.series_and_number,
            issued=day(issued),
            citation=self.citation(issued.year, edition),
            logo=self.logo,
            contact=self.contact,
        )


def publication_of(season: Season) -> Publication:
    own = cover_of(season)
    title = own.title or usual_title(season)
    return _publication(season.stream.program, title, own.authors, own.number)


def publication_of_program(program: Program, title: str) -> Publication:
    """For a report that is of no one season, such as the annual summary."""
    return _publication(program, title)


def publisher_of(program: Program) -> Publisher:
    """An unsaved one, if the program has given no details."""
    found = Publisher.objects.filter(program=program).first()
    return found or Publisher(program_id=program.pk, version=0)


def cover_of(season: Season) -> SeasonCover:
    """An unsaved one, if the season has given no details."""
    found = SeasonCover.objects.filter(season=season).first()
    return found or SeasonCover(season_id=season.pk, version=0)


def fish_of(season: Season) -> str:
    """Such as "fall-run Chinook salmon"."""
    salmon = "" if season.species == Species.STEELHEAD else " salmon"
    return f"{season.run}-run {season.get_species_display()}{salmon}"


def usual_title(season: Season) -> str:
    return f"Spawner escapement of {fish_of(season)}, {season.stream.name}, {season.year}"


def lacking(season: Season) -> list[str]:
    """What the cover would show, if someone gave it."""
    publisher, publication = publisher_of(season.stream.program), publication_of(season)
    details = {
        "authors": publication.people,
        "a report number": publication.number,
        "the agency's name": publisher.agency,
        "a logo": publisher.logo,
    }
    return [name for name, given in details.items() if not given]


def _publication(program: Program, title: str, authors: str = "", number: str = "") -> Publication:
    publisher = publisher_of(program)
    names = (authors or publisher.authors).splitlines()
    return Publication(
        title=title,
        program=program.name,
        agency=publisher.agency or program.name,
        people=[name.strip() for name in names if name.strip()],
        number=number,
        series=publisher.series,
        address=publisher.address,
        email=publisher.email,
        licence=publisher.licence,
        logo=publisher.logo,
    )
