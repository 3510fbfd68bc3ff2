"""Name the rows that 0.1.0 overwrote unasked. It took a boat that measured alike for a correction.

The file's own rows are stored as they are read today, so reading it again shows no difference.
"""

from typing import Any

from surveys.intake.plan.types import ASK, Plan
from surveys.models import Upload
from surveys.sheets.problems import Problem, counted

OVERWROTE = "overwrote-unasked"


def overwritten_by(upload: Upload, plan: Plan[Any]) -> list[Problem]:
    is_old = "account" not in upload.report
    if not (is_old and upload.report.get("changed") and upload.options.get("overlap", ASK) == ASK):
        return []
    corrected_by = plan.past.corrected_by
    untagged = [
        record
        for record in plan.stored
        if upload.pk in corrected_by.get(record.uuid, ()) and not plan.kind.name_of(record)
    ]
    if not untagged:
        return []
    message = (
        f"This file was taken, unasked, for a correction of {counted(len(untagged), 'stored row')} "
        f"with no tag or ID, such as: {plan.kind.describe_record(untagged[0])}. If it is another "
        f"crew's work, undo upload {upload.pk}, and upload the file again."
    )
    return [Problem(OVERWROTE, message)]
