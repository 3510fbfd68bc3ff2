"""Examples go in the way that a user's data do."""

from collections.abc import Iterable, Mapping

from estimates import approvals, runs
from estimates.methods.options import Options
from estimates.methods.river.recipe import Recipe
from estimates.models import EstimateRun
from estimates.settings import RECIPE, RunSettings
from estimates.settings import SEED as SEED
from surveys import jobs, setup
from surveys.imports import uploads
from surveys.ledgers import saving
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Reach, Season
from surveys.sheets.escapemr import File
from surveys.sheets.problems import InputError, Problem, refusal


def import_file(season: Season, kind: str, name: str, content: bytes, /, **options: object) -> None:
    upload = uploads.receive(
        season, kind, {"sheet": File(name, content)}, None, options=options, confirmed=True
    )
    jobs.execute(upload)
    if not upload.imported_at:
        problems = [Problem(**problem) for problem in upload.report.get("errors", [])]
        raise InputError(*problems or [Problem("failed", upload.error)])


def add_rows(season: Season, kind: str, rows: Iterable[Mapping[str, object]]) -> None:
    saving.add(LEDGERS[kind], season, list(rows), None)


def add_reach(
    season: Season, uses: list[str], in_study_area: bool = True, **fields: object
) -> None:
    known = season.stream.reaches.filter(code=fields["code"], name=fields["name"]).first()
    setup.save_reach(
        season, known or Reach(stream=season.stream, **fields), uses, in_study_area, None
    )


def estimate(season: Season, recipe: Recipe | None = None) -> EstimateRun:
    """By the season's own recipe, or by this one."""
    settings = RunSettings(RECIPE, Options(seed=SEED), recipe=recipe.to_dict() if recipe else None)
    run = runs.start(season, settings, None, send=False)
    jobs.execute(run)
    if run.error:
        raise refusal("failed", f"{season}: {run.error}")
    return run


def approve(run: EstimateRun, status: str, extent: str = "") -> None:
    approvals.approve(run, status, None, extent=extent)
