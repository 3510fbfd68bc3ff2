"""Observer trials of redd counts."""

from collections import defaultdict
from collections.abc import Iterator

from estimates.river.redd_trials import trials_for
from reports.document import Block, Cell, Heading, Table, Text, text_column
from reports.sections.subject import Subject
from surveys.models import ReddTrial
from surveys.sheets.problems import counted


def trials(subject: Subject) -> Iterator[Block]:
    found, elsewhere = trials_for(subject.seen)
    is_used = _is_corrected(subject)
    if not found or not (is_used or found[0].season_id == subject.season.pk):
        return
    by_reach: dict[str, list[ReddTrial]] = defaultdict(list)
    for trial in found:
        by_reach[f"{trial.trial_stream} {trial.trial_reach}".strip() or "Not given"].append(trial)
    groups = [*(sorted(by_reach.items()) if len(by_reach) > 1 else ()), ("All", found)]
    headings = [text_column("Reach"), *map(Heading, ("Trials", "Visible", "Reported"))]
    note = "Net error is reported / visible − 1, and true redds = counted / (1 + net error)."
    note += f" These are trials {elsewhere}." if elsewhere else ""
    note += " The counts above are as counted." if is_used else " The estimate does not use them."
    rows = [_row(name, each) for name, each in groups]
    headings.append(Heading("Net error", "+%"))
    visible, reported = sum(t.visible for t in found), sum(t.reported for t in found)
    yield Text(
        f"In {counted(len(found), 'trial')}, observers reported {reported:,} redds where "
        f"{visible:,} were visible.",
        cites=["observer-trials"],
    )
    yield Table(
        "Observer trials",
        headings,
        rows,
        note,
        [len(rows) - 1],
        key="observer-trials",
        caption="Redds that were visible, and that observers reported, in trials of observer error",
    )


def _is_corrected(subject: Subject) -> bool:
    if subject.working is None or not subject.working.is_recipe:
        return False
    steps = (step for component in subject.seen.recipe.components for step in component.steps)
    return any(step.kind == "observer-error" for step in steps)


def _row(name: str, group: list[ReddTrial]) -> list[Cell]:
    visible, reported = sum(t.visible for t in group), sum(t.reported for t in group)
    return [name, len(group), visible, reported, reported / visible - 1 if visible else None]
