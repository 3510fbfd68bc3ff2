"""Crews that count the same reach on one day, unnamed, have one stored total between them.

Each crew's share is noted with the upload that changes it. A later sheet is compared with the
shares, so that one crew can repeat or correct its own count and leave the other's.
"""

from dataclasses import replace
from typing import TYPE_CHECKING
from uuid import uuid4, uuid5

from surveys.intake.plan.types import THIS_UPLOAD, Plan, Share
from surveys.ledgers.lines import Line

if TYPE_CHECKING:
    from surveys.ledgers.base import Ledger


def take_apart(ledger: "Ledger", plan: Plan[Line]) -> None:
    """Put a line for each share in place of a joint total, and of a row that repeats that total."""
    if not plan.past.shares:
        return
    given = {_survey(ledger, line): line for line in plan.placed}
    stored: list[Line] = []
    repeats: dict[Line, list[Line]] = {}
    for line in plan.stored:
        survey, total = _survey(ledger, line), line.values[ledger.total_of]
        row = given.get(survey)
        count = row.values[ledger.total_of] if row else None
        shares = _shares_of(plan, survey, total) or _shares_shown_by(count, plan, survey, total)
        stored += [_as_line(ledger, plan, line, share, shares) for share in shares] or [line]
        if row and count == total and len(shares) > 1:
            repeats[row] = [_counting(ledger, row, share.amount) for share in shares]
        elif survey in plan.past.shares and not shares:
            plan.past.sharing[line.uuid] = []
    plan.stored = stored
    plan.placed = [part for row in plan.placed for part in repeats.get(row, [row])]


def _survey(ledger: "Ledger", line: Line) -> str:
    return ledger.describe(line.values).casefold()


def _counting(ledger: "Ledger", line: Line, amount: float) -> Line:
    return replace(line, values=line.values | {ledger.total_of: amount})


def _latest(plan: Plan[Line], survey: str) -> list[Share]:
    return plan.past.shares.get(survey, [[]])[-1]


def _shares_of(plan: Plan[Line], survey: str, total: float) -> list[Share]:
    """There are none once the total has been changed as a whole, by hand or by a sheet of both crews."""
    shares = _latest(plan, survey)
    return shares if sum(share.amount for share in shares) == total else []


def _shares_shown_by(count: int | None, plan: Plan[Line], survey: str, total: float) -> list[Share]:
    """One crew's count can show whose share a change to the whole total was in."""
    shares = _latest(plan, survey)
    change = total - sum(share.amount for share in shares)
    for changed in shares if len(shares) > 1 else ():
        supposed = [
            Share(each.upload, each.amount + change, "") if each is changed else each
            for each in shares
        ]
        amounts = [share.amount for share in supposed]
        if count in amounts and min(amounts) > 0:
            return supposed
    return []


def _as_line(
    ledger: "Ledger", plan: Plan[Line], whole: Line, share: Share, shares: list[Share]
) -> Line:
    """The share gets an ID and a past of its own, for as long as the sheet is being compared."""
    assert whole.uuid is not None
    past, uuid = plan.past, uuid5(whole.uuid, str(share.upload))
    earlier = (each for then in past.shares[_survey(ledger, whole)] for each in then)
    past.former_digests[uuid] = [each.digest for each in earlier if each.upload == share.upload]
    past.corrected_by[uuid] = past.corrected_by.get(whole.uuid, [])
    past.former_own[uuid] = past.former_own.get(whole.uuid, [])
    past.sharing[uuid] = [each.upload for each in shares if each is not share]
    line = _counting(ledger, whole, share.amount)
    return replace(line, uuid=uuid, upload_id=share.upload, digest=share.digest, part_of=whole)


def put_together(ledger: "Ledger", plan: Plan[Line]) -> None:
    """Note the shares as the plan leaves them, and turn its changes to them into changes to totals."""
    _note_shares(ledger, plan)
    parts: dict[Line, list[Line]] = {}
    for line in plan.stored:
        if line.part_of:
            parts.setdefault(line.part_of, []).append(line)
    matches = plan.matches
    outcomes: dict[Line, Line | None] = {**dict.fromkeys(matches.removed), **dict(matches.changed)}
    plan.stored = list(dict.fromkeys(line.part_of or line for line in plan.stored))
    matches.removed = [old for old in matches.removed if not old.part_of]
    matches.changed = [(old, new) for old, new in matches.changed if not old.part_of]
    for whole, lines in parts.items():
        if any(line in outcomes for line in lines):
            _change_total(ledger, plan, whole, [outcomes.get(line, line) for line in lines])


def _change_total(
    ledger: "Ledger", plan: Plan[Line], whole: Line, shares: list[Line | None]
) -> None:
    """`shares` are as the plan leaves them: untouched, corrected, moved elsewhere, or None if gone."""
    staying = []
    for line in filter(None, shares):
        if _survey(ledger, line) == _survey(ledger, whole):
            staying.append(line)
        else:
            plan.matches.added.append(replace(line, uuid=uuid4()))
    if not staying:
        plan.matches.removed.append(whole)
        return
    latest = next((line for line in staying if not line.part_of), staying[0])
    total = sum(line.values[ledger.total_of] for line in staying)
    new = ledger.corrected(whole, latest, latest.values | {ledger.total_of: total})
    new.own = next((line.own for line in staying if line.own != whole.own), whole.own)
    new.summed_rows = tuple(row for line in staying for row in ledger.rows_of(line))
    plan.matches.changed.append((whole, new))
    plan.matches.digests[new] = plan.matches.digests.get(staying[0], staying[0].digest)


def _note_shares(ledger: "Ledger", plan: Plan[Line]) -> None:
    touched = {_survey(ledger, line) for line in (*plan.incoming, *plan.outgoing)}
    after: dict[str, dict[int | None, Share]] = {survey: {} for survey in touched}

    def note(line: Line, share: Share) -> None:
        shares = after[_survey(ledger, line)]
        earlier = shares[share.upload].amount if share.upload in shares else 0
        shares[share.upload] = share._replace(amount=share.amount + earlier)

    outgoing, total_of = set(plan.outgoing), ledger.total_of
    for line in plan.stored:
        if (survey := _survey(ledger, line)) not in touched:
            continue
        # Each change to a total must be undone before the ones that it follows.
        plan.uploads.update(
            filter(None, [line.upload_id]), plan.past.corrected_by.get(line.uuid, ())
        )
        if line not in outgoing:
            own = Share(line.upload_id, line.values[total_of], line.digest)
            for share in [own] if line.part_of else _shares_of(plan, survey, own.amount) or [own]:
                note(line, share)
    for old, new in plan.changed:
        note(new, Share(old.upload_id, new.values[total_of], plan.matches.digests[new]))
    for new in plan.added:
        note(new, Share(THIS_UPLOAD, new.values[total_of], ledger.digests_of(new)[0]))
    summed = {_survey(ledger, new): new for new in plan.incoming if len(new.summed_rows) > 1}
    plan.shares = {
        survey: list(shares.values())
        for survey, shares in after.items()
        if len(shares) > 1
        or _is_worth_noting(ledger, summed.get(survey), survey in plan.past.shares)
    }


def _is_worth_noting(ledger: "Ledger", summed: Line | None, was_shared: bool) -> bool:
    """For a total that is one upload's. `summed` is its line, if a sheet had several rows for it."""
    if was_shared:
        return summed is None  # a sheet of both crews says nothing of whose count has changed
    # Several counts of one reach, with nobody named, may be two crews'.
    return (
        summed is not None
        and len(summed.summed_rows) < summed.values[ledger.total_of]
        and not summed.values[ledger.identity.who]
    )
