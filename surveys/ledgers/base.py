"""What a kind of flat record must say about itself."""

import hashlib
from collections.abc import Collection, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeAlias
from uuid import UUID

from django.db import models
from django.db.models import QuerySet

from surveys.access import ENTER, Roles
from surveys.changes.journal import Journal
from surveys.models import Reach, Season
from surveys.models.base import LedgerRow
from surveys.sheets.columns import Column, Layout, Reading
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import tag_key
from surveys.sheets.writing import cell, to_csv

Values: TypeAlias = dict[str, Any]
Finding: TypeAlias = tuple[str, str, str]  # code, subject and message


@dataclass(slots=True, eq=False)
class Line:
    """A row on its way in, or with `pk` a stored one."""

    values: Values
    row: int | None = None
    uuid: UUID | None = None
    pk: int | None = None
    upload_id: int | None = None
    digest: str = ""
    version: int = 0


class Ledger:
    kind: ClassVar[str]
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
    paths: ClassVar[Mapping[str, str]] = {}  # of columns that are not the model's own fields
    reach_use: ClassVar[str] = ""
    roles: ClassVar[Roles] = ENTER
    many_seasons: ClassVar[bool] = False  # whether its files often hold other years too
    checks: ClassVar[tuple[str, ...]] = ()  # its findings' codes, from surveys.checks

    def prepare(self, values: Values, stated: Collection[str], file: str) -> Values | None:
        """A sheet's row, in the light of which columns it has. None skips it. Raises InputError."""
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
        return Sheet(content, self.layout, reading)

    def model_fields(self, values: Values, season: Season, journal: Journal) -> Values:
        """The model's fields for a row, whose reach has been found."""
        return values

    def clear_up(self, season: Season, journal: Journal) -> None:
        """Remove what `model_fields` made, where no row uses it any more."""

    @cached_property
    def layout(self) -> Layout:
        required = self.required or tuple((name,) for name in self.needs)
        return Layout((*self.columns, *self.sheet_columns), required)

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
        state = ("uuid", "pk", "upload_id", "digest", "version")
        for row in rows.values_list(*state, *map(self.path, self.names)).iterator(5000):
            values = dict(zip(self.names, row[len(state) :], strict=True))
            if self.reach_use:
                values["reach"] = values["reach"] or ""
            yield Line(values, None, *row[: len(state)])

    def values(self, season: Season) -> list[Values]:
        return [line.values for line in self.lines(self.rows(season))]

    def to_sheet(self, season: Season) -> str:
        """It imports again unchanged."""
        return to_csv([self.names, *(values.values() for values in self.values(season))])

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
                if isinstance(value, dict | list):
                    raise ValueError("Give a single value.")
                column, text = (
                    self.layout.by_name[name],
                    "" if value is None else str(value).strip(),
                )
                if column.is_date and text and not text[:4].isdigit():
                    raise ValueError(f"“{text}” is not a date. Write it as 2025-10-14.")
                if (parsed := column.read(text, Reading())) is not None:
                    values[name] = parsed
            except ValueError as error:
                problems.append(Problem("bad-value", str(error), column=name))
        if problems:
            raise InputError(*problems)
        return self.complete(values)

    def title(self, name: str) -> str:
        return self.layout.by_name[name].label.split(" (")[0]

    def key_of(self, values: Values) -> Hashable:
        return tuple(tag_key(v) if isinstance(v := values[name], str) else v for name in self.key)

    def describe(self, values: Values) -> str:
        return ", ".join(cell(values[name]) for name in self.key if values[name] not in (None, ""))


def digest_of(values: Values) -> str:
    return hashlib.blake2b(repr(tuple(values.values())).encode(), digest_size=10).hexdigest()


def with_reach(values: Values, reaches: Mapping[str, Reach]) -> Values:
    return values | {"reach": reaches.get(values["reach"])}
