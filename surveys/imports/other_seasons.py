"""The seasons that one file has rows for: other years, and other species and runs."""

from collections import Counter
from collections.abc import Collection
from datetime import date
from typing import Any, NamedTuple

from surveys.intake.kind import SheetKind
from surveys.intake.scope import season_year
from surveys.intake.sources.source import Part, Source
from surveys.models import Season, Species, User
from surveys.seasons import start_season
from surveys.sheets.belonging import SPECIES_AND_RUN
from surveys.sheets.problems import refusal

YEARS, SPECIES = "years", "species"  # what a file can be shared among


class SeasonKey(NamedTuple):
    """One of a stream's seasons, which need not exist yet."""

    year: int
    species: str
    run: str

    @classmethod
    def of(cls, season: Season) -> "SeasonKey":
        return cls(season.year, season.species, season.run)

    def differences(self, other: "SeasonKey") -> set[str]:
        is_other_fish = (self.species, self.run) != (other.species, other.run)
        return {*[YEARS] * (self.year != other.year), *[SPECIES] * is_other_fish}

    def __str__(self) -> str:
        return f"{self.run} {Species(self.species).label} {self.year}"


def seasons_in(kind: SheetKind[Any], source: Source, model: Season) -> Counter[SeasonKey]:
    """Each with its number of rows. A row that does not say is the model season's."""
    found: Counter[SeasonKey] = Counter()
    for part in source.parts:
        if not part.is_of_empty_surveys:
            found += seasons_of(kind, part, SeasonKey.of(model))
    return found


def seasons_of(kind: SheetKind[Any], part: Part, own: SeasonKey) -> Counter[SeasonKey]:
    sheet, names = part.sheet, ("year", "date", "species", "run")
    # A counter's season keeps the rows of every species, so its own rows may be others' too.
    is_mixed = "species" in sheet.positions and "species" not in kind.belongs_by
    found = Counter({own: 0 if is_mixed else len(part.rows)})
    rows = [*part.elsewhere, *(part.rows if is_mixed else ())]
    texts = Counter(tuple(sheet.text_of(row, name) for name in names) for row in rows)
    values = {
        cells: [
            sheet.value_of(n, text) if text else None for n, text in zip(names, cells, strict=True)
        ]
        for cells in texts
    }
    is_calendar = all(day.year == year for year, day, _, _ in values.values() if year and day)
    for cells, (year, day, species, run) in values.items():
        run = run or SPECIES_AND_RUN.get(cells[2].casefold(), ("", ""))[1]
        run = run if run and "run" in kind.belongs_by else own.run
        named = season_year(year or own.year, run)
        its_year = year_of(day, run) if day and (is_calendar or not year) else named
        species = own.species if species in (None, "unknown") else species
        if species in Species.values and 1850 <= its_year <= 2200:
            found[SeasonKey(its_year, species, run)] += texts[cells]
    in_headers = sheet.species_in_headers | {
        side.implied.get("species", "") for side in sheet.sides
    }
    for species in in_headers.intersection(Species.values) - {own.species}:
        found[own._replace(species=species)] += len(part.rows)
    return +found


def year_of(day: date, run: str) -> int:
    """Of the season of this run that the day belongs to."""
    spans = {year: Season(run=run, year=year).days for year in range(day.year - 1, day.year + 2)}
    return next(year for year, (first, last) in spans.items() if first <= day <= last)


def among(
    keys: Collection[SeasonKey], model: Season, shared_among: Collection[str]
) -> list[SeasonKey]:
    return sorted(key for key in keys if key.differences(SeasonKey.of(model)) <= set(shared_among))


def must_be_named(season: Season, model: Season) -> list[str]:
    """What a row must state to be taken by a season other than the one that it was sent to."""
    return [name for name in SeasonKey._fields if getattr(season, name) != getattr(model, name)]


def season_for(
    key: SeasonKey, model: Season, create: bool, user: User | None = None
) -> tuple[Season, bool]:
    """The season, and whether it was made just now."""
    stream = model.stream
    if found := stream.seasons.filter(**key._asdict()).first():
        return found, False
    if not create:
        raise refusal("unknown-season", f"The file has rows for {key}, which has no season yet.")
    return start_season(stream.program, stream.name, key.run, key.year, user, key.species), True
