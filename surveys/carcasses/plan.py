"""What a set of entries would do to a season, and everything wrong with it. Nothing is saved here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from uuid import uuid4

from surveys import checks
from surveys.carcasses import loading
from surveys.carcasses.matching import ASK, Matches, differences, match
from surveys.carcasses.placement import Placement
from surveys.checks import coverage, tags
from surveys.checks.findings import Protocol
from surveys.models import Encounter, Season, Survey, Tally
from surveys.sheets.entries import NONE_FOUND, Entry, Place
from surveys.sheets.problems import Problem
from surveys.sheets.writing import cell


@dataclass
class Plan:
    season: Season
    placement: Placement
    matches: Matches
    placed: list[Entry]  # every sound row, for the surveys and conditions that it implies
    fish: dict[object, list[Entry]]  # the sightings of each fish that is touched, as they will be
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def protocol_of(season: Season) -> Protocol:
    return Protocol(season.shortest_mm, season.longest_mm, season.collects_heads)


def survey_places(season: Season) -> dict[Place, int]:
    rows = Survey.objects.filter(season=season).values_list(
        "period__number", "date", "reach__code", "crew", "pk"
    )
    return {Place(period, day, reach or "", crew): pk for period, day, reach, crew, pk in rows}


def plan_sheet(
    season: Season,
    entries: list[Entry],
    fields: Iterable[str],
    create: bool = False,
    overlap: str = ASK,
) -> Plan:
    """A sheet may restate or correct what is stored."""
    placement = Placement(season, create)
    placed = placement.place(entries)
    _drop_foreign_ids(season, placed)
    stored = loading.whole_season(season)
    matches = match(
        [entry for entry in placed if entry.action != NONE_FOUND], stored, fields, overlap
    )
    plan = _checked(season, placement, matches, placed, stored)
    plan.errors += [_question(old, new) for old, new in matches.unclear]
    plan.warnings += _overlap_warnings(matches)
    plan.warnings += _other_conditions(plan)
    plan.warnings += _missed_reaches(plan)
    return plan


def plan_additions(
    season: Season, entries: list[Entry], create: bool = False, alone: bool = False
) -> Plan:
    """Entries that are known to be new. With `alone`, as if the season had no others."""
    placement = Placement(season, create)
    placed = placement.place(entries)
    added = [entry for entry in placed if entry.action != NONE_FOUND]
    _drop_foreign_ids(season, added)
    stored = [] if alone else loading.by_tag(season, (entry.key for entry in added))
    return _checked(season, placement, Matches(added=added), placed, stored)


def plan_edit(season: Season, old: Entry, new: Entry) -> Plan:
    placement = Placement(season)
    placed = (
        [new]
        if new.place == old.place and new.tagged_in == old.tagged_in and new.colour == old.colour
        else placement.place([new])
    )
    new.uuid, new.stored = old.uuid, old.stored
    stored = [e for e in loading.by_tag(season, (old.key, new.key)) if e.uuid != old.uuid]
    if new.key == old.key:
        for other in stored:
            other.traits = new.traits
    matches = Matches(changed=[(old, new)] if placed and differences(old, new) else [])
    return _checked(season, placement, matches, placed, [*stored, old])


def plan_removal(season: Season, old: Entry) -> Plan:
    stored = [e for e in loading.by_tag(season, [old.key]) if e.uuid != old.uuid]
    return _checked(season, Placement(season), Matches(removed=[old]), [], [*stored, old])


def describe_changes(old: Entry, new: Entry) -> str:
    pairs = differences(old, new).items()
    return "; ".join(
        f"{name.replace('_', ' ')} {cell(a) or 'blank'} → {cell(b) or 'blank'}"
        for name, (a, b) in pairs
    )


def _checked(
    season: Season, placement: Placement, matches: Matches, placed: list[Entry], stored: list[Entry]
) -> Plan:
    errors = _identify(matches.added, stored)
    incoming = [*matches.added, *(new for _, new in matches.changed)]
    outgoing = {*matches.removed, *(old for old, _ in matches.changed)}
    keys = {entry.key for entry in (*incoming, *outgoing)} - {""}
    before = checks.group_by_fish(entry for entry in stored if entry.tag and entry.key in keys)
    kept = [entry for group in before.values() for entry in group if entry not in outgoing]
    fish = checks.group_by_fish([*kept, *incoming])
    plan = Plan(
        season,
        placement,
        matches,
        placed,
        fish,
        [*placement.errors, *errors],
        list(placement.warnings),
    )
    protocol = protocol_of(season)
    for key, sightings in fish.items():
        known = {(f.code, f.entry.uuid) for f in checks.check_fish(before.get(key, []), protocol)}
        for finding in checks.check_fish(sightings, protocol):
            if finding.is_error or (finding.code, finding.entry.uuid) not in known:
                row = finding.entry.row or next(
                    (entry.row for entry in sightings if entry.row), None
                )
                problem = Problem(finding.code, finding.message, row, finding.column)
                (plan.errors if finding.is_error else plan.warnings).append(problem)
        plan.warnings += tags.other_fish(sightings)
    return plan


def _drop_foreign_ids(season: Season, entries: list[Entry]) -> None:
    """An ID that is another season's came with an export, and says nothing here."""
    given = [entry.uuid for entry in entries if entry.uuid]
    taken = {
        uuid
        for start in range(0, len(given), 500)
        for model in (Encounter, Tally)
        for uuid in model.objects.filter(uuid__in=given[start : start + 500])
        .exclude(season=season)
        .values_list("uuid", flat=True)
    }
    for entry in entries if taken else ():
        if entry.uuid in taken:
            entry.uuid = None


def _identify(added: list[Entry], stored: list[Entry]) -> list[Problem]:
    """Give each new entry a UUID."""
    problems = []
    seen = {entry.uuid for entry in stored} if any(entry.uuid for entry in added) else set()
    # In rising order, they fill the database's index from one end, which is much faster.
    fresh = iter(sorted((uuid4() for _ in added), key=lambda uuid: uuid.int))
    for entry in added:
        if not entry.uuid:
            entry.uuid = next(fresh)
        elif entry.uuid in seen:
            message = "This record ID is in an earlier row too. Leave it blank for a new fish."
            problems.append(Problem("repeated-record", message, entry.row, "record_id"))
        seen.add(entry.uuid)
    return problems


def _question(old: Entry, new: Entry) -> Problem:
    detail = f" ({changes})" if new.stored and (changes := describe_changes(old, new)) else ""
    message = (
        f"This may correct a stored row, {old.describe()}{detail}, or be another fish. "
        "Say whether the sheet corrects the stored rows or adds to them."
    )
    return Problem("ambiguous-overlap", message, new.row, "tag" if new.tag else "count")


def _overlap_warnings(matches: Matches) -> Iterator[Problem]:
    for old in matches.missing:
        yield Problem("not-in-sheet", f"Stored, but not in this sheet, and kept: {old.describe()}.")
    for new in matches.beside:
        message = "Added to untagged fish that are stored for this survey already, as another crew's work."
        yield Problem("added-beside", message, new.row, "count")


def _other_conditions(plan: Plan) -> Iterator[Problem]:
    """A sheet only fills a survey's blanks, so say where it disagrees."""
    given = {entry.place: entry for entry in reversed(plan.placed) if entry.conditions}
    pks = survey_places(plan.season) if given else {}
    surveys = plan.season.survey_set.in_bulk([pks[place] for place in given.keys() & pks.keys()])
    for place, entry in given.items():
        for name, value in (entry.conditions or {}).items() if place in pks else ():
            if (stored := getattr(surveys[pks[place]], name, None)) not in (None, "", value):
                message = (
                    f"The survey of {place} has {cell(stored)}, which is kept, not {cell(value)}. "
                    "Change it on the survey's page."
                )
                yield Problem("other-conditions", message, entry.row, name)


def _missed_reaches(plan: Plan) -> Iterator[Problem]:
    places = {entry.place for entry in plan.placed}
    periods = {place.period for place in places}
    places |= {place for place in survey_places(plan.season) if place.period in periods}
    for code, _, message in coverage.missed_reaches(places, list(plan.placement.reaches.known)):
        yield Problem(code, message, column="reach")
