"""Check each fish that a plan touches, as it would then be, and the surveys that it implies."""

from collections.abc import Iterable, Iterator

from surveys import checks
from surveys.carcasses.loading import survey_places
from surveys.carcasses.second_tags import owners_of_second_tags
from surveys.checks import coverage, tags
from surveys.checks.findings import Protocol
from surveys.intake.plan.types import Plan
from surveys.models import Season
from surveys.sheets.entries import Entry
from surveys.sheets.problems import Problem
from surveys.sheets.values import tag_key
from surveys.sheets.writing import cell


def protocol_of(season: Season) -> Protocol:
    second_tags = frozenset(owners_of_second_tags(season))
    return Protocol(season.shortest_mm, season.longest_mm, season.collects_heads, second_tags)


def _second_tags(entries: Iterable[Entry]) -> set[str]:
    return {tag_key(text) for text in {entry.traits.second_tag for entry in entries} - {"", "yes"}}


def check_fish(plan: Plan[Entry]) -> None:
    """A warning that the stored records have earned already is not given again."""
    incoming, outgoing = plan.incoming, set(plan.outgoing)
    keys = {entry.key for entry in (*incoming, *outgoing)} - {""}
    keys |= _second_tags(outgoing) | (new_second_tags := _second_tags(incoming))
    touched = (entry for entry in plan.stored if entry.tag and entry.key in keys) if keys else ()
    before = checks.group_by_fish(touched)
    kept = [entry for group in before.values() for entry in group if entry not in outgoing]
    plan.fish = checks.group_by_fish([*kept, *incoming])
    protocol = protocol_of(plan.season)
    protocol = protocol._replace(second_tags=protocol.second_tags | new_second_tags)
    for key, sightings in plan.fish.items():
        earned = checks.check_fish(before[key], protocol) if key in before else ()
        known = {(finding.code, finding.entry.uuid) for finding in earned}
        for finding in checks.check_fish(sightings, protocol):
            plan.findings.append(finding)
            if finding.is_error or (finding.code, finding.entry.uuid) not in known:
                row = finding.entry.row or next((e.row for e in sightings if e.row), None)
                problem = Problem(finding.code, finding.message, row, finding.column)
                (plan.errors if finding.is_error else plan.warnings).append(problem)
        plan.warnings += tags.other_fish(sightings)
        plan.warnings += tags.untraced_chop(sightings, protocol)


def other_conditions(plan: Plan[Entry]) -> Iterator[Problem]:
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


def missed_reaches(plan: Plan[Entry]) -> Iterator[Problem]:
    places = {entry.place for entry in plan.placed}
    periods = {place.period for place in places}
    places |= {place for place in survey_places(plan.season) if place.period in periods}
    if missed := list(coverage.missed_reaches(places, list(plan.placement.reaches.known))):
        code, _, message = missed[0]
        others = f" Review will list all {len(missed):,}." * (len(missed) > 1)
        yield Problem(code, message + others, column="reach")
