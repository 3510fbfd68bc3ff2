"""The same file again adds nothing, and does not take back corrections made since."""

from dataclasses import replace

from surveys.imports.base import Importer
from surveys.imports.report import as_unchanged, rows_in
from surveys.intake.plan.types import ADD, CORRECT, REPLACE
from surveys.models import Upload
from surveys.models.own_fields import own_columns_of
from surveys.sheets.account import ColumnFate, Fate, RowGroup, Use
from surveys.sheets.columns import BEST_PROFILE, Reading
from surveys.sheets.problems import Problem
from surveys.sheets.values import simplified


def report_repeat(importer: Importer) -> bool:
    """Whether the file stands imported. If so, the report says that, and it is not read again."""
    if not importer.skips_repeats or (earlier := _same_file(importer.upload)) is None:
        return False
    report = importer.report
    if account := earlier.report.get("account"):
        report.rows = as_unchanged(
            RowGroup(Fate(g["fate"]), g["reason"], tuple(rows_in(g)), g["file"])
            for g in account["rows"]
        )
        report.columns = [
            ColumnFate(**each | {"use": Use(each["use"])}) for each in account["columns"]
        ]
    else:
        importer.account_for_repeat()
    counts = (earlier.report[name] for name in ("added", "changed", "unchanged"))
    report.unchanged = report.count(Fate.UNCHANGED) if importer.layout else sum(counts)
    report.effect, report.builds_on = importer.unchanged_total(), {earlier.pk}
    message = f"This is the same as “{earlier.name}”, which is imported already."
    remedy = " To see whether it would be read differently now, check that upload again." * (
        not account
    )
    report.warnings.append(Problem("same-file", message + remedy))
    return True


def _same_file(upload: Upload) -> Upload | None:
    options = upload.options
    if (
        options.get("overlap") in (CORRECT, REPLACE)
        or options.get("replaces")
        or options.get("rereads")
        or options.get("fills")
    ):
        return None
    digests = set(upload.files.values_list("role", "sha256"))
    imported = upload.season.upload_set.filter(
        kind=upload.kind,
        imported_at__isnull=False,
        undone_at=None,
        files__sha256__in=[digest for _, digest in digests],
    )
    alike = [
        e for e in imported.order_by("pk") if set(e.files.values_list("role", "sha256")) == digests
    ]
    if any(earlier.held_rows.exists() for earlier in alike):
        return None  # what kept its rows out may have been put right
    whole = (earlier for earlier in alike if not _lacks_a_kept_column(earlier))
    return next((earlier for earlier in whole if _is_sent_again(upload, earlier)), None)


def _answers_of(upload: Upload) -> Reading:
    reading = Reading(**upload.reading).over(Reading())
    return replace(reading, profile="") if reading.profile == BEST_PROFILE else reading


def _is_sent_again(upload: Upload, earlier: Upload) -> bool:
    """Another name, and the word that it is further work, make it a second crew's twin sheet."""
    now, then = (_answers_of(each) for each in (upload, earlier))
    is_read_alike = now == then or (
        now == Reading() and not (then.only or then.values or then.tables)
    )
    is_twin = upload.options.get("overlap") == ADD and upload.name != earlier.name
    return is_read_alike and not then.sheet and not is_twin


def _lacks_a_kept_column(earlier: Upload) -> bool:
    """Whether an import passed over a column that the program has since made a field for."""
    columns = own_columns_of(earlier.season, earlier.kind)
    if not (account := earlier.report.get("account")):
        return bool(columns)
    ignored = {simplified(c["header"]) for c in account["columns"] if c["use"] == Use.IGNORED}
    return any(ignored.intersection(column.aliases.split()) for column in columns)
