"""One row of a ledger."""

from dataclasses import dataclass, replace
from uuid import UUID

from surveys.intake.kind import Values
from surveys.sheets.own_values import NO_OWN_VALUES, OwnValues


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
    summed_rows: tuple[int, ...] = ()  # if several rows of a sheet were added up to make it
    own: OwnValues = NO_OWN_VALUES
    part_of: "Line | None" = None  # the stored total, if this is one crew's share of it

    def __copy__(self) -> "Line":
        return replace(self, values=dict(self.values))
