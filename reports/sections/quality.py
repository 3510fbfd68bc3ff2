"""Data quality: coverage, proofing, the records set aside, and the tests of the assumptions."""

from collections import Counter
from collections.abc import Iterator

from estimates.methods.notices import listed
from reports.document import Block, Cell, Heading, Subheading, Table, Text, in_words, text_column
from reports.sections.assumptions import Assumption, SecondTags, Verdict, assumptions_of
from reports.sections.set_aside import set_aside
from reports.sections.subject import Subject
from reports.sections.wording import paragraph
from reports.write_ups.steps import counts_in_words
from surveys.carcasses.overview import coverage
from surveys.models import Carcass, FlagStatus, Season
from surveys.review import EVERY_RECORD
from surveys.sheets.problems import counted

_MOST_NAMED = 8
_SETTLED = {
    FlagStatus.FIXED: "settled by a correction or later records",
    FlagStatus.ACCEPTED: "accepted as recorded",
    FlagStatus.EXCLUDED: "settled by excluding the record",
    FlagStatus.OPEN: "still open",
}


def data_quality(subject: Subject) -> Iterator[Block]:
    season = subject.seen.carcass_season
    if subject.fieldwork or set_aside(season):
        yield Subheading("Coverage and checking")
        yield from paragraph(_coverage(subject), _proofing(subject), _queries(season))
        yield from _set_aside(subject)
    if subject.parts:
        yield Subheading("Assumptions")
        yield from _assumptions(subject)


def review_state(season: Season) -> list[object]:
    """What this section shows that can change while the season's records do not."""
    return [
        season.survey_set.exclude(proofed_at=None).count(),
        _flags(season),
        *(
            sorted(rows.values_list("outcome", "reason"))
            for rows in (season.held_rows, season.submissions.exclude(outcome="saved"))
        ),
    ]


def _coverage(subject: Subject) -> str:
    codes, rows = coverage(subject.seen.carcass_season)
    cells = [
        (code, period.number, cell.state)
        for period, row in rows
        for code, cell in zip(codes, row, strict=True)
        if code and cell.state and period.number in subject.periods
    ]
    if not cells:
        return ""
    missed: dict[str, list[int]] = {}
    for code, number, state in cells:
        if state == "missing":
            missed.setdefault(code, []).append(number)
    has_loose_fish = "" in codes and any(row[-1].fish for _, row in rows)
    if has_loose_fish and not missed:
        return "Some carcass records name no reach, so coverage by reach cannot be fully checked."
    if not missed:
        return "Every reach was surveyed for carcasses in every period up to the last survey."
    made = len(cells) - sum(map(len, missed.values()))
    gaps = [f"reach {code} in {listed('period', n, _MOST_NAMED)}" for code, n in missed.items()]
    others = len(gaps) - _MOST_NAMED
    gaps[_MOST_NAMED:] = [f"and {others} more reaches"] * (others > 0)
    return (
        f"Carcass surveys covered {made:,} of the {len(cells):,} combinations of reach and period "
        f"({made / len(cells):.0%}). There is no record of a survey of {'; '.join(gaps)}."
    )


def _proofing(subject: Subject) -> str:
    surveys = subject.seen.carcass_season.survey_set.filter(period__in=subject.periods.values())
    every, proofed = surveys.count(), surveys.exclude(proofed_at=None).count()
    is_published = subject.run and subject.run.totals.get("is_reported")
    if not every or (is_published and not proofed):  # its field sheets are not held here
        return ""
    if every == proofed:
        return "Every carcass survey was proofed against its field sheet."
    return (
        f"Proofing against the field sheets is recorded for {proofed or 'none'} of the "
        f"{counted(every, 'carcass survey')}."
    )


def _flags(season: Season) -> Counter[str]:
    return Counter(season.flags.exclude(subject=EVERY_RECORD).values_list("status", flat=True))


def _queries(season: Season) -> str:
    flags = _flags(season)
    if not flags:
        return "The automatic checks questioned no record."
    fates = [
        f"{flags[status]:,} {'was' if flags[status] == 1 else 'were'} {words}"
        for status, words in _SETTLED.items()
        if flags[status]
    ]
    questions = counted(flags.total(), "question")
    return f"The automatic checks raised {questions} about the records, of which {in_words(fates)}."


def _set_aside(subject: Subject) -> Iterator[Block]:
    seasons = dict.fromkeys((subject.season, subject.seen.carcass_season))
    rows = [row for season in seasons for row in set_aside(season)]
    if not rows:
        yield Text("No record was held for review, discarded or excluded.")
        return
    fates: Counter[str] = Counter()
    for row in rows:
        fates[row.fate] += row.records
    each = in_words(f"{records:,} {fate.lower()}" for fate, records in fates.items())
    yield Text(
        f"The estimate and tables leave out {counted(fates.total(), 'record')}: {each}.",
        cites=["set-aside"],
    )
    yield Table(
        "Records left out",
        [text_column("Fate"), text_column("Reason"), Heading("Records")],
        [[row.fate, subject.units.restate(row.reason), row.records] for row in rows],
        "A record is one row of a sheet or one entry, and a tally may hold many fish.",
        key="set-aside",
        caption="Records that were held for review, discarded or excluded, with the reasons",
    )


def _assumptions(subject: Subject) -> Iterator[Block]:
    tags = _second_tags(subject.seen.carcass_season)
    by_part = [assumptions_of(part, tags) for part in subject.parts]
    rows: list[list[Cell]] = []
    groups = []
    for part, found in zip(subject.parts, by_part, strict=True):
        if len(by_part) > 1:
            groups.append(len(rows))
            rows.append([part.component.name, None, None, None])
        rows += [[a.claim, a.test, subject.units.restate(a.result), str(a.verdict)] for a in found]
    every = [assumption for found in by_part for assumption in found]
    yield Text(_verdicts_in_words(every), cites=["assumptions"])
    yield Table(
        "Assumptions",
        [*map(text_column, ("Assumption", "Test", "Result", "Verdict"))],
        rows,
        "A test on few data can miss a real failure.",
        groups=groups,
        key="assumptions",
        caption="Assumptions of the estimate, each with its test, the result and a verdict",
    ).without_empty_columns()
    yield from _other_notices(subject, {code for each in every for code in each.codes})


def _second_tags(season: Season) -> SecondTags:
    left = Counter(
        Carcass.objects.filter(season=season)
        .exclude(second_tag="")
        .exclude(tags_left="")
        .values_list("tags_left", flat=True)
    )
    return SecondTags(left.total(), left["one"])


def _verdicts_in_words(every: list[Assumption]) -> str:
    tested = [a for a in every if a.verdict not in (Verdict.UNTESTED, Verdict.UNTESTABLE)]
    if not tested:
        return "None of the estimate's assumptions could be checked here."
    opening = f"Of the estimate's {len(every)} assumptions, {len(tested)} could be checked"
    failed = dict.fromkeys(a.claim for a in tested if a.verdict is Verdict.FAILS)
    if not failed:
        return f"{opening}, and none of those is left in doubt."
    claims = "; ".join(f"that {claim[0].lower()}{claim[1:]}" for claim in failed)
    which = "One is" if len(failed) == 1 else "These are"
    return f"{opening}. {which} in doubt: {claims}."


def _other_notices(subject: Subject, told: set[str]) -> Iterator[Block]:
    """Every warning and note that the table does not already give."""
    assert subject.working is not None
    rest = [each for each in subject.working.result["warnings"] if each["code"] not in told]
    for level, opening in (("warning", "Further cautions."), ("note", "Notes on the analysis.")):
        messages = dict.fromkeys(each["message"] for each in rest if each["level"] == level)
        if messages:
            yield Text(_reworded(subject, " ".join((opening, *messages))))


def _reworded(subject: Subject, text: str) -> str:
    """In the program's units, and with a step's typed value as the rest of the report gives it."""
    for part in subject.parts:
        for taken in (taken for taken in part.steps if taken.counts):
            text = text.replace(f"({taken.counts})", f"({counts_in_words(part, taken)})")
    return subject.units.restate(text)
