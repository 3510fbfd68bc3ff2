"""Small helpers for tests that run in one process."""

from pathlib import Path

from django.apps import apps

from surveys import jobs
from surveys.imports import uploads
from surveys.models import Job, Status
from surveys.sheets.escapemr import File

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def run_jobs():
    """Do what a worker would. Tests with a real broker are in tests/processes."""
    for model in apps.get_models():
        if issubclass(model, Job):
            for job in model.objects.filter(status=Status.QUEUED).order_by("pk"):
                jobs.execute(job)


def upload(season, content, kind="carcasses", user=None, confirmed=True, reading=None, **options):
    """Upload one sheet, given as text or bytes."""
    file = File("sheet.csv", content.encode() if isinstance(content, str) else content)
    received = uploads.receive(
        season, kind, {"sheet": file}, user, reading=reading, options=options, confirmed=confirmed
    )
    jobs.execute(received)
    return received
