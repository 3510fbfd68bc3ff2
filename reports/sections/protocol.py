"""The field methods, as far as the season's settings and records show them."""

from collections.abc import Iterator

from estimates.composition.fish import cutoffs_of
from estimates.composition.redds import AIR, GROUND
from estimates.methods.notices import listed
from reports.document import Block, day, in_words
from reports.sections.subject import Subject
from reports.sections.wording import paragraph
from surveys.models import Carcass, Encounter, Tally

_TRAITS = {
    "sex": "sex",
    "condition": "freshness",
    "ad_clip": "the presence of an adipose fin clip (ad-clip)",
    "spawn_status": "the spawning condition of females",
}
_SEXES = {"F": "females", "M": "males"}
_ORIGINS = {"": "", "yes": "ad-clipped ", "no": "unclipped "}
_HOW = {AIR: "from the air", GROUND: "on the ground"}


def field_methods(subject: Subject) -> Iterator[Block]:
    work = {each.kind: each.in_words for each in subject.fieldwork}
    if "carcasses" in work:
        yield from paragraph(work.pop("carcasses"), *_tagging(subject), *_subsampling(subject))
        yield from paragraph(*_sampling(subject), _grilse(subject))
    if "redds" in work:
        made = [how for m, how in _HOW.items() if any(r.method == m for r in subject.seen.redds)]
        yield from paragraph(work.pop("redds"), f"The counts were made {in_words(made)}.")
    yield from paragraph(*work.values(), _dates(subject))


def _tagging(subject: Subject) -> Iterator[str]:
    season = subject.seen.carcass_season
    carcasses = Carcass.objects.filter(season=season)
    if carcasses.exclude(tag="").exists():
        yield "Crews put numbered tags on carcasses, and returned them to the river."
    if carcasses.exclude(second_tag="").exists():
        yield "Second tags were used to measure tag loss."
    tallies = Tally.objects.filter(season=season, excluded=False)
    if tallies.exclude(tagged_in=None).exists():
        yield "Tags that showed only the period of tagging were tallied when recovered."
    chops = Encounter.objects.filter(season=season, excluded=False, action="chopped")
    if chops.exists() or tallies.filter(action="chopped").exists():
        yield "Carcasses that were not to be counted again were chopped."
    if subject.season.recoverytable_set.exists():
        yield "Tagging and recoveries were summarized by period in a mark-recovery table."


def _subsampling(subject: Subject) -> Iterator[str]:
    by_rate: dict[float, list[int]] = {}
    for number, period in subject.periods.items():
        if period.sampling_rate > 1:
            by_rate.setdefault(period.sampling_rate, []).append(number)
    if by_rate:
        rates = (f"{listed('period', each)} (1 in {rate:g})" for rate, each in by_rate.items())
        yield f"Carcasses were subsampled in {in_words(rates)}."


def _sampling(subject: Subject) -> Iterator[str]:
    fish = subject.fish
    recorded = [words for name, words in _TRAITS.items() if (fish[name] != "").any()]
    if fish["length"].notna().any():
        recorded.insert(0, f"fork length ({subject.units.length.symbol})")
    if recorded:
        yield f"Where a carcass's state allowed, crews recorded {in_words(recorded)}."
    if (fish["head_tag"] != "").any():
        yield "Heads were collected for the recovery of coded-wire tags."
    if (fish["scale_sample"] != "").any():
        yield "Scales were collected for ageing."


def _grilse(subject: Subject) -> str:
    cutoffs = cutoffs_of(subject.season) or cutoffs_of(subject.seen.carcass_season)
    if not cutoffs or subject.fish["length"].isna().all():
        return ""
    groups = in_words(
        f"{_ORIGINS[clip]}{_SEXES[sex]} under {subject.units.length.words(length)}"
        for (sex, clip), length in sorted(cutoffs.items())
    )
    return f"{groups[0].upper()}{groups[1:]} were classed as grilse, and longer fish as adults."


def _dates(subject: Subject) -> str:
    recipe = subject.seen.recipe
    ends = (("from", recipe.start_date), ("up to", recipe.end_date))
    if dates := " ".join(f"{word} {day(when)}" for word, when in ends if when):
        return f"Only records {dates} belong to this run."
    return ""
