"""The bulletin as one Document."""

import hashlib
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.core.cache import cache
from django.db.models import Max
from django.utils import timezone

from estimates.extents import extent_of
from estimates.figure import SeasonFigure, figure_of
from reports.bulletin import reaches
from reports.bulletin.fry import Fry, fry_blocks, fry_of
from reports.bulletin.spawning import Spawning, spawning_blocks
from reports.bulletin.to_date import ToDate, check_as_of
from reports.document import Block, Document, Heading, Section, Table, Text, day
from reports.sections.timing import timing_blocks, title_of
from surveys.models import Reach, Season
from surveys.review import count_held
from surveys.sheets.problems import counted
from surveys.templatetags.formats import figure, percent

_GLANCE = "The season so far"


class _Counts(NamedTuple):
    """What follows from the records alone."""

    day: date | None
    glance: list[Block]
    sections: list[Section]


def bulletin(season: Season, as_of: date | None = None) -> Document:
    """Its estimate is the one that the season's reader may see. Raises InputError for a wrong date."""
    if as_of:
        check_as_of(season, as_of)
    counts, caution = _kept(season, as_of), " ".join(_caution(season))
    opening = [
        *counts.glance,
        *_estimate(figure_of(season), as_of),
        *([Text(caution)] if caution else []),
    ]
    details = [
        "Final" if season.is_locked else "Provisional",
        *([f"To {day(counts.day)}"] if counts.day else []),
        season.stream.program.name,
        f"Made on {day(timezone.localdate())}",
        *["Simulated data"] * season.is_simulated,
    ]
    sections = [Section("glance", _GLANCE, opening), *counts.sections]
    return Document(f"{season}: weekly bulletin", details, sections, is_brief=True)


def _kept(season: Season, as_of: date | None) -> _Counts:
    """Other seasons lend their reaches, counts and temperatures, so a change to any is a change."""
    seasons = list(season.stream.seasons.values_list("pk", "revision", "version"))
    state = repr((season.pk, season.units, as_of, seasons, Reach.history.aggregate(Max("pk"))))
    key = f"bulletin:{hashlib.sha256(state.encode()).hexdigest()}"
    counts: _Counts | None = cache.get(key)
    if counts is None:
        cache.set(key, counts := _counts(ToDate(season, as_of)), 3600)
    return counts


def _counts(so_far: ToDate) -> _Counts:
    spawning, fry, timing = Spawning.of(so_far), fry_of(so_far), so_far.timing
    sections = [
        Section("spawning", "Spawning", [*spawning_blocks(spawning), *fry_blocks(fry)]),
        *([Section("timing", title_of(timing), list(timing_blocks(timing)))] if timing else []),
        Section("carcasses", reaches.CARCASS_TITLE, list(reaches.carcasses_by_reach(so_far))),
        Section("redds", reaches.REDD_TITLE, list(reaches.redds_by_reach(so_far))),
    ]
    glance = list(_glance(so_far, spawning, fry))
    return _Counts(so_far.day, glance, [section for section in sections if section.blocks])


def _glance(so_far: ToDate, spawning: Spawning, fry: Fry | None) -> Iterator[Block]:
    cells = {
        Heading("Carcasses"): so_far.fish["fish"].sum() or None,
        Heading("Female carcasses"): spawning.females or None,
        Heading("Pre-spawn mortality", "%1"): spawning.mortality,
        Heading("Aerial redds"): spawning.aerial_redds,
        Heading("Minimum redds", "1"): spawning.minimum_redds,
        Heading("Fry emerged", "%0"): fry and fry.share,
    }
    table = Table(_GLANCE, list(cells), [list(cells.values())]).without_empty_columns()
    if len(table.headings) > 1:
        yield table
    if spawning.females and spawning.unsexed:
        yield Text(
            f"Sex was not recorded for {figure(spawning.unsexed)} of the carcasses, so the number "
            "of females is a minimum."
        )
    if so_far.timing is None:
        yield Text("The season has no records of single carcasses, chops, redds or live fish yet.")
    elif so_far.as_of and not so_far.timing.day:
        yield Text(
            "Carcasses with no date are all counted, even if they were found after this day."
        )


def _estimate(found: SeasonFigure, as_of: date | None) -> Iterator[Text]:
    if (run := found.run) is None:
        return
    words = [f"The season's estimate is {figure(run.estimate)} fish."]
    if run.lower is not None:
        words.append(
            f"Its {percent(run.level)} interval, the range that sampling error allows, is "
            f"{figure(run.lower)} to {figure(run.upper)}."
        )
    if not (extent := extent_of(run)).is_whole:
        words.append(f"It is not of the whole river, but of “{extent}”.")
    if found.approval and found.is_approved:
        words.append(f"The estimate is approved as {found.approval.status}.")
    else:
        words.append("The estimate has not been approved.")
    if not run.season.is_locked:
        words.append("It covers only the surveys so far.")
    if run.is_out_of_date:
        words.append("The records have changed since it was made.")
    if as_of:
        words.append("It is not cut off at this bulletin's day.")
    yield Text(" ".join(words))


def _caution(season: Season) -> Iterator[str]:
    if not season.is_locked:
        yield "This bulletin is provisional. Its figures may change as records come in and are proofed."
    if held := count_held(season):
        yield f"It leaves out {counted(held, 'row')} held for review."
