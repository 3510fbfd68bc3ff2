"""Make a season's report into a file, as a job."""

import hashlib
import json
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from reports import fonts, formats
from reports.document import Document
from reports.models import ReportFile
from surveys import jobs
from surveys.models import Season, Status, User

_KEPT = timedelta(days=7)


def file_name(season: Season, document: Document, kind: str) -> str:
    parts = (season.slug, document.details[0].lower(), document.edition)
    return f"{'-'.join(filter(None, parts))}.{kind}"


@transaction.atomic
def request_file(
    season: Season, document: Document, kind: str, is_approved: bool, user: User
) -> ReportFile:
    """The same document is made only once."""
    content = document.to_dict()
    # A file that lacked a font is made again once the font is installed.
    made_from = json.dumps(content, sort_keys=True) + fonts.cover(document).missing
    digest = hashlib.sha256(made_from.encode(errors="replace")).hexdigest()
    files = ReportFile.objects.filter(season=season).defer("document", "content")
    if made := files.filter(digest=digest, format=kind).exclude(status=Status.FAILED).first():
        return made
    files.filter(finished_at__lt=timezone.now() - _KEPT).delete()
    file = ReportFile.objects.create(
        season=season,
        created_by=user,
        digest=digest,
        format=kind,
        name=file_name(season, document, kind),
        is_approved=is_approved,
        document=content,
    )
    jobs.enqueue(file)
    return file


def perform(file: ReportFile, progress: jobs.Progress) -> None:
    jobs.finish(
        file, content=formats.render(Document.from_dict(file.document), file.format, progress)
    )
