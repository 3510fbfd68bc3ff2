"""A plan's one question, with the total under each answer, and its warnings about overlaps."""

from collections.abc import Callable, Iterator

from surveys.intake.kind import R
from surveys.intake.plan.effect import total_after
from surveys.intake.plan.types import (
    ADD,
    ASK,
    CORRECT,
    OVERLAPS,
    REPLACE,
    Answer,
    Doubt,
    Matches,
    Past,
    Plan,
)
from surveys.sheets.problems import Problem, counted, some

AMBIGUOUS_OVERLAP, DAY_TOTAL = "ambiguous-overlap", "day-total"
_MOST_UPLOADS_OFFERED = 4


def answers_to(
    plan: Plan[R],
    doubts: list[Doubt[R]],
    outcome: Callable[[str, int | None], Matches[R]],
) -> list[Answer]:
    """The answers that would each leave the season in a different state."""
    offered: list[tuple[str, int | None, str]] = [
        (overlap, None, OVERLAPS[overlap]) for overlap in (REPLACE, CORRECT, ADD)
    ]
    fellows = (each for doubt in doubts for each in plan.past.sharing.get(doubt.old.uuid, ()))
    concerned = dict.fromkeys([*(doubt.upload for doubt in doubts), *fellows])
    uploads = [upload for upload in concerned if upload in plan.past.uploads]
    for upload in uploads[:_MOST_UPLOADS_OFFERED]:
        name = f"“{plan.past.uploads[upload].name}” (upload {upload})"
        offered.append((REPLACE, upload, f"It takes the place of {name} alone, over its dates"))
        offered.append((ASK, upload, f"It takes the place of all of {name}"))
    answers: dict[tuple[int, int, frozenset[R]], Answer] = {}
    for overlap, replaces, label in offered:
        matches = outcome(overlap, replaces)
        outgoing = frozenset([*matches.removed, *(old for old, _ in matches.changed)])
        answer = Answer(overlap, replaces, label, round(total_after(plan, matches), 2))
        answers.setdefault((len(matches.added), len(matches.changed), outgoing), answer)
    return list(answers.values())


def question(plan: Plan[R]) -> Problem:
    doubt, *others = plan.matches.doubts
    more = f" It overlaps {counted(len(others), 'other source')} too." if others else ""
    totals = " or ".join(dict.fromkeys(f"{answer.total:,.10g}" for answer in plan.answers))
    message = (
        f"{_overlap_in_words(plan, doubt)}{more} Say which it is: "
        f"the season's total would be {totals}."
    )
    return Problem(AMBIGUOUS_OVERLAP, message, doubt.new.row if doubt.new else None)


def _overlap_in_words(plan: Plan[R], doubt: Doubt[R]) -> str:
    stored = f"{plan.kind.describe_record(doubt.old)}, {_source(doubt, plan.past)}"
    if doubt.new is None:
        return f"The sheet lacks a stored row of its dates: {stored}. It may have been taken out, or not."
    if plan.kind.timed_by and plan.kind.shape_of(doubt.old) != plan.kind.shape_of(doubt.new):
        return (
            f"A day's total and its timed rows may be the same fish, and one is stored: {stored}."
        )
    return f"This may be a stored row again, or a correction of it, or further work: {stored}."


def _source(doubt: Doubt[R], past: Past) -> str:
    if doubt.upload in past.uploads:
        return f"from “{past.uploads[doubt.upload].name}”"
    return "from another upload" if doubt.upload else "entered by hand"


def overlap_warnings(plan: Plan[R]) -> Iterator[Problem]:
    matches, describe = plan.matches, plan.kind.describe_record
    if matches.missing and not matches.doubts:
        rows = "; ".join(map(describe, matches.missing[:5]))
        more = f"; and {len(matches.missing) - 5:,} more" * (len(matches.missing) > 5)
        yield Problem("not-in-sheet", f"Stored, but not in this sheet, and kept: {rows}{more}.")
    for new in matches.beside:
        message = "Added to untagged fish that are stored for this survey already, as another crew's work."
        yield Problem("added-beside", message, new.row, "count")
    for new in matches.day_totals:
        message = (
            "Left out, as a day's total: the timed rows that are stored for its day come to the same. "
            "If these are other fish, say that this is further work."
        )
        yield Problem(DAY_TOTAL, message, new.row)
    for new in matches.outdated:
        message = (
            "A later sheet has corrected this row, and the correction stands. To go back to these "
            "values, say that this sheet corrects the stored rows."
        )
        yield Problem("corrected-since", message, new.row)
    for new in matches.withdrawn:
        message = (
            "This row was removed after it first came, so it was left out. To have it back, say that "
            "this sheet corrects the stored rows."
        )
        yield Problem("removed-since", message, new.row)
    for repeat in matches.repeats[:1] if not matches.doubts else ():
        message = (
            f"Some rows are the same as stored ones ({describe(repeat.old)}, {_source(repeat, plan.past)}), "
            "and are taken for a repeat. If they are another crew's, say that this is further work."
        )
        yield Problem("taken-for-repeat", message)
    yield from _resemblances(plan)


def _resemblances(plan: Plan[R]) -> Iterator[Problem]:
    added = set(plan.added) if plan.matches.resemblances else set()
    doubts = [doubt for doubt in plan.matches.resemblances if doubt.new in added and doubt.upload]
    if doubts and (new := doubts[0].new):
        message = (
            f"Added as new, though it differs in one column only from a row {_source(doubts[0], plan.past)} "
            f"(upload {some(doubt.upload for doubt in doubts)}): {plan.kind.describe_record(doubts[0].old)}. "
            "If it corrects that row, say that it replaces that upload."
        )
        yield Problem("may-correct", message, new.row)
