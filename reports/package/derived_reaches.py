"""A record with only a position is given its reach, or the package would not say where it was."""

from collections.abc import Iterator, Mapping

from reports.archive import RecordFile
from surveys.models import Encounter, Season, Tally
from surveys.rivers.reaches import of_carcass_records, of_redd_visits

_Reaches = Mapping[tuple[object, ...], str]


def with_derived_reaches(season: Season, file: RecordFile) -> RecordFile:
    if file.name == "carcasses":
        return _filled(file, ("record_id",), _of_carcasses(season))
    if file.name == "redds":
        return _filled(file, ("redd_id", "date"), _of_redds(season))
    return file


def _of_carcasses(season: Season) -> _Reaches:
    found: dict[tuple[object, ...], str] = {}
    for model in (Encounter, Tally):
        if reaches := of_carcass_records(season, model):
            records = model.objects.filter(season=season, survey__reach=None)
            ids = records.values_list("pk", "uuid")
            found |= {(uuid,): reaches[pk] for pk, uuid in ids if pk in reaches}
    return found


def _of_redds(season: Season) -> _Reaches:
    reaches = of_redd_visits(season)
    visits = season.reddsighting_set.filter(reach=None).values_list("pk", "redd_id", "date")
    return {(redd, day): reaches[pk] for pk, redd, day in visits if pk in reaches}


def _filled(file: RecordFile, key: tuple[str, ...], reaches: _Reaches) -> RecordFile:
    """`reaches` are by the cells of a row's `key` columns."""
    names = [column.name for column in file.columns]
    reach, places = names.index("reach"), [names.index(name) for name in key]

    def rows() -> Iterator[list[object]]:
        for row in file.rows:
            row[reach] = row[reach] or reaches.get(tuple(row[place] for place in places))
            yield row

    return file._replace(rows=rows()) if reaches else file
