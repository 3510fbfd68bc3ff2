"""The positions in a plan, against the river's line: warnings before it is saved, and flags after."""

from collections.abc import Iterator

from surveys.changes.journal import Journal
from surveys.geo import Point
from surveys.intake.kind import R, Values
from surveys.intake.plan.types import Plan
from surveys.models import ReachUse
from surveys.rivers import flags
from surveys.rivers.loading import river_of, surveyed
from surveys.sheets.problems import Problem, counted

# The kinds of record that have positions, and the reaches that each uses.
_USES = {"carcasses": ReachUse.CARCASSES, "redds": ReachUse.REDDS}
_COLUMNS = {"outside-reach": "reach", "far-from-river": "latitude"}


def position_warnings(plan: Plan[R]) -> Iterator[Problem]:
    use = _USES.get(plan.kind.kind)
    if not (use and (river := surveyed(plan.season, use))):
        return
    rows, points, reaches = [], [], []
    for record in plan.incoming:
        if point := _point_of(values := plan.kind.values_of(record)):
            rows.append(record.row)
            points.append(point)
            reaches.append(values["reach"])
    for at, code, message in river.doubts(points, reaches):
        yield Problem(code, message, rows[at], _COLUMNS.get(code, "longitude"))
    unstated = [point for point, reach in zip(points, reaches, strict=True) if not reach]
    if unstated and river.stretches:
        yield _reaches_found(river.reaches_at(unstated))


def flag_positions(plan: Plan[R], journal: Journal) -> None:
    if (use := _USES.get(plan.kind.kind)) and river_of(plan.season.stream_id):
        uuids = {record.uuid for record in (*plan.incoming, *plan.outgoing) if record.uuid}
        flags.refresh_some(plan.season, use, uuids, journal)


def _point_of(values: Values) -> Point | None:
    point = values["longitude"], values["latitude"]
    return None if None in point else point


def _reaches_found(reaches: list[str]) -> Problem:
    found = sum(map(bool, reaches))
    message = (
        f"Of {counted(len(reaches), 'record')} with a position and no reach, {found:,} will be "
        "counted in the reach where the position lies. The reach is not written into the record."
    )
    if found < len(reaches):
        message += " The map's table shows those whose position settles no reach."
    return Problem("reach-from-position", message, column="reach")
