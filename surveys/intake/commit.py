"""Stage 6: carry out a plan. The caller holds the season's lock, and so a transaction."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Generic, TypeVar

from django.db.models import Max, Model

from surveys.changes.journal import Journal
from surveys.changes.writing import insert_in_bulk, log_in_bulk, mark_changed
from surveys.intake.kind import R
from surveys.intake.plan.types import Plan
from surveys.intake.positions import flag_positions
from surveys.models.base import Record
from surveys.sheets.problems import InputError

T = TypeVar("T")
Fields = dict[str, Any]  # a model's fields, by attribute name
_BATCH = 2000


def commit(
    plan: Plan[R], journal: Journal, progress: Callable[[float], None] = lambda share: None
) -> None:
    if plan.errors:
        raise InputError(*plan.errors)
    plan.placement.save(journal)
    store = plan.kind.store(plan, journal)
    store.progress = progress
    for old in plan.removed:
        journal.delete(store.row_of(old))
    prepared = store.prepare()
    store.amend_all()
    store.add_all()
    journal.shares += plan.shares.items()
    if prepared or plan.added or plan.changed or plan.removed:
        store.finish()
        flag_positions(plan, journal)
        upload = journal.upload
        estimate = upload.options.get("estimate") if upload else None
        mark_changed(plan.season, upload is not None, estimate)


class Store(Generic[R]):
    """Turns one plan's records into database rows."""

    def __init__(self, plan: Plan[R], journal: Journal) -> None:
        self.plan, self.season, self.journal = plan, plan.season, journal
        self.progress: Callable[[float], None] = lambda share: None
        self._made, self.to_make = 0, len(plan.added)

    def row_of(self, stored: R) -> Record:
        raise NotImplementedError

    def model_of(self, record: R) -> type[Record]:
        raise NotImplementedError

    def fields_of(self, record: R) -> Fields:
        raise NotImplementedError

    def prepare(self) -> bool:
        """Make the rows that the records will point at. Whether that changed anything."""
        return False

    def finish(self) -> None:
        """Drop what no record points at any more, and bring the review queue into step."""

    def amend_all(self) -> None:
        for old, new in self.plan.changed:
            self.amend(self.row_of(old), new)

    def amend(self, row: Record, new: R) -> None:
        fields = self.fields_of(new)
        if digest := self.plan.matches.digests.get(new):  # an edit by hand keeps the old one
            fields["digest"] = digest
        vars(row).update(fields)
        self.journal.save(row)

    def add_all(self) -> None:
        upload, digests_of = self.journal.upload, self.plan.kind.digests_of
        owners = {"season_id": self.season.pk, "upload_id": upload and upload.pk}
        by_model: dict[type[Record], list[R]] = {}
        for record in self.plan.added:
            by_model.setdefault(self.model_of(record), []).append(record)
        for model, records in by_model.items():
            rows = (
                {**self.fields_of(each), **owners, "uuid": each.uuid, "digest": digests_of(each)[0]}
                for each in records
            )
            self.create(model, rows)

    def create(self, model: type[Model], rows: Iterable[Fields]) -> list[int]:
        """The new rows' keys, in order. Under the season's lock, they are its highest."""
        table = model._default_manager
        last = table.aggregate(last=Max("pk"))["last"] or 0
        for batch in batches(rows):
            insert_in_bulk(model, batch)
            self._made += len(batch)
            self.progress(self._made / self.to_make)
        made = table.filter(season=self.season, pk__gt=last)
        log_in_bulk(made, "+", self.journal.user, self.journal.reason)
        return list(made.order_by("pk").values_list("pk", flat=True))


def batches(items: Iterable[T]) -> Iterator[list[T]]:
    source = iter(items)
    while batch := list(islice(source, _BATCH)):
        yield batch
