"""What a kind of flat record must say about itself."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property
from typing import Any, ClassVar, TypeAlias
from uuid import UUID

from django.db import models
from django.db.models import QuerySet

from surveys.access import ENTER, Roles
from surveys.changes.audit import edited_away, makers
from surveys.changes.journal import Journal
from surveys.changes.writing import delete_in_bulk
from surveys.intake.kind import Identity, Kind, RowReader, Spot
from surveys.intake.kind import Values as Values
from surveys.intake.plan.types import Plan
from surveys.intake.tables import open_table
from surveys.ledgers import checking, shares, sheet_rows
from surveys.ledgers.lines import Line as Line
from surveys.ledgers.store import LineStore, settle
from surveys.models import Season, Upload
from surveys.models.base import LedgerRow
from surveys.models.own_fields import own_fields_of
from surveys.own_filters import exported
from surveys.sheets import belonging, digests
from surveys.sheets.columns import Column, Layout, Reading
from surveys.sheets.given import read_given
from surveys.sheets.own_columns import heading_of, is_own
from surveys.sheets.own_values import from_json
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import tag_key
from surveys.sheets.writing import cell, to_csv
from surveys.units import Units

Finding: TypeAlias = tuple[str, str, str]  # code, subject and message
_WHO = ("observer", "counter", "reader", "station")
_UNITS = ("(m)", "(cfs)", "(°C)")
_SITES = ("counter", "place", "station")


class Ledger(Kind[Line]):
    """A subclass declares the attributes, and overrides any of the hooks that follow them."""

    label: ClassVar[str]
    group: ClassVar[str]  # the heading that it stands under
    intro: ClassVar[str]
    model: ClassVar[type[LedgerRow]]
    columns: ClassVar[tuple[Column, ...]]  # those that are stored
    sheet_columns: ClassVar[tuple[Column, ...]] = ()  # other forms, which `tidy` converts
    needs: ClassVar[tuple[str, ...]]  # in every row, once it is tidied
    required: ClassVar[tuple[tuple[str, ...], ...]] = ()  # of a sheet, if not simply `needs`
    key: ClassVar[tuple[str, ...]]  # rows that agree in these are about the same thing
    unique: ClassVar[bool] = True  # whether there is only one row for a key
    total_of: ClassVar[str] = ""  # the column that counts. If `unique`, a sheet's rows are added up
    paths: ClassVar[Mapping[str, str]] = {}  # of columns that are not the model's own fields
    reach_use: ClassVar[str] = ""
    roles: ClassVar[Roles] = ENTER
    checks: ClassVar[tuple[str, ...]] = ()  # its findings' codes, from surveys.checks
    total_label = "Rows"
    nothing_found = "not surveyed"  # why a row that finds nothing is left out

    def prepare(self, values: Values, stated: Collection[str], file: str) -> Values | None:
        """A sheet's row, in the light of which columns it has. Raises InputError or LeftOut."""
        return values

    def tidy(self, values: Values) -> list[Values]:
        """One row's values as the rows to store. Raises InputError."""
        return [values]

    def is_unsurveyed(self, values: Values) -> bool:
        """Such a row is not stored, but may take back one that is."""
        return False

    def findings(self, season: Season) -> Iterator[Finding]:
        """Doubts for the review queue."""
        return iter(())

    def open(self, content: bytes, reading: Reading) -> Sheet:
        """The ledger's sheet on its own, with no season to go by."""
        return open_table(self, content, reading)

    def model_fields(self, values: Values, season: Season, journal: Journal) -> Values:
        """The model's fields for a row, whose reach has been found."""
        return values

    def clear_up(self, season: Season, journal: Journal) -> None:
        """Remove what `model_fields` made, where no row uses it any more."""

    # Columns.

    @cached_property
    def layout(self) -> Layout:
        required = self.required or tuple((name,) for name in self.needs)
        own = (*self.columns, *self.sheet_columns)
        unlisted = set(self.belongs_by) - {column.name for column in own}
        return Layout((*own, *(c for c in belonging.COLUMNS if c.name in unlisted)), required)

    @cached_property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @cached_property
    def blanks(self) -> Values:
        """What each column holds when nothing is recorded."""
        return {
            name: field.get_default()
            if field.has_default() or field.empty_strings_allowed
            else None
            for name in self.names
            for field in [self.field(name)]
        }

    def path(self, name: str) -> str:
        return "reach__code" if name == "reach" and self.reach_use else self.paths.get(name, name)

    def codes_in_other_units(self, units: Units) -> set[str]:
        """Choices that a form does not offer to a program with these units."""
        return set()

    def field(self, name: str) -> "models.Field[Any, Any]":
        found: Any = None
        for part in self.path(name).split("__"):
            found = (found.related_model if found else self.model)._meta.get_field(part)
        assert isinstance(found, models.Field)
        return found

    def rows(self, season: Season) -> QuerySet[Any]:
        order = (self.path(name) for name in self.key)
        return self.model._default_manager.filter(season=season).order_by(*order, "pk")

    def lines(self, rows: QuerySet[Any]) -> Iterator[Line]:
        state = ("uuid", "pk", "upload_id", "digest", "version", "own_values")
        for row in rows.values_list(*state, *map(self.path, self.names)).iterator(5000):
            values = dict(zip(self.names, row[len(state) :], strict=True))
            if self.reach_use:
                values["reach"] = values["reach"] or ""
            uuid, pk, upload, digest, version, own = row[: len(state)]
            yield Line(values, None, uuid, pk, upload, digest, version, own=from_json(own))

    def values(self, season: Season) -> list[Values]:
        return [line.values for line in self.lines(self.rows(season))]

    def to_sheet(self, season: Season, rows: QuerySet[Any] | None = None) -> str:
        """It imports again unchanged. `rows` are the season's, unless some are chosen."""
        own = self.own_columns_in(season)
        header = [*self.names, *(heading_of(column, self.layout) for column in own)]
        lines = self.lines(self.rows(season) if rows is None else rows)
        cells = ([*line.values.values(), *line.own.shown(own).values()] for line in lines)
        return to_csv([header, *cells])

    def own_columns_in(self, season: Season) -> list[Column]:
        return exported(own_fields_of(season, self.kind), self.rows(season))

    def complete(self, given: Values) -> list[Values]:
        """Tidy a row, and fill in its blanks. Raises InputError."""
        rows = self.tidy(given)
        for row in rows:
            if missing := [name for name in self.needs if row.get(name) in (None, "")]:
                raise InputError(
                    *(
                        Problem(
                            "missing-value", f"Give the {self.title(name).lower()}.", None, name
                        )
                        for name in missing
                    )
                )
        return [{name: row.get(name, blank) for name, blank in self.blanks.items()} for row in rows]

    def read_row(self, fields: Mapping[str, object]) -> list[Values]:
        """Values by column name, from a form or a program, read as a sheet's cells would be."""
        values, problems = {}, []
        for name, value in fields.items():
            try:
                if name not in self.names:
                    raise ValueError("There is no such field.")
                if (parsed := read_given(self.layout.by_name[name], value)) is not None:
                    values[name] = parsed
            except ValueError as error:
                problems.append(Problem("bad-value", str(error), column=name))
        if problems:
            raise InputError(*problems)
        return self.complete(values)

    def title(self, name: str) -> str:
        return self.layout.by_name[name].label.split(" (")[0]

    def heading(self, name: str) -> str:
        """Its title, with its unit if it has one."""
        label = self.layout.by_name[name].label
        return label if label.endswith(_UNITS) else self.title(name)

    def shown(self, name: str, value: object, units: Units) -> object:
        """A column's value for a person: a code in words, and a measure in their unit."""
        words = dict(self.field(name).flatchoices)
        return str(words[value]) if value in words else units.shown(name, value)

    def is_export(self, sheet: Sheet) -> bool:
        own = {index for name, index in sheet.positions.items() if is_own(name)}
        header = [text for i, text in enumerate(sheet.header.cells) if i not in own]
        return header in (self.names, list(digests.FIRST_COLUMNS.get(self.kind, ())))

    def row_reader(self, sheet: Sheet, file: str) -> RowReader[Line]:
        return sheet_rows.RowReader(self, sheet, file)

    def stated(self, sheet: Sheet, records: list[Line]) -> dict[str, str]:
        """A column that `tidy` fills from others is stated too."""
        return {
            name: name
            for name, blank in self.blanks.items()
            if name in sheet.positions or any(line.values[name] != blank for line in records)
        } | {name: name for name in sheet.positions if is_own(name)}

    def combined(self, records: list[Line], sheet: Sheet) -> list[Line]:
        return sheet_rows.one_for_each_key(self, records, sheet) if self.unique else records

    # Identity.

    @cached_property
    def identity(self) -> Identity:  # type: ignore[override]
        when = ("date",) if "date" in self.key else ()
        return Identity(
            survey=(*when, *(name for name in self.key if name not in when)),
            when=when,
            who=next((name for name in _WHO if name in self.key), ""),
            site=next((name for name in _SITES if name in self.key), ""),
            name=self.key[-1] if self.unique and not self.total_of else "",
            one_a_survey=self.unique and bool(self.total_of),
        )

    def key_of(self, values: Values) -> Hashable:
        return tuple(tag_key(v) if isinstance(v := values[name], str) else v for name in self.key)

    def describe(self, values: Values) -> str:
        return ", ".join(cell(values[name]) for name in self.key if values[name] not in (None, ""))

    def values_of(self, record: Line) -> Values:
        return record.values

    def place_of(self, record: Line) -> tuple[Any, ...]:
        return tuple(map(record.values.__getitem__, self.identity.survey))

    def name_of(self, record: Line) -> Hashable:
        return self.key_of(record.values) if self.identity.name else None

    def unique_key(self, record: Line) -> Hashable:
        return self.key_of(record.values) if self.unique else None

    def amount_of(self, record: Line) -> float | None:
        return abs(record.values[self.total_of] or 0) if self.total_of else None

    def says_nothing_found(self, record: Line) -> bool:
        return self.is_unsurveyed(record.values)

    def rows_of(self, record: Line) -> Sequence[int]:
        return record.summed_rows or super().rows_of(record)

    def digests_of(self, record: Line) -> tuple[str, ...]:
        return digests.both(self.kind, record.values)

    def origin_of(self, record: Line) -> Line:
        return record

    def corrected(self, old: Line, new: Line, given: Values) -> Line:
        return Line(old.values | given, new.row, old.uuid, summed_rows=new.summed_rows, own=old.own)

    def take_totals_apart(self, plan: Plan[Line]) -> None:
        shares.take_apart(self, plan)

    def describe_record(self, record: Line) -> str:
        count = f" ({cell(record.values[self.total_of]) or 'no count'})" if self.total_of else ""
        return self.describe(record.values) + count

    def describe_changes(self, old: Line, new: Line) -> str:
        changes = (
            f"{self.title(name).lower()} {cell(was) or 'blank'} → {cell(new.values[name]) or 'blank'}"
            for name, was in old.values.items()
            if was != new.values[name]
        )
        return "; ".join((*changes, *new.own.changes_from(old.own)))

    def counted(self, records: Iterable[Line], season: Season) -> Iterator[tuple[Spot, float]]:
        for line in records:
            yield self.spot_of(line), (line.values[self.total_of] or 0) if self.total_of else 1

    def spot_of(self, line: Line) -> Spot:
        return Spot(None, line.values.get("date"), line.values.get(self._where, ""))

    @cached_property
    def _where(self) -> str:
        places = ("reach", "section", "counter", "place", "station")
        return next((name for name in places if name in self.names), "")

    # Checks and storage.

    def placement(self, season: Season, create: bool) -> checking.LinePlacement:
        return checking.LinePlacement(self, season, create)

    def check(self, plan: Plan[Line]) -> None:
        if self.identity.one_a_survey:
            shares.put_together(self, plan)
            checking.add_to_stored_totals(self, plan)

    def stored(self, season: Season) -> list[Line]:
        return list(self.lines(self.rows(season).order_by("pk")))

    def known_dates(self, season: Season) -> set[date]:
        if "date" not in self.names:
            return set()
        days = self.rows(season).order_by().values_list(self.path("date"), flat=True).distinct()
        return set(filter(None, days))

    def edited_by_hand(self, records: Sequence[Line]) -> dict[UUID | None, dict[str, set[Any]]]:
        edits = edited_away(self.model, (line.pk or 0 for line in records))
        return {line.uuid: edits.get(line.pk or 0, {}) for line in records}

    def removed_by_hand(self, season: Season) -> Iterable[tuple[UUID, int, str]]:
        gone = self.model.history.filter(season=season, history_type="-", upload__undone_at=None)
        return list(gone.exclude(upload=None).values_list("uuid", "upload_id", "digest"))

    def entered_by(self, records: Sequence[Line]) -> set[int | None]:
        return makers(self.model, (line.pk or 0 for line in records))

    def store(self, plan: Plan[Line], journal: Journal) -> LineStore:
        return LineStore(self, plan, journal)

    def take_back(self, upload: Upload, journal: Journal) -> None:
        delete_in_bulk(
            self.model._default_manager.filter(upload=upload), journal.user, journal.reason
        )
        settle(self, upload.season, journal)
