from typing import Any

from django.core.management import CommandError, CommandParser
from django.db.models import QuerySet

from estimates import recomputing, runs
from estimates.differences import Figure, Outcome, Verdict, verdict_on
from estimates.models import EstimateRun
from surveys.database import prepare_database
from surveys.management import base
from surveys.models import Season, Status


class Command(base.Command):
    help = (
        "Queue a fresh estimate of each of a year's seasons, or check the approved figures. "
        "Approved figures do not change."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--year", type=int, help="needed, except with --approved")
        parser.add_argument("--program", metavar="SLUG", help="default: every program")
        parser.add_argument(
            "--approved",
            action="store_true",
            help="work each approved estimate out again from its own input, and say what differs",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if options["year"] is None and not options["approved"]:
            raise CommandError("Give --year, --approved, or both.")
        prepare_database()
        seasons = _chosen_seasons(options["year"], options["program"])
        if options["approved"]:
            self._check_approved(seasons)
        else:
            self._estimate_afresh(seasons)

    def _estimate_afresh(self, seasons: QuerySet[Season]) -> None:
        for season in seasons:
            runs.refresh_estimate(season, batch=True, estimate=None)
        queued = seasons.filter(estimaterun__status__in=[Status.QUEUED, Status.RUNNING]).distinct()
        self.stdout.write(f"{queued.count()} of {len(seasons)} seasons are with the workers.")

    def _check_approved(self, seasons: QuerySet[Season]) -> None:
        approved = recomputing.approved_runs(seasons)
        if not approved:
            self.stdout.write("No figure is approved yet.")
        if doubtful := [run.season.slug for run in approved if not self._is_accounted_for(run)]:
            raise CommandError(f"These figures are not accounted for: {', '.join(doubtful)}.")

    def _is_accounted_for(self, run: EstimateRun) -> bool:
        job = recomputing.do_now(run)
        verdict = None if job.error else verdict_on(run)
        said = _in_words(verdict) if verdict else f"Not recomputed. {job.error}"
        self.stdout.write(f"{run.season.slug}, estimate {run.pk}: {said}")
        return verdict is not None and verdict.outcome != Outcome.UNEXPLAINED


def _chosen_seasons(year: int | None, program: str | None) -> QuerySet[Season]:
    seasons = Season.objects.all()
    if program:
        seasons = seasons.filter(stream__program=base.find_program(program))
    if year is not None and not (seasons := seasons.filter(year=year)):
        raise CommandError(f"There are no seasons in {year}.")
    return seasons


def _in_words(verdict: Verdict) -> str:
    then = _fish(verdict.then, verdict.places)
    if verdict.outcome == Outcome.SAME:
        return f"{then}, as before."
    now = f"{_fish(verdict.now, verdict.places)}." if verdict.now else f"none. {verdict.refusal}"
    lines = [f"approved as {then}, and this version gives {now}"]
    lines += [f"  Corrected in {each.version}: {each.description}" for each in verdict.corrections]
    if verdict.outcome == Outcome.UNEXPLAINED:
        extent = "all of " if verdict.corrections else ""
        lines.append(f"  No listed correction explains {extent}this difference.")
    return "\n".join(lines)


def _fish(figure: Figure, places: int) -> str:
    limits = "" if figure.lower is None else f" ({figure.lower:,.0f} to {figure.upper:,.0f})"
    return f"{figure.estimate:,.{places}f} fish{limits}"
