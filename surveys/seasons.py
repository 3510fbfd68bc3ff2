"""Setting up streams, seasons, reaches and periods."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise

from django.db import transaction
from django.db.models import Max, ProtectedError
from django.db.models.base import ModelState
from django.utils.text import slugify

from surveys.changes.writing import conflict, save, sign, writing
from surveys.models import (
    Program,
    Reach,
    ReachUse,
    Run,
    Season,
    Species,
    Status,
    Stream,
    SurveyPeriod,
    User,
)
from surveys.sheets.problems import refusal
from surveys.sheets.species import LENGTHS

ABANDONED = "Its files were never imported."
_PROTOCOL = (
    "length_unit",
    "shortest_mm",
    "longest_mm",
    "collects_heads",
    "hatch_degree_days",
    "emergence_degree_days",
    "temperature_station",
    "flow_station",
)
_SLUG = re.compile(
    r"(?P<stream>[a-z0-9-]+?)(-(?P<species>coho|steelhead|chum|pink|sockeye))?"
    r"-(?P<run>late-fall|fall|winter|spring|summer)-(?P<year>\d{4})"
)


def stream_slug(name: str) -> str:
    return re.sub(r"-river$", "", slugify(name))[:90] or "stream"


@transaction.atomic
def start_season(
    program: Program,
    stream: str,
    run: str,
    year: int,
    user: User | None = None,
    species: str = Species.CHINOOK,
    slug: str = "",
) -> Season:
    """A new season, with its stream if that is new too, and the stream's last reaches and protocol."""
    river, _ = Stream.objects.get_or_create(
        program=program, slug=stream_slug(stream), defaults={"name": stream}
    )
    twin = river.seasons.filter(species=species, run=run, year=year).first()
    if twin and not remove_draft(twin, user):
        raise refusal(
            "season-exists", f"That season exists already, as {twin.slug}.", column="year"
        )
    last = river.seasons.filter(species=species, run=run).first()
    protocol = {name: getattr(last, name) for name in _PROTOCOL} if last else {}
    # Seasons of any species once began with Chinook's lengths, so those are nobody's choice.
    if not last or (last.shortest_mm, last.longest_mm) == LENGTHS[Species.CHINOOK][:2]:
        usual = LENGTHS[species]
        protocol |= {"shortest_mm": usual.shortest, "longest_mm": usual.longest}
    season = Season(stream=river, species=species, run=run, year=year, **protocol)
    season.slug = slug or _free_slug(season)
    save(season, user)
    for row in (*last.reach_uses.all(), *last.cutoffs.all()) if last else ():
        vars(row).update(id=None, season_id=season.pk, version=1, _state=ModelState())
        save(row, user)
    return season


@transaction.atomic
def remove_draft(season: Season, user: User | None) -> bool:
    """Whether it was a draft that nobody had put to use. Its previews go with it."""
    drafts = Season.objects.filter(pk=season.pk, is_draft=True)
    if not drafts.select_for_update().order_by():
        return False
    if season.upload_set.filter(status=Status.RUNNING).exists():
        raise conflict("not-a-preview", "The season's files are being read. Try again in a moment.")
    try:
        with transaction.atomic():
            season.upload_set.filter(imported_at=None).delete()
            for row in (*season.reach_uses.all(), *season.cutoffs.all(), drafts.get()):
                sign(row, user, ABANDONED).delete()
    except ProtectedError:
        drafts.update(is_draft=False)
        return False
    return True


def _free_slug(season: Season) -> str:
    """Like sacramento-fall-2003. It never changes afterwards."""
    species = [] if season.species == Species.CHINOOK else [season.species]
    slug = base = "-".join([season.stream.slug, *species, season.run, str(season.year)])
    copies = 1
    while Season.objects.filter(slug=slug).exists():  # another program surveys the same stream
        slug = f"{base}-{(copies := copies + 1)}"
    return slug


def make_season(program: Program, slug: str) -> Season:
    """The season that a slug describes, with its stream if that is new too."""
    parts = _SLUG.fullmatch(slug)
    if not parts or not 1850 <= int(parts["year"]) <= 2200 or len(parts["stream"]) > 80:
        raise refusal(
            "bad-slug",
            f"Name a season like sacramento-fall-2003. The runs are: {', '.join(Run.values)}.",
        )
    name = parts["stream"].replace("-", " ").title()
    species = parts["species"] or Species.CHINOOK
    return start_season(program, name, parts["run"], int(parts["year"]), species=species, slug=slug)


def reaches_of(season: Season, use: str = ReachUse.CARCASSES) -> list[Reach]:
    return list(Reach.objects.filter(uses__season=season, uses__use=use))


def add_periods(season: Season, start: date, count: int, days: int, user: User | None) -> None:
    """Periods end to end from `start`, numbered on from the last."""
    with writing(season):
        last = season.periods.aggregate(last=Max("number"))["last"] or 0
        if last + count > 366:
            raise refusal("too-many-periods", "A season has at most 366 periods.")
        starts = [start + timedelta(days=days * index) for index in range(count)]
        periods = [
            SurveyPeriod(
                season=season,
                number=number,
                start_date=day,
                end_date=day + timedelta(days=days - 1),
            )
            for number, day in enumerate(starts, last + 1)
        ]
        check_period_order([*season.periods.all(), *periods])
        for period in periods:
            save(period, user)
        Season.objects.filter(pk=season.pk).update(is_draft=False)


def check_period_order(periods: Iterable[SurveyPeriod]) -> None:
    dated = sorted((p.number, p.start_date) for p in periods if p.start_date)
    for (earlier, first), (later, second) in pairwise(dated):
        if second <= first:
            message = (
                f"Period {later} starts on {second}, which is not after period {earlier} ({first})."
            )
            raise refusal("periods-out-of-order", message, column="period")
