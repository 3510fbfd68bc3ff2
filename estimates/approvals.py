"""Approving an estimate shows it to crews and managers. A final one locks the season's data."""

from django.db.models import QuerySet
from django.dispatch import Signal

from estimates import choosing
from estimates.extents import unstated_extent
from estimates.models import Approval, EstimateRun, ExtentBasis, Standing
from surveys.access import ANALYSE, role_in
from surveys.changes.journal import Journal
from surveys.changes.writing import conflict, holding, writing
from surveys.extents import extent_name
from surveys.models import Season, Status, User
from surveys.rivers.reaches import take_up_river
from surveys.sheets.problems import refusal

approved = Signal()  # sent with the `approval`, under the season's lock


def current_approval(season: Season) -> Approval | None:
    return season.approvals.select_related("run", "approved_by").first()


def visible_runs(season: Season) -> QuerySet[EstimateRun]:
    """Biologists see every run. Crews and managers see only the approved one."""
    runs = season.estimaterun_set.all()
    return (
        runs
        if role_in(season) in ANALYSE
        else runs.filter(pk__in=season.approvals.values("run")[:1])
    )


def approve(
    run: EstimateRun,
    status: str,
    user: User | None,
    reason: str = "",
    replaces: int | None = None,
    extent: str = "",
) -> Approval:
    """`replaces` is the id of the approval that the user saw, 0 for none, or None not to check.

    `extent` is the whole river, or the name of a part. A blank leaves it to the data.
    """
    season = run.season
    with writing(season):
        current = current_approval(season)
        if replaces is not None and replaces != (current.pk if current else 0):
            raise conflict(
                "approved-meanwhile",
                "Someone approved a figure while you were looking. Check theirs first.",
            )
        if run.status != Status.DONE:
            raise conflict("not-finished", "Only a finished estimate can be approved.")
        if not run.is_whole_run:
            raise conflict("part-of-run", choosing.PART_OF_RUN)
        if status == Standing.FINAL and run.is_out_of_date:
            raise conflict(
                "out-of-date",
                "The records have changed since this estimate. Approve a fresh one as final.",
            )
        if run.is_comparison:
            _take_up(run)
        _lock(season, status == Standing.FINAL)
        stated = extent_name(extent)
        name, basis = (stated, ExtentBasis.STATED) if stated else unstated_extent(run)
        return _record(
            season=season,
            run=run,
            status=status,
            reason=reason,
            extent=name,
            extent_basis=basis,
            approved_by=user,
        )


def _take_up(comparison: EstimateRun) -> None:
    """To approve a comparison is to choose it, so new data will get its method too."""
    if not choosing.stands_as_it_is(comparison):
        raise conflict(
            "comparison",
            "This comparison has other steps than the season's. Use it for the season first.",
        )
    choosing.promote(comparison)


def reopen(season: Season, user: User | None, reason: str) -> Approval:
    if not reason.strip():
        raise refusal("missing-value", "Give a reason.", column="reason")
    with holding(season):
        current = current_approval(season)
        if current is None or not season.is_locked:
            raise conflict("not-final", "The season is not final, so it is open already.")
        _lock(season, False)
        if season.stream.lines.exists():  # they may have changed while it was final
            take_up_river(season, Journal(user, reason))
        return _record(
            season=season,
            run=current.run,
            status=Standing.PRELIMINARY,
            is_reopening=True,
            extent=current.extent,
            extent_basis=current.extent_basis,
            reason=reason,
            approved_by=user,
        )


def _record(**fields: object) -> Approval:
    approval = Approval.objects.create(**fields)
    approved.send(Approval, approval=approval)
    return approval


def _lock(season: Season, locked: bool) -> None:
    season.is_locked = locked
    Season.objects.filter(pk=season.pk).update(is_locked=locked)
