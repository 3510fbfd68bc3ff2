"""When a gauge is fetched, and the job that does it."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.utils import timezone

from surveys import jobs
from surveys.changes.writing import conflict, holding, writing
from surveys.gauges.services import Fetched, Wanted, fetch
from surveys.gauges.stations import station_of
from surveys.gauges.storing import Stored, store
from surveys.ledgers.checking import GRACE
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Gauged, GaugeFetch, Program, Season, Status, StreamGauge, User
from surveys.sheets.dates import in_words
from surveys.sheets.gauges.quantities import FLOW, TEMPERATURE
from surveys.sheets.problems import InputError, counted

_QUANTITIES = {Gauged.FLOW: FLOW, Gauged.TEMPERATURE: TEMPERATURE}
_PENDING = (Status.QUEUED, Status.RUNNING)
# The wait after a fetch that worked, and after one that failed.
_WAITS_IN_SEASON = {Status.DONE: timedelta(hours=12), Status.FAILED: timedelta(hours=1)}
_WAITS_AFTERWARDS = {Status.DONE: timedelta(days=30), Status.FAILED: timedelta(days=7)}


def why_not(season: Season) -> str:
    """Why nothing is fetched for this season, or blank."""
    if not Program.objects.filter(streams=season.stream_id, fetches_gauges=True).exists():
        return "Fetching is off until an admin turns it on for the program."
    if season.is_locked:
        return "The season is final, so nothing is fetched into it."
    if season.is_simulated:
        return "The season is simulated, so no real readings are fetched into it."
    return "" if season.days[0] < timezone.localdate() else "The season has not begun."


def fetch_now(season: Season, user: User) -> None:
    if reason := why_not(season):
        raise conflict("not-fetched", reason)
    if not (gauges := list(season.stream.gauges.all())):
        raise conflict("no-gauge", "Name the stream's gauge first.")
    for gauge in gauges:
        _queue(season, gauge, user)


def queue_due() -> None:
    """One at a time, so that a service that is down never holds up uploads and estimates for long."""
    if GaugeFetch.objects.filter(status__in=_PENDING).exists():
        return
    if due := next(_due(), None):
        _queue(*due, None)


def _due() -> Iterator[tuple[Season, StreamGauge]]:
    """The latest seasons come first."""
    gauges = StreamGauge.objects.filter(stream__program__fetches_gauges=True)
    seasons = Season.objects.filter(
        stream__in=gauges.values("stream"), is_locked=False, is_simulated=False, is_draft=False
    )
    fetches = GaugeFetch.objects.filter(season__in=seasons).defer("warnings").order_by("pk")
    latest = {(each.season_id, each.gauge_id): each for each in fetches}
    for season in seasons.order_by("-year").prefetch_related("stream__gauges"):
        for gauge in season.stream.gauges.all():
            if _is_due(season, latest.get((season.pk, gauge.pk))):
                yield season, gauge


def _is_due(season: Season, latest: GaugeFetch | None) -> bool:
    (first, last), today = season.days, timezone.localdate()
    if today <= first:
        return False
    if latest is None or latest.finished_at is None:
        return latest is None
    waits = _WAITS_IN_SEASON if today <= last + GRACE else _WAITS_AFTERWARDS
    return timezone.now() >= latest.finished_at + waits[Status(latest.status)]


def _queue(season: Season, gauge: StreamGauge, user: User | None) -> None:
    """The last fetch stays on record, and so does the last that worked."""
    with holding(season):
        fetches = GaugeFetch.objects.filter(season=season, gauge=gauge)
        if fetches.filter(status__in=_PENDING).exists():
            return
        kept = (fetches.first(), fetches.filter(status=Status.DONE).first())
        fetches.exclude(pk__in=[each.pk for each in kept if each]).delete()
        jobs.enqueue(GaugeFetch.objects.create(season=season, gauge=gauge, created_by=user))


def perform(job: GaugeFetch, progress: jobs.Progress) -> None:
    season, gauge = job.season, job.gauge
    if reason := why_not(season):
        raise jobs.JobError(reason)
    ledger = LEDGERS[gauge.kind]
    first, last = season.days
    # Today's mean is not known until the day is over.
    last = min(last + timedelta(ledger.days_beyond(season)), _yesterday())
    try:
        station = station_of(gauge.station, gauge.series)
        wanted = Wanted(station, _QUANTITIES[Gauged(gauge.kind)], first, last)
        progress(0.1, f"Asking {station.service.label}")
        fetched = fetch(wanted)
        with writing(season):
            outcome = _outcome(fetched, store(ledger, season, wanted, fetched))
            jobs.finish(job, outcome=outcome, warnings=fetched.warnings)
    except InputError as error:
        raise jobs.JobError(error.problems[0].message[:1000]) from None


def _yesterday() -> date:
    return timezone.localdate() - timedelta(days=1)


def _outcome(fetched: Fetched, stored: Stored) -> str:
    changes = {
        "new": stored.added,
        "revised": stored.revised,
        "withdrawn": stored.withdrawn,
        "left as a person had them": stored.left_alone,
    }
    told = ", ".join(f"{days:,} {what}" for what, days in changes.items() if days) or "no change"
    return f"{counted(len(fetched.means), 'day')}, up to {in_words(max(fetched.means))}: {told}."
