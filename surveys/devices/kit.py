"""What a device needs to enter every kind of record with no signal."""

from datetime import date
from typing import TypedDict

from surveys.carcasses.overview import field_kit
from surveys.devices.controls import Control, control_for, own_controls
from surveys.devices.field_kinds import FIELD_KINDS, FIRST_VISITS, FieldKind, counters_of
from surveys.ledgers.base import Ledger, Values
from surveys.models import Reach, Season
from surveys.models.places import DistanceUnit
from surveys.models.review import CARCASS_KIND
from surveys.rivers.outline import season_outline
from surveys.seasons import reaches_of
from surveys.sheets.values import tag_key
from surveys.unit_factors import KM_PER_MILE

_MOST_COUNTS = 300  # the latest, which a crew may be about to count again
_OF_A_REDD = (
    "reach",
    "latitude",
    "longitude",
    "river_mile",
    "status",
    "length_m",
    "width_m",
    "depth_m",
)


class KindKit(TypedDict):
    kind: str
    label: str
    tab: str
    start: str
    form: str
    reaches: list[dict[str, str]]
    needs_reach: bool
    columns: list[str]  # as an export has them
    key: tuple[str, ...]
    has_crew: bool
    who: list[Control]  # with the date and reach, they say which survey it is
    counters: list[Control]
    controls: list[Control]
    stored: list[Values]  # the latest counts, or what is known of each redd


def whole_kit(season: Season) -> dict[str, object]:
    units = {"distance": season.units.distance, "temperature": season.units.temperature}
    return field_kit(season) | {
        "units": {name: unit._asdict() for name, unit in units.items() if not unit.is_stored},
        "own_fields": own_controls(season, CARCASS_KIND),
        "river": season_outline(season),
        "first_visits": FIRST_VISITS,
        "kinds": [_kit_for(kind, season) for kind in FIELD_KINDS.values()],
    }


def _kit_for(kind: FieldKind, season: Season) -> KindKit:
    ledger, counters = kind.ledger, counters_of(kind.ledger)
    elsewhere = {"date", "reach", "crew", *kind.left_off}
    controls = {name: control_for(ledger, name) for name in ledger.names if name not in elsewhere}
    if "observer" in controls:
        controls["observer"]["help"] = kind.observer_help
    if "comment" in controls:
        controls["comment"] = controls.pop("comment")  # it comes last
    who = [controls.pop(name) for name in ledger.key if counters and name in controls]
    reaches = _in_river_order(reaches_of(season, ledger.reach_use))
    return KindKit(
        kind=ledger.kind,
        label=ledger.label,
        tab=kind.tab,
        start=kind.start,
        form=kind.form,
        reaches=[{"code": reach.code, "name": reach.name} for reach in reaches],
        needs_reach="reach" in ledger.needs,
        columns=ledger.names,
        key=ledger.key,
        has_crew="crew" in ledger.names,
        who=who,
        counters=[controls.pop(name) for name in counters],
        controls=[*controls.values(), *own_controls(season, ledger.kind)],
        stored=_latest_counts(ledger, season) if counters else _known_redds(season),
    )


def _in_river_order(reaches: list[Reach]) -> list[Reach]:
    """From the top down. Where any has no bounds, as they were set up."""
    tops = {
        reach: reach.upstream * (KM_PER_MILE if reach.unit == DistanceUnit.MILES else 1)
        for reach in reaches
        if reach.upstream is not None
    }
    return sorted(reaches, key=lambda reach: -tops[reach]) if len(tops) == len(reaches) else reaches


def _latest_counts(ledger: Ledger, season: Season) -> list[Values]:
    names = (*ledger.key, *counters_of(ledger))
    rows = ledger.rows(season).reverse().values_list(*map(ledger.path, names))
    return [dict(zip(names, row, strict=True)) for row in rows[:_MOST_COUNTS]]


def _known_redds(season: Season) -> list[Values]:
    """Each redd's first and last visit, and the latest value of each thing that was recorded."""
    redds: dict[str, dict[str, date | str | float]] = {}
    columns = ("reach__code" if name == "reach" else name for name in _OF_A_REDD)
    visits = season.reddsighting_set.order_by("date", "pk").values_list("redd_id", "date", *columns)
    for redd_id, day, *values in visits:
        redd = redds.setdefault(tag_key(redd_id), {"redd_id": redd_id, "first": day})
        given = zip(_OF_A_REDD, values, strict=True)
        redd.update({name: value for name, value in given if value not in (None, "")}, date=day)
    return list(redds.values())
