"""Plan a sheet's records against the season."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from secrets import token_bytes
from uuid import UUID

from surveys.intake.kind import Kind, R
from surveys.intake.plan import questions
from surveys.intake.plan.comparison import Comparison
from surveys.intake.plan.effect import total_after
from surveys.intake.plan.garbage import without_collecting
from surveys.intake.plan.matching import match
from surveys.intake.plan.past import past_of
from surveys.intake.plan.rulings import answered
from surveys.intake.plan.types import ADD, ASK, Doubt, Matches, Past, Plan, Terms
from surveys.intake.plan.verdicts import Verdicts
from surveys.intake.positions import position_warnings
from surveys.models import Season
from surveys.sheets.problems import Problem


@without_collecting()
def plan_records(kind: Kind[R], season: Season, records: list[R], terms: Terms) -> Plan[R]:
    """A sheet may restate or correct what is stored."""
    placement = kind.placement(season, terms.create)
    plan = Plan(kind, season, placement, Matches(), placement.place(records), kind.stored(season))
    kind.fit_to(plan, terms)
    plan.past = past_of(kind, season, {record.uuid for record in plan.stored})
    kind.take_totals_apart(plan)
    if terms.rereads:
        _match_rereading(plan, terms)
    else:
        _match(plan, plan.placed, plan.stored, terms, plan.past)
    _keep_edits(plan)
    checked(plan)
    if plan.matches.doubts:
        plan.errors = [*placement.errors, questions.question(plan)]
    plan.warnings += [*questions.overlap_warnings(plan), *kind.sheet_warnings(plan)]
    plan.warnings += _own_values_unkept(plan)
    return plan


def _own_values_unkept(plan: Plan[R]) -> list[Problem]:
    message = "The row counts nothing, so there is no record to keep its own fields' values with."
    return [
        Problem("own-values-unkept", message, record.row)
        for record in plan.placed
        if record.own and plan.kind.says_nothing_found(record)
    ]


def checked(plan: Plan[R]) -> Plan[R]:
    """Give the new records their IDs, and gather everything that is wrong with the plan."""
    plan.errors += [*plan.placement.errors, *identify(plan)]
    plan.warnings += plan.placement.warnings
    plan.kind.check(plan)
    plan.warnings += position_warnings(plan)
    return plan


def _match(plan: Plan[R], records: list[R], stored: list[R], terms: Terms, past: Past) -> None:
    kind = plan.kind
    if not records or not (stored or past.removed):
        plan.matches = Matches(added=[r for r in records if not kind.says_nothing_found(r)])
        return
    asked = match(Comparison(kind, records, stored, terms, past), {})
    plan.matches = matches = answered(asked, terms.overlap, terms.replaces)
    optional = [Doubt(kind.origin_of(old).upload_id, old, None) for old in matches.missing[:1]]
    if doubts := list(asked.doubts.values()) or optional or matches.resemblances:
        plan.answers = questions.answers_to(
            plan, doubts, lambda overlap, upload: answered(asked, overlap, upload)
        )
    if matches.doubts and plan.kind.identity.name and _changes_nothing_that_counts(plan, asked):
        plan.matches = answered(asked, ADD, None)
        plan.matches.resemblances += matches.doubts


def _changes_nothing_that_counts(plan: Plan[R], asked: Verdicts[R]) -> bool:
    """A second visit to the same redds looks like a corrected date, and the total is the same."""
    shifts = [asked.shifts.get(source) for source in asked.doubts]
    is_another_visit = all(shift and not shift.is_a_few_days for shift in shifts)
    is_unrelated = not any(map(asked.is_related, asked.doubts))
    return is_another_visit and is_unrelated and len({each.total for each in plan.answers}) == 1


def _match_rereading(plan: Plan[R], terms: Terms) -> None:
    """Compare a kept file with the uploads before it, and only then with what it gave itself."""
    assert terms.replaces is not None
    upload, origin_of, past = terms.replaces, plan.kind.origin_of, plan.past
    before = [r for r in plan.stored if (origin_of(r).upload_id or upload) < upload]
    since = [r for r in plan.stored if (origin_of(r).upload_id or upload) >= upload]
    _match(plan, plan.placed, before, replace(terms, replaces=None), _only(past, range(upload)))
    first, answers = plan.matches, plan.answers
    own = replace(terms, overlap=ASK)
    if first.added:
        _match(plan, first.added, since, own, _only(past, past.uploads.keys() - range(upload)))
    else:
        plan.matches = Matches(removed=[r for r in since if origin_of(r).upload_id == upload])
    plan.matches, plan.answers = _joined(first, plan.matches), []
    if first.doubts:
        # What the file gave itself is replaced under every answer.
        others = [record for record in since if origin_of(record).upload_id != upload]
        own_total = total_after(plan, Matches()) - total_after(
            replace(plan, stored=before + others), Matches()
        )
        plan.answers = [
            a._replace(total=a.total - own_total) for a in answers if a.replaces is None
        ]


def _only(past: Past, uploads: Collection[int]) -> Past:
    return replace(past, removed=[row for row in past.removed if row[0] in uploads])


def _joined(first: Matches[R], second: Matches[R]) -> Matches[R]:
    """The second matching was of the rows that the first would have added."""
    return replace(
        second,
        unchanged=first.unchanged + second.unchanged,
        changed=first.changed + second.changed,
        removed=first.removed + second.removed,
        withdrawn=first.withdrawn + second.withdrawn,
        day_totals=first.day_totals + second.day_totals,
        doubts=first.doubts,
        missing=[],
        dropped=[],
        outdated=[],
        resemblances=[],
        digests=first.digests | second.digests,
        uploads=first.uploads | second.uploads,
    )


def _keep_edits(plan: Plan[R]) -> None:
    """A corrected row still has the values that someone has edited away. Those edits stand."""
    kind, matches = plan.kind, plan.matches
    edits = kind.edited_by_hand([old for old, _ in plan.changed if kind.origin_of(old).version > 1])
    changed = []
    for old, new in plan.changed:
        stored, given = kind.values_of(old), kind.values_of(new)
        kept = {
            n: stored[n]
            for n, gone in edits.get(old.uuid, {}).items()
            if n in given and given[n] in gone
        }
        if kept and given | kept == stored and new.own == old.own:
            matches.unchanged.append(new)
            continue
        final = kind.corrected(old, new, given | kept) if kept else new
        final.own = new.own
        matches.digests[final] = matches.digests.pop(new)
        changed.append((old, final))
    matches.changed = changed


def identify(plan: Plan[R]) -> list[Problem]:
    problems = []
    seen = {record.uuid for record in plan.stored} if any(r.uuid for r in plan.added) else set()
    fresh = _new_ids(len(plan.added))
    for record in plan.added:
        if not record.uuid:
            record.uuid = next(fresh)
        elif record.uuid in seen:
            message = "This record ID is in an earlier row too. Leave it blank for a new fish."
            problems.append(Problem("repeated-record", message, record.row, "record_id"))
        seen.add(record.uuid)
    return problems


def _new_ids(count: int) -> Iterator[UUID]:
    """In nearly rising order, they fill the database's index from one end, which is much faster."""
    random = token_bytes(16 * count)
    numbers = (int.from_bytes(random[start : start + 16]) for start in range(0, len(random), 16))
    return (UUID(int=number, version=4) for number in sorted(numbers))
