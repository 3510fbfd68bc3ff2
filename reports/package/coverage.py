"""Where, when and of what a package's data are, worked out from the data."""

from collections import Counter
from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

from django.db.models import Count, F
from django.db.models.functions import Floor

from reports.package.tables import PublishedTable
from surveys.models import Season, Species

_CELLS_IN_A_DEGREE = 10  # a cell is about 11 km by 8, so even a single point is not given away
_FARTHEST_CELLS = 20  # from the middle of the records. Beyond this, a position is a slip


class Box(NamedTuple):
    west: float
    east: float
    north: float
    south: float
    drawn_around: str


class Taxon(NamedTuple):
    common_name: str
    species: str
    itis: int


TAXA: dict[str, Taxon] = {
    Species.CHINOOK: Taxon("Chinook salmon", "Oncorhynchus tshawytscha", 161980),
    Species.COHO: Taxon("coho salmon", "Oncorhynchus kisutch", 161977),
    Species.STEELHEAD: Taxon("steelhead", "Oncorhynchus mykiss", 161989),
    Species.CHUM: Taxon("chum salmon", "Oncorhynchus keta", 161976),
    Species.PINK: Taxon("pink salmon", "Oncorhynchus gorbuscha", 161975),
    Species.SOCKEYE: Taxon("sockeye salmon", "Oncorhynchus nerka", 161979),
}


def taxa_of(season: Season, tables: Sequence[PublishedTable]) -> list[Taxon]:
    """The season's species, and any other that a counter saw."""
    seen = {code for table in tables if (each := table.column("species")) for code in each.codes}
    return [TAXA[code] for code in dict.fromkeys([season.species, *sorted(seen)]) if code in TAXA]


def days_of(tables: Sequence[PublishedTable]) -> tuple[str, str] | None:
    """The first and last day of field work. Undated records may still have dated periods."""
    dated = [table.column("date") for table in tables if table.dates_the_season]
    periods = [table.column(name) for table in tables for name in ("start_date", "end_date")]
    for columns in (dated, periods):
        if days := [day for column in columns if column for day in column.moments or ()]:
            return min(days), max(days)
    return None


def box_of(season: Season) -> Box | None:
    """Whole cells of a coarse grid: around the stream's line, or else around the records."""
    cells = {
        (int(longitude * _CELLS_IN_A_DEGREE // 1), int(latitude * _CELLS_IN_A_DEGREE // 1))
        for points in season.stream.lines.values_list("points", flat=True)
        for longitude, latitude in points
    }
    drawn_around = "the stream's mapped line" if cells else "the records' positions"
    if not (cells := cells or _cells_of_records(season)):
        return None
    across, up = zip(*cells, strict=True)
    edges = (min(across), max(across) + 1, max(up) + 1, min(up))
    west, east, north, south = (edge / _CELLS_IN_A_DEGREE for edge in edges)
    return Box(west, min(east, 180), min(north, 90), south, drawn_around)


def _cells_of_records(season: Season) -> set[tuple[int, int]]:
    """Real files have positions of 0 and 0, and longitudes with no minus sign."""
    found: Counter[tuple[int, int]] = Counter()
    for records in (season.encounter_set, season.tally_set, season.reddsighting_set):
        placed = records.filter(latitude__isnull=False, longitude__isnull=False).order_by()
        cells = placed.exclude(latitude=0, longitude=0).values_list(
            Floor(F("longitude") * _CELLS_IN_A_DEGREE), Floor(F("latitude") * _CELLS_IN_A_DEGREE)
        )
        for across, up, number in cells.annotate(number=Count("pk")):
            found[int(across), int(up)] += number
    if not found:
        return set()
    middle = median_low(found.elements())
    return {
        cell
        for cell in found
        if max(abs(cell[0] - middle[0]), abs(cell[1] - middle[1])) <= _FARTHEST_CELLS
    }
