"""What some rows would do to a ledger. Nothing is saved here."""

from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass, field, replace

from surveys.carcasses.matching import ADD, ASK, CORRECT, REPLACE
from surveys.carcasses.placement import Reaches
from surveys.ledgers.base import Ledger, Line, Values, digest_of
from surveys.models import Season
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.writing import cell

_COUNTS = {"count", "up", "down", "fish", "total", "true_count", "anglers"}


@dataclass
class Changes:
    ledger: Ledger
    season: Season
    reaches: Reaches
    added: list[Line] = field(default_factory=list)
    unchanged: list[Line] = field(default_factory=list)
    changed: list[tuple[Line, Line]] = field(default_factory=list)  # stored, and as it will be
    removed: list[Line] = field(default_factory=list)
    uploads: set[int] = field(default_factory=set)  # whose rows were matched
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    @classmethod
    def none(cls, ledger: Ledger, season: Season, create: bool = False) -> "Changes":
        return cls(ledger, season, Reaches(season, ledger.reach_use, create))

    def place(self, lines: list[Line]) -> list[Line]:
        """The lines whose reach is known, each with that reach's own code and its digest."""
        placed, found = [], {"": ""}
        for line in lines:
            try:
                if self.ledger.reach_use:
                    if (text := line.values["reach"]) not in found:
                        found[text] = self.reaches.find(text).code
                    line.values["reach"] = found[text]
            except InputError as error:
                self.errors += [replace(problem, row=line.row) for problem in error.problems]
            else:
                line.digest = digest_of(line.values)
                placed.append(line)
        return placed


def match(
    ledger: Ledger,
    season: Season,
    lines: list[Line],
    stated: Collection[str],
    create: bool = False,
    overlap: str = ASK,
) -> Changes:
    """`stated` are the columns that the source has. It leaves the others as they are stored."""
    changes = Changes.none(ledger, season, create)
    groups: dict[Hashable, tuple[list[Line], list[Line]]] = defaultdict(lambda: ([], []))
    for line in changes.place(lines):
        groups[ledger.key_of(line.values)][1].append(line)
    if ledger.unique or overlap != ADD:
        for old in ledger.lines(ledger.rows(season)):
            if (key := ledger.key_of(old.values)) in groups:
                groups[key][0].append(old)
    for olds, news in groups.values():
        changes.uploads.update(old.upload_id for old in olds if old.upload_id)
        if counted := [line for line in news if not ledger.is_unsurveyed(line.values)]:
            _match_group(
                changes, olds, _one(changes, counted) if ledger.unique else counted, stated, overlap
            )
        elif overlap in (CORRECT, REPLACE):
            changes.removed += olds
        elif olds and overlap == ASK:
            message = (
                f"This says that {ledger.describe(olds[0].values)} was not surveyed, but a count is "
                "stored. Say whether the sheet corrects the stored rows or adds to them."
            )
            changes.errors.append(
                Problem("ambiguous-overlap", message, news[0].row, ledger.needs[-1])
            )
    if not ledger.unique and overlap == ASK and not _mostly_the_same(changes):
        changes.errors += [_question(ledger, old, new) for old, new in changes.changed]
    changes.added.sort(key=lambda line: line.row or 0)
    return changes


def _mostly_the_same(changes: Changes) -> bool:
    """Then the sheet is a correction. Rows of no fish agree in any two sheets."""
    counts = [n for n in changes.ledger.names if n in _COUNTS]
    same = sum(any(line.values[name] for name in counts) for line in changes.unchanged)
    return same > len(changes.changed)


def describe_changes(ledger: Ledger, old: Values, new: Values) -> str:
    return "; ".join(
        f"{ledger.title(name).lower()} {cell(old[name]) or 'blank'} → {cell(new[name]) or 'blank'}"
        for name in ledger.names
        if old[name] != new[name]
    )


def _one(changes: Changes, news: list[Line]) -> list[Line]:
    """Rows with one key may fill each other's blanks, but may not disagree."""
    first, *others = news
    ledger = changes.ledger
    for other in others:
        given = {
            name: value
            for name, value in other.values.items()
            if value not in (None, "") and name not in ledger.key
        }
        if any(first.values[name] not in (None, "", value) for name, value in given.items()):
            message = f"Row {first.row} has other values for {ledger.describe(first.values)}."
            changes.errors.append(Problem("repeated-row", message, other.row, ledger.key[-1]))
        else:
            first.values |= given
            changes.unchanged.append(other)
    return [first]


def _match_group(
    changes: Changes, olds: list[Line], news: list[Line], stated: Collection[str], overlap: str
) -> None:
    ledger = changes.ledger

    def corrected(old: Line, new: Line) -> Values:
        given = {
            name: value
            for name, value in new.values.items()
            if name not in ledger.key and (name in stated or value != ledger.blanks[name])
        }
        return old.values | given

    left = []
    for new in news:
        # A row that arrives as it did before does not take back an edit made since.
        same = (o for o in olds if o.digest == new.digest or corrected(o, new) == o.values)
        if (twin := next(same, None)) is None:
            left.append(new)
        else:
            olds.remove(twin)
            changes.unchanged.append(new)
    changes.changed += [
        (old, replace(new, values=corrected(old, new)))
        for old, new in zip(olds, left, strict=False)
    ]
    changes.added += left[len(olds) :]
    for old in olds[len(left) :]:
        if overlap == REPLACE:
            changes.removed.append(old)
        else:
            message = f"Stored, but not in this sheet, and kept: {ledger.describe(old.values)}."
            changes.warnings.append(Problem("not-in-sheet", message))


def _question(ledger: Ledger, old: Line, new: Line) -> Problem:
    message = (
        f"This may correct a stored row, {ledger.describe(old.values)} "
        f"({describe_changes(ledger, old.values, new.values)}), or add to it. "
        "Say whether the sheet corrects the stored rows or adds to them."
    )
    return Problem("ambiguous-overlap", message, new.row, ledger.key[-1])
