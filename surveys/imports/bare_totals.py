"""The season's total under each answer to the question about rows that may be totals."""

from dataclasses import replace

from surveys.imports.importers import KINDS
from surveys.imports.report import Report, TotalsAnswer
from surveys.intake.rows.totals import BARE_TOTAL
from surveys.jobs import Progress
from surveys.models import Upload
from surveys.sheets.columns import BARE_TOTALS
from surveys.sheets.problems import InputError


def answers_about_totals(upload: Upload, report: Report, progress: Progress) -> list[TotalsAnswer]:
    if not any(problem.code == BARE_TOTAL for problem in report.all_errors):
        return []
    return [
        TotalsAnswer(answer, label, _total_under(answer, upload, progress))
        for answer, label in BARE_TOTALS.items()
    ]


def _total_under(answer: str, upload: Upload, progress: Progress) -> float | None:
    """An answer changes which rows there are, so the file is previewed again from the start."""
    trial = KINDS[upload.kind](upload, progress)
    trial.reading = replace(trial.reading, bare_totals=answer)
    try:
        trial.read()
        trial.plan()
    except InputError:
        return None
    report = trial.report
    return report.effect.after if report.effect and not report.all_errors else None
