"""A fish that comes to a trap again is kept on record, and counted once."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from surveys.intake.kind import Values
from surveys.intake.plan.types import Plan
from surveys.ledgers.lines import Line
from surveys.models import Season
from surveys.sheets.problems import Problem, counted, rows_named
from surveys.sheets.values import simplified

TAGS = ("tag_number", "pit_tag")


def handled(row: Values) -> int:
    return int((row.get("count") or 0) + (row.get("counted_before") or 0))


def tags_of(row: Values) -> set[str]:
    """What names one fish. A word such as “lost” does not, and nor does a tag on a tally."""
    texts = (simplified(row[name]).lstrip("0") for name in TAGS if row.get(name))
    return {text for text in texts if any(map(str.isdigit, text))} if handled(row) == 1 else set()


def on_its_own(row: Values) -> Values:
    """The row as it counts before any other row's tag is looked at."""
    if row.get("recapture") == "yes":
        return row | {"count": 0, "counted_before": handled(row) or None}
    return row | {"count": 1, "counted_before": None} if tags_of(row) else row


def repeats(rows: Sequence[Values]) -> set[int]:
    """The indexes of the rows whose tag was counted earlier, in the same kind of count.

    A trapped fish that is then taken for broodstock belongs in both counts.
    """
    tagged = {
        i: tags for i, r in enumerate(rows) if r["recapture"] != "yes" and (tags := tags_of(r))
    }
    seen: set[tuple[str, str]] = set()
    found = set()
    for index in sorted(tagged, key=lambda index: rows[index]["date"] or date.max):
        captures = {(rows[index]["kind"], tag) for tag in tagged[index]}
        if captures & seen:
            found.add(index)
        seen |= captures
    return found


def counted_once(rows: Sequence[Values]) -> list[Values]:
    """Each tagged fish counts at the first of these rows that has it."""
    again = repeats(rows)
    return [
        row | {"count": 0, "counted_before": 1} if index in again else on_its_own(row)
        for index, row in enumerate(rows)
    ]


def recount(season: Season) -> None:
    """An upload, edit or undo can change which row is a fish's first. That is nobody's edit."""
    tagged = season.fishcount_set.exclude(tag_number="", pit_tag="").order_by("pk")
    names = ("pk", "kind", "date", "count", "counted_before", "recapture", *TAGS)
    rows = [dict(row) for row in tagged.values(*names)]
    changes: dict[tuple[int, int | None], list[int]] = {}
    for old, new in zip(rows, counted_once(rows), strict=True):
        if new != old:
            changes.setdefault((new["count"], new["counted_before"]), []).append(old["pk"])
    for (count, before), keys in changes.items():
        for start in range(0, len(keys), 500):
            batch = season.fishcount_set.filter(pk__in=keys[start : start + 500])
            batch.update(count=count, counted_before=before)


def told(plan: Plan[Line]) -> Iterator[Problem]:
    """How many of a sheet's rows are not counted, and why."""
    outgoing, incoming = set(plan.outgoing), set(plan.incoming)
    after = [*(line for line in plan.stored if line not in outgoing), *plan.incoming]
    again = _repeated(after)
    marked = (line for line in incoming if line.values["recapture"] == "yes")
    yield from _kept("recaptures", "marked as recaptures", marked)
    yield from _kept("repeated-tags", "they repeat an earlier row's tag", again & incoming)
    if displaced := again - incoming - _repeated(plan.stored):
        message = (
            f"This sheet has an earlier capture of the fish in {counted(len(displaced), 'stored row')}. "
            "Each counts once, on its first day."
        )
        yield Problem("earlier-captures", message)


def _repeated(lines: list[Line]) -> set[Line]:
    return {lines[index] for index in repeats([line.values for line in lines])}


def _kept(code: str, why: str, lines: Iterable[Line]) -> Iterator[Problem]:
    if rows := sorted({line.row for line in lines if line.row}):
        message = f"Kept, but not counted again ({why}): {counted(len(rows), 'row')} ({rows_named(rows)})."
        yield Problem(code, message, rows[0], rows=tuple(rows))
