"""The methods: the field protocol, and then each estimator, step and interval that was used."""

from collections.abc import Iterable, Iterator

from estimates.methods.registry import METHODS
from estimates.printed import credited
from estimates.run_parts import Part
from reports.document import Block, Equation, Subheading, Text, in_words
from reports.sections.protocol import field_methods
from reports.sections.subject import Subject
from reports.sections.wording import paragraph
from reports.write_ups.counts import COUNTS
from reports.write_ups.intervals import intervals
from reports.write_ups.mark_recapture import ESTIMATORS
from reports.write_ups.steps import STEP_WRITE_UPS, step_in_words


def methods(subject: Subject) -> Iterator[Block]:
    yield from _under("Field surveys", field_methods(subject))
    if subject.working is None:
        return
    parts = subject.parts
    yield from _under("Parts of the estimate", _outline(subject))
    for method in dict.fromkeys(part.result.method for part in parts):
        yield from _estimator(subject, [part for part in parts if part.result.method == method])
    yield from _under("Expansions", _steps(parts))
    yield from _under("Uncertainty", intervals(subject.working, parts))


def _under(heading: str, blocks: Iterable[Block]) -> Iterator[Block]:
    if found := list(blocks):
        yield from (Subheading(heading), *found)


def _outline(subject: Subject) -> Iterator[Block]:
    added, taken = (
        [f"“{part.component.name}”" for part in subject.parts if part.component.subtract == is_less]
        for is_less in (False, True)
    )
    reported = total = ""
    if subject.run is not None and subject.run != subject.working:
        reported = (
            f"The season's figure rests on published figures: {credited(subject.run)}. "
            "We recomputed it from the season's data, as follows."
        )
    if len(subject.parts) > 1:
        total = f"The total is {'the sum of ' * (len(added) > 1)}{in_words(added)}"
        total += f", less {in_words(taken)}." if taken else "."
    yield from paragraph(reported, total)


def _estimator(subject: Subject, parts: list[Part]) -> Iterator[Block]:
    """The parts share a method. A block that they have in common is given once."""
    method, base = parts[0].result.method, parts[0].component.base
    if method in ESTIMATORS:
        yield Subheading(f"Carcass mark-recapture: {METHODS[method].label}")
        blocks = [block for part in parts for block in ESTIMATORS[method](part.result)]
    else:
        heading, write_up = COUNTS[base]
        yield Subheading(heading)
        blocks = [block for part in parts for block in write_up(part)]
    yield from (block for at, block in enumerate(blocks) if block not in blocks[:at])
    yield from paragraph(*dict.fromkeys(s for part in parts for s in _as_applied(subject, part)))


def _as_applied(subject: Subject, part: Part) -> Iterator[str]:
    result, label = part.result, subject.units.restate(part.label).removesuffix(".")
    name = f"“{part.component.name}”" if len(subject.parts) > 1 else "The estimate"
    if result.periods:
        if label != METHODS[result.method].label:
            of = f" for {name}" * (len(subject.parts) > 1)
            yield f"The model and data{of} were: {label}."
        if result.choice:
            yield (
                "The Cormack-Jolly-Seber and smooth models were both fitted, and the first was to "
                "be used unless the data went against its assumptions."
            )
        if subject.seen.is_split and "table-not-split" not in {n.code for n in result.notices}:
            yield "The survey was fitted whole, and the arrivals within this run's dates were summed."
    elif part.component.base in ("count", "figure"):
        yield f"{name} starts from {result.estimate:,.0f} fish ({label})."


def _steps(parts: list[Part]) -> Iterator[Block]:
    shown: set[str] = set()
    for part in (part for part in parts if part.steps):
        if len(parts) > 1 or len(part.steps) > 1:
            name = f"“{part.component.name}”" if len(parts) > 1 else "The survey's figure"
            steps = "one step" if len(part.steps) == 1 else "these steps, in order"
            yield Text(f"{name} went through {steps}.")
        for taken in part.steps:
            yield Text(step_in_words(part, taken))
            if taken.step.kind not in shown:
                write_up = STEP_WRITE_UPS[taken.step.kind]
                first = "" if shown else " Here and below, a step takes N and gives N′."
                yield Equation(write_up.tex, f"where {write_up.where}.{first}")
                shown.add(taken.step.kind)
