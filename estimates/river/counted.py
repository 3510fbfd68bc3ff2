"""Counters, snorkel counts and angler surveys, from their ledgers to their methods.

Each `gather` gives JSON, which a run keeps. Each `compute` needs only that.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, time
from typing import Any

from estimates.methods import anglers, passage, snorkel
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress
from estimates.methods.passage import timing
from estimates.methods.passage.days import Days
from estimates.methods.passage.days import gather as gather_days
from estimates.methods.results import Result
from estimates.methods.river.recipe import Component
from estimates.methods.river.total import Start
from estimates.river.observations import Observations
from surveys.ledgers.base import Values
from surveys.ledgers.kinds import LEDGERS

_PASSAGE_KINDS = ("passage", "counter-log", "counter-trials", "species-checks", "reader-tests")
_ANGLER_KINDS = ("angler-counts", "interviews", "effort-shares", "openings")
# The ledgers' names for the methods' fields.
LEDGER_NAMES = {
    "clipped": "ad_clip",
    "flow": "flow_cfs",
    "fraction": "fraction_operated",
    "device": "device_count",
    "identified": "device_count",
    "true": "true_count",
    "start": "first_day",
    "end": "last_day",
    "trait": "kind",
}
_YES_OR_NO = {"yes": True, "no": False, "": None}


def pack(rows: Sequence[Values]) -> dict[str, list[Any]]:
    """By column, which keeps a year of half hours small."""
    names = [name for name in (rows[0] if rows else ()) if name != "comment"]
    return {
        name: [v.isoformat() if isinstance(v := row[name], date | time) else v for row in rows]
        for name in names
    }


def _rows(packed: Mapping[str, list[Any]]) -> Iterator[Values]:
    columns = dict(packed)
    for name in columns.keys() & {"date", "first_day", "last_day", "time"}:
        parse = time.fromisoformat if name == "time" else date.fromisoformat
        columns[name] = [text and parse(text) for text in columns[name]]
    for name in columns.keys() & {"ad_clip", "outlier", "targeting"}:
        columns[name] = [_YES_OR_NO[v] for v in columns[name]]
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _records(kind: Any, rows: Iterator[Values]) -> list[Any]:
    names = {name: LEDGER_NAMES.get(name, name) for name in kind._fields}
    return [kind(**{own: row[name] for own, name in names.items() if name in row}) for row in rows]


def _dates(seen: Observations) -> dict[str, str]:
    given = {"start": seen.recipe.start_date, "end": seen.recipe.end_date}
    return {name: day.isoformat() for name, day in given.items() if day}


def _settings(given: Mapping[str, Any]) -> dict[str, Any]:
    settings = dict(given)
    for name in settings.keys() & {"start", "end"}:
        settings[name] = date.fromisoformat(settings[name])
    for name in settings.keys() & {"holidays", "closed_dates"}:
        settings[name] = tuple(map(date.fromisoformat, settings[name]))
    return {name: tuple(v) if isinstance(v, list) else v for name, v in settings.items()}


def gather_passage(seen: Observations, component: Component) -> Any:
    """Days beyond the run's own dates still help to fill its outages."""
    settings = {"species": seen.season.species, "run": seen.season.run, **component.settings}
    if settings.pop("every_run", False):
        del settings["run"]
    frozen = {kind: pack(seen.every_row(kind)) for kind in _PASSAGE_KINDS}
    if not frozen["passage"]:
        raise EstimateError(
            "no-counts", "The season has no passage counts.", "Upload them under Data."
        )
    if trap := settings.pop("trap", ""):
        rows = seen.counts("trap", settings.get("trap_place", ""))
        if not all(row["date"] for row in rows):
            raise EstimateError("no-dates", "A trap count has no date.", "Give each its day.")
        frozen["traps"] = pack(
            [row | {"fish": row["count"], "passed": trap == "passed"} for row in rows]
        )
    settings.pop("trap_place", None)
    chosen = passage.Settings(**_settings(settings))
    if timing.has_long_outage(gather_days(_passage_records(frozen), chosen)):
        frozen["other-years"] = _pack_days(_other_years(seen, chosen))
    return frozen | {"settings": settings | _dates(seen)}


def _other_years(seen: Observations, settings: passage.Settings) -> Iterator[Days]:
    """The stream's other seasons of this run, or of the run whose counter this season reads."""
    own = seen.season if seen.season.passagecount_set.exists() else seen.survey
    for season in own.stream.seasons.filter(species=own.species, run=own.run).exclude(pk=own.pk):
        rows = {kind: pack(LEDGERS[kind].values(season)) for kind in ("passage", "counter-log")}
        try:
            yield gather_days(_passage_records(rows), settings)
        except EstimateError:
            continue  # it has no counts, or a fault that its own estimate reports


def _pack_days(years: Iterable[Days]) -> dict[str, list[Any]]:
    """Only a total for each counter's day, so that a run does not keep years of half hours."""
    return pack(
        [
            {
                "date": day.date,
                "up": day.up,
                "counter": day.counter,
                "fraction_operated": day.fraction,
            }
            for days in years
            for day in timing.daily_totals(days)
        ]
    )


def _passage_records(frozen: Any) -> passage.Records:
    trials = list(_rows(frozen.get("counter-trials", {})))
    return passage.Records(
        _records(passage.Count, _rows(frozen["passage"])),
        _records(passage.Operation, _rows(frozen.get("counter-log", {}))),
        _records(passage.Trial, (row for row in trials if row["kind"] == "detection")),
        _records(passage.SpeciesCheck, _rows(frozen.get("species-checks", {}))),
        _records(
            passage.IdentificationTrial, (row for row in trials if row["kind"] != "detection")
        ),
        _records(passage.TrapCatch, _rows(frozen.get("traps", {}))),
        _records(passage.Reading, _rows(frozen.get("reader-tests", {}))),
        _records(passage.Count, _rows(frozen.get("other-years", {}))),
    )


def estimate_passage(frozen: Any, options: Options, progress: Progress) -> Result:
    settings = passage.Settings(**_settings(frozen["settings"]))
    return passage.run(_passage_records(frozen), settings, options, progress)


def passage_label(result: Result) -> str:
    filled = result.details["filled_share"]
    return "Fish counter" + (f", with {filled:.1%} of the total filled in" if filled else "")


def compute_passage(
    frozen: Any, component: Component, options: Options, progress: Progress
) -> Start:
    result = estimate_passage(frozen, options, progress)
    return Start(result, passage_label(result))


def gather_snorkel(seen: Observations, component: Component) -> Any:
    return {"counts": pack(seen.rows("snorkel")), "settings": dict(component.settings)}


def compute_snorkel(
    frozen: Any, component: Component, options: Options, progress: Progress
) -> Start:
    counts = _records(
        snorkel.Count, (r | {"outlier": bool(r["outlier"])} for r in _rows(frozen["counts"]))
    )
    result = snorkel.run(counts, snorkel.Settings(**frozen["settings"]), options, progress)
    low, high = result.details["range_low"], result.details["range_high"]
    return Start(
        result, f"Snorkel count, with a range of {low:,.0f} to {high:,.0f} among observers"
    )


def gather_anglers(seen: Observations, component: Component) -> Any:
    frozen = {kind: pack(seen.every_row(kind)) for kind in _ANGLER_KINDS}
    spellings: dict[str, str] = {}
    for table in frozen.values():  # "Lower" and "lower" are one section
        table.update(
            {"section": [spellings.setdefault(s.upper(), s) for s in table["section"]]}
            if table
            else {}
        )
    opened = frozen["openings"]
    settings = {"start": min(opened["first_day"]), "end": max(opened["last_day"])} if opened else {}
    for name, day in _dates(seen).items():
        settings[name] = (max if name == "start" else min)(settings.get(name, day), day)
    sections = {"sections": sorted(set(opened.get("section", ())))}
    return frozen | {"settings": {**component.settings, **settings, **sections}}


def compute_anglers(
    frozen: Any, component: Component, options: Options, progress: Progress
) -> Start:
    kinds = (anglers.Count, anglers.Interview, anglers.EffortShare, anglers.Opening)
    records = anglers.Records(
        *(_records(k, _rows(frozen[n])) for k, n in zip(kinds, _ANGLER_KINDS, strict=True))
    )
    result = anglers.run(
        records, anglers.Settings(**_settings(frozen["settings"])), options, progress
    )
    return Start(result, "Angler survey, fish kept")
