"""The field work and its checks in words. Each sentence rests on the season's set-up or records."""

from collections.abc import Iterator, Sequence

from reports.package.tables import PublishedTable
from surveys.models import FlagStatus, Season

_CARCASS_FILE = "carcasses.csv"
_OTHER_WORK = {
    "mark-recovery-1.csv": "Marks and recoveries of carcasses are given as totals by period.",
    "redd-counts.csv": "New redds were counted by reach. A reach with no row was not surveyed.",
    "redds.csv": "Redds were recorded one by one. A redd that was seen on several visits counts once.",
    "live-counts.csv": "Live and dead fish were counted on repeated visits.",
    "snorkel.csv": "Fish were counted by snorkelling, with a total for each observer and reach.",
    "passage.csv": "Fish were counted as they passed a counter.",
    "counts.csv": "Fish were counted at the places that counts.csv names.",
    "interviews.csv": "Anglers were interviewed about their effort and their catch.",
    "ages.csv": "Ages were read from scales.",
    "heads.csv": "Heads were examined for coded-wire tags.",
    "figures.csv": "The estimates in figures.csv were made elsewhere, and each names its source.",
}


def field_work(season: Season, tables: Sequence[PublishedTable]) -> Iterator[str]:
    by_name = {table.file_name: table for table in tables}
    if _CARCASS_FILE in by_name:
        yield " ".join(_carcass_survey(season, by_name[_CARCASS_FILE]))
    yield from (sentence for name, sentence in _OTHER_WORK.items() if name in by_name)
    for cutoff in season.cutoffs.order_by("sex", "ad_clip"):
        fish = f"{cutoff.get_ad_clip_display()} {cutoff.get_sex_display()}s".strip().capitalize()
        yield f"{fish} with a fork length under {cutoff.length_mm:g} mm are classed as grilse."


def _carcass_survey(season: Season, carcasses: PublishedTable) -> Iterator[str]:
    periods, actions, lengths = map(carcasses.column, ("period", "action", "fork_length_mm"))
    if periods and periods.numbers:
        yield "Crews searched for carcasses in survey periods {:g} to {:g}.".format(
            *periods.numbers
        )
    if actions and actions.codes & {"tagged", "released"}:
        yield "Some carcasses were tagged and returned to the river, to be looked for again."
    if actions and "chopped" in actions.codes:
        yield "Those that were not returned were chopped, so that none was counted again."
    if season.periods.filter(sampling_rate__gt=1).exists():
        yield "Carcasses were subsampled at the rates in periods.csv. The counts are not expanded."
    if lengths and lengths.numbers:
        yield "Fork lengths are given in mm, whatever unit they were measured in."


def quality_control(season: Season, tables: Sequence[PublishedTable]) -> Iterator[str]:
    rows = {table.file_name: table.rows for table in tables}
    if _CARCASS_FILE in rows:
        yield (
            "Each carcass record was checked as it was entered or uploaded. Lengths under "
            f"{season.shortest_mm:,} mm or over {season.longest_mm:,} mm were questioned."
        )
        yield f"Carcass records that a biologist excluded: {rows.get('excluded.csv', 0):,}."
    if surveys := rows.get("surveys.csv"):
        proofed = season.survey_set.exclude(proofed_at=None).count()
        yield f"Surveys that were proofed against their field sheets: {proofed:,} of {surveys:,}."
    doubts = season.flags.filter(status=FlagStatus.OPEN).count()
    yield f"Warnings about the records that nobody has yet settled: {doubts:,}."
