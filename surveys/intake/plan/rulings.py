"""What the user's answer makes of each source. It settles the doubts, and overturns no proof."""

from dataclasses import replace

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Source
from surveys.intake.plan.matching import match
from surveys.intake.plan.types import ADD, ASK, CORRECT, REPLACE, Matches
from surveys.intake.plan.verdicts import PROVED, Standing, Verdicts

_ON_THE_USERS_WORD = {
    ASK: Standing.REPLACED_WHOLE,
    CORRECT: Standing.CORRECTED,
    REPLACE: Standing.REPLACED,
}


def answered(asked: Verdicts[R], overlap: str, replaces: int | None) -> Matches[R]:
    """Match again with an answer, given the verdicts that had none."""
    if replaces is not None and overlap != ADD:
        rulings = _one_upload(asked, _ON_THE_USERS_WORD[overlap], replaces)
    elif overlap == ADD:
        rulings = _further_work(asked)
    elif overlap == ASK:
        return asked.pairing.matches
    else:
        rulings = dict.fromkeys(_versions(asked), _ON_THE_USERS_WORD[overlap])
    return replace(match(asked.comparison, rulings).pairing.matches, doubts=[])


def _further_work(asked: Verdicts[R]) -> dict[Source[R], Standing]:
    """With no doubt to settle, the user is overruling us: every unnamed row is new."""
    if not asked.doubts:
        return dict.fromkeys(asked.standings, Standing.ADDED_TO)
    return {
        source: Standing.EXTENDED if _is_same_sheet(asked, source) else Standing.ADDED_TO
        for source, standing in asked.standings.items()
        if source in asked.doubts or standing not in PROVED
    }


def _is_same_sheet(asked: Verdicts[R], source: Source[R]) -> bool:
    evidence = asked.evidence[source]
    is_sure = evidence.is_tied or source.has_same_name or evidence.is_unmistakable
    return asked.standings[source] is Standing.VERSION and is_sure


def _versions(asked: Verdicts[R]) -> list[Source[R]]:
    """The sources that the sheet may be a version of, and any other that has its surveys alone."""
    likely = [
        source
        for source, standing in asked.standings.items()
        if standing in PROVED or source in asked.doubts or _has_shifted(asked, source)
    ]
    accounted = {item.survey for source in likely for item in source.items}
    surveys = asked.comparison.surveys
    return likely + [
        source
        for source, standing in asked.standings.items()
        if source not in likely
        and (shared := {item.survey for item in source.items} & surveys)
        and not (standing is Standing.ANOTHER_CREWS and shared & accounted)
    ]


def _has_shifted(asked: Verdicts[R], source: Source[R]) -> bool:
    """Next week's sheet replaces nothing, even if its one small count is last week's."""
    if (shift := asked.shifts.get(source)) is None:
        return False
    if shift.columns != asked.comparison.identity.when:
        return source.has_same_name
    return shift.is_a_few_days


def _one_upload(asked: Verdicts[R], ruling: Standing, upload: int) -> dict[Source[R], Standing]:
    """Other sources are left alone, but for the earlier versions that the upload repeated."""
    earlier = asked.comparison.past.uploads.get(upload)
    repeated = earlier.builds_on if earlier and not earlier.was_further_work else frozenset()
    rulings = {}
    for source, standing in asked.standings.items():
        if source.upload == upload:
            rulings[source] = ruling
        elif source.upload in repeated and not asked.evidence[source].names_lacking:
            rulings[source] = (
                Standing.CORRECTED if ruling is Standing.CORRECTED else Standing.REPLACED
            )
        else:
            rulings[source] = Standing.EXTENDED if standing in PROVED else Standing.ADDED_TO
    return rulings
