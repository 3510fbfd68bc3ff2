"""Visits to single redds, with or without IDs."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from operator import itemgetter

from surveys.changes.journal import Journal
from surveys.intake.commit import Fields
from surveys.intake.kind import Identity, RowReader, Spot
from surveys.intake.plan.types import Plan, Terms
from surveys.intake.tables.header_signs import fallback_sign
from surveys.ledgers import common_columns as c
from surveys.ledgers import redd_columns, redd_headers, redd_ids, redd_signs
from surveys.ledgers.base import Finding, Ledger, Line, Values
from surveys.ledgers.checking import LinePlacement
from surveys.ledgers.redd_ids import Numbering
from surveys.ledgers.redd_rows import NoRedds, ReddReader, one_visit_a_day
from surveys.ledgers.redd_visits import redds_in, with_test_digs
from surveys.ledgers.store import LineStore
from surveys.models import ReachUse, ReddSighting, Season
from surveys.sheets import digests
from surveys.sheets.carcass_columns import YES_NO
from surveys.sheets.columns import Column, name_column
from surveys.sheets.own_columns import is_own
from surveys.sheets.problems import Problem, counted, refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import label as short_text
from surveys.sheets.values import whole, words

_DETAILS = ("fish_on_redd", "comment", *redd_columns.NAMES)
_STATED_NUMBERING = {
    "redd_in_reach": Numbering.EACH_REACH,
    "redd_in_stream": Numbering.WHOLE_STREAM,
}


class Redds(Ledger):
    kind = "redds"
    label = "Single redds"
    group = "Redds"
    intro = "One row for each visit to a redd. A redd that is seen on several visits counts once."
    model = ReddSighting
    columns = (
        c.DATE,
        name_column(
            "redd_id", "Redd ID", short_text, "redd reddno reddnumber reddname id waypoint"
        ),
        c.REACH,
        c.RIVER_MILE,
        c.LATITUDE,
        c.LONGITUDE,
        Column("fish_on_redd", "Fish on the redd", aliases="fishpresent", codes=YES_NO),
        c.COMMENT,
        name_column("crew", "Crew or observer", words(80)),
        *redd_columns.DETAILS,
    )
    sheet_columns = (
        Column("new_redds", "Number of new redds in the row", whole(0, 5000), c.NEW_REDDS),
        name_column("redd_in_reach", "Redd ID that starts again in each reach", short_text),
        name_column("redd_in_stream", "Redd ID that is one redd in any reach", short_text),
        *redd_columns.SHEET_COLUMNS,
    )
    needs = ("date",)
    required = (
        ("date",),
        ("redd_id", "new_redds", "reach", *_STATED_NUMBERING, "latitude", "river_mile"),
    )
    key = ("date", "redd_id")
    reach_use = ReachUse.REDDS
    total_label, amounts = "Redds", ("new_redds",)
    nothing_found = "no redds"
    written_once = ("date", "reach")
    marks_one = redd_signs.ID_COLUMNS
    table_words = "redd"
    signs = (
        c.DATE_SIGN,
        fallback_sign("date", "measurementdate visitdate bornondate borndate dateofbirth"),
        c.REACH_SIGN,
        fallback_sign("river_mile", "reddrivermile reddrm reddmile"),
        c.CREW_SIGN,
        redd_signs.test_digs,
        redd_signs.revisits,
        redd_signs.unread_ids,
        redd_signs.how_many,
    )
    many_seasons = surveys_spawning = True
    checks = ("redd-moved", "redd-not-new", "redd-new-twice", "redd-or-test-dig")

    def combine_columns(self, sheet: Sheet) -> None:
        redd_headers.find_details(sheet, super().is_export(sheet))

    def question_columns(self, sheet: Sheet) -> None:
        redd_signs.question_ids_and_counts(sheet)
        redd_headers.name_unread_details(sheet)

    def is_export(self, sheet: Sheet) -> bool:
        """One that was made before there were details is still an export."""
        own = {index for name, index in sheet.positions.items() if is_own(name)}
        header = [text for i, text in enumerate(sheet.header.cells) if i not in own]
        earlier = [name for name in self.names if name not in redd_columns.NAMES]
        return header == earlier or super().is_export(sheet)

    def complement_each_other(self, first: Sheet, second: Sheet) -> bool:
        """A table of later visits names the other's redds, on other days."""
        fewer, more = sorted(map(redd_signs.visits_in, (first, second)), key=len)
        ids, known = ({name for name, _ in visits} for visits in (fewer, more))
        return bool(fewer) and None not in ids and bool(ids & known) and fewer.isdisjoint(more)

    def row_reader(self, sheet: Sheet, file: str) -> RowReader[Line]:
        return ReddReader(self, sheet, file)

    def combined(self, records: list[Line], sheet: Sheet) -> list[Line]:
        return one_visit_a_day(self, records, sheet)

    def stated(self, sheet: Sheet, records: list[Line]) -> dict[str, str]:
        numbering = {name: name for name in _STATED_NUMBERING if name in sheet.positions}
        converted = {
            stored: name
            for name, (stored, _) in redd_columns.IN_OTHER_UNITS.items()
            if name in sheet.positions
        }
        return super().stated(sheet, records) | {"redd_id": "redd_id"} | numbering | converted

    def read_row(self, fields: Mapping[str, object]) -> list[Values]:
        """A row that is typed in could be told from no other without its ID."""
        rows = super().read_row(fields)
        if not rows[0]["redd_id"]:
            raise refusal("missing-value", "Give the redd ID.", column="redd_id")
        return rows

    def tidy(self, values: Values) -> list[Values]:
        if ("latitude" in values) != ("longitude" in values):
            message = "Give both latitude and longitude, or neither."
            raise refusal("missing-value", message, column="latitude")
        return [redd_columns.in_stored_units(values)]

    def unique_key(self, record: Line) -> Hashable:
        return super().unique_key(record) if record.values["redd_id"] else None

    def digests_of(self, record: Line) -> tuple[str, ...]:
        """A row that names its crew may have been stored with that, and without its details."""
        own, *earlier = super().digests_of(record)
        if not record.values["crew"]:
            return (own, *earlier)
        bare = digests.digest(self.kind, record.values | dict.fromkeys(redd_columns.NAMES))
        return tuple(dict.fromkeys((own, bare, *earlier)))

    def amount_of(self, record: Line) -> float:
        return 1

    def says_nothing_found(self, record: Line) -> bool:
        return isinstance(record, NoRedds)

    def counted(self, records: Iterable[Line], season: Season) -> Iterator[tuple[Spot, float]]:
        return ((Spot(None, redd.found_on, redd.reach), 1) for redd in redds_in(records))

    def placement(self, season: Season, create: bool) -> LinePlacement:
        return _ReddPlacement(self, season, create)

    def fit_to(self, plan: Plan[Line], terms: Terms) -> None:
        _settle_numbering(plan, terms)
        ids = [line.values["redd_id"] for line in (*plan.placed, *plan.stored)]
        if not all(ids) or any(map(redd_ids.is_made, ids)):
            plan.kind = _ReddsByPlace(plan.placed, plan.stored)

    def check(self, plan: Plan[Line]) -> None:
        """The database keeps one visit to a redd on a day."""
        outgoing = set(plan.outgoing)
        visits = {self.key_of(line.values): line for line in plan.stored if line not in outgoing}
        for line in (line for line in plan.incoming if line.values["redd_id"]):
            if (other := visits.setdefault(self.key_of(line.values), line)) is not line:
                where = f"Row {other.row}" if other.row else "A stored row"
                message = f"{where} has other values for {self.describe(line.values)}."
                if other.values["reach"] != line.values["reach"]:
                    message += " If IDs start again in each reach, map the column to redd_in_reach."
                plan.errors.append(Problem("repeated-row", message, line.row, "redd_id"))

    def sheet_warnings(self, plan: Plan[Line]) -> list[Problem]:
        if plan.matches.doubts:
            return []
        return [*_taken_for_repeats(plan), *_denied(plan), *_doubtful_statuses(plan)]

    def store(self, plan: Plan[Line], journal: Journal) -> LineStore:
        return _ReddStore(self, plan, journal)

    def findings(self, season: Season) -> Iterator[Finding]:
        for redd in with_test_digs(self.stored(season)):
            if len({visit.values["reach"] for visit in redd.visits} - {""}) > 1:
                message = f"Redd {redd.name} was seen in two reaches. It counts once, in the first."
                yield "redd-moved", redd.name, message
            for code, message in redd.doubts():
                yield code, redd.name, message


def _settle_numbering(plan: Plan[Line], terms: Terms) -> None:
    stated = [numbering for name, numbering in _STATED_NUMBERING.items() if name in terms.stated]
    numbering = stated[0] if stated else redd_ids.numbering_of(plan.placed, plan.stored)
    if numbering is Numbering.UNSURE:
        message = (
            "Some of these IDs are in another reach too. If IDs start again in each reach, map the "
            "column to redd_in_reach. If an ID is one redd in any reach, map it to redd_in_stream."
        )
        plan.placement.errors.append(Problem("redd-numbering", message, None, "redd_id"))
    if numbering is not Numbering.WHOLE_STREAM:
        redd_ids.name_by_reach(plan.placed, plan.stored, Numbering.EACH_REACH)
    if numbering is Numbering.EACH_REACH and not stated:
        message = "The IDs start again in each reach, so the same ID in two reaches is two redds."
        plan.warnings.append(Problem("ids-by-reach", message, None, "redd_id"))
    plan.warnings += redd_ids.far_apart(plan.placed)


def _taken_for_repeats(plan: Plan[Line]) -> Iterator[Problem]:
    """With no ID, position or crew, two crews' redds in one reach look just alike."""
    marks = ("redd_id", "latitude", "river_mile", "crew")
    bare = [line for line in plan.unchanged if not any(line.values[name] for name in marks)]
    if bare and not plan.matches.repeats:  # the plan itself warns of those
        message = (
            f"Taken for a repeat, by date and reach alone: {counted(len(bare), 'redd')}. If they are "
            "another crew's, say that this is further work."
        )
        yield Problem("taken-for-repeat", message)


def _denied(plan: Plan[Line]) -> Iterator[Problem]:
    """Rows that find no redds where some are stored, and will stay."""
    survey = itemgetter("date", "reach", "crew")
    outgoing = set(plan.outgoing)
    staying = {survey(line.values) for line in plan.stored if line not in outgoing}
    staying -= {survey(line.values) for line in plan.placed if not isinstance(line, NoRedds)}
    for line in plan.placed:
        if isinstance(line, NoRedds) and survey(line.values) in staying:
            message = (
                "This row finds no redds, but some are stored for its day and reach, and are kept. "
                "To remove them, say that this sheet takes their place."
            )
            yield Problem("not-in-sheet", message, line.row)


def _doubtful_statuses(plan: Plan[Line]) -> Iterator[Problem]:
    """Of the redds that the sheet adds to, as the season would then have them."""
    outgoing, incoming = set(plan.outgoing), set(plan.incoming)
    staying = (line for line in plan.stored if line not in outgoing)
    for redd in with_test_digs([*staying, *plan.incoming]):
        if not (rows := [visit.row for visit in redd.visits if visit in incoming]):
            continue
        for code, message in redd.doubts():
            yield Problem(code, message, rows[0], "status")
        if not redd.counted_visits:
            yield Problem("test-dig", "A test dig is kept, and is not counted.", rows[0], "status")


class _ReddsByPlace(Redds):
    """Compares one sheet with a season, where either has redds with no ID.

    As with untagged carcasses, such redds are known by their day, reach and crew.
    """

    identity = Identity(("date", "reach", "crew"), ("date",), who="crew", name="redd_id")

    def __init__(self, new: list[Line], stored: list[Line]) -> None:
        new = [line for line in new if not isinstance(line, NoRedds)]
        self._quoted = {line.values["redd_id"] for line in new} - {""}
        # A detail that no stored redd has cannot show that a row is another redd.
        self._new_details = {n: "" for n in _DETAILS if not any(s.values[n] for s in stored)}
        self._unnamed = self._may_lack_ids(new, stored) | self._may_lack_ids(stored, new)

    def _written_id(self, line: Line) -> str:
        """An ID that was made here says nothing of a sheet, unless that quotes it as exports do."""
        redd_id: str = line.values["redd_id"]
        return "" if redd_ids.is_made(redd_id) and redd_id not in self._quoted else redd_id

    def _may_lack_ids(self, lines: list[Line], others: list[Line]) -> set[Line]:
        """Those with no ID, and those that the other side may have without theirs."""
        visits = {self.key_of(other.values) for other in others}
        reaches: dict[object, set[str]] = {}
        for other in (other for other in others if not self._written_id(other)):
            reaches.setdefault(other.values["date"], set()).add(other.values["reach"])

        def has_namesake(values: Values) -> bool:
            there = reaches.get(values["date"], set())
            is_near = there and (not values["reach"] or there & {"", values["reach"]})
            return bool(is_near) and self.key_of(values) not in visits

        return {line for line in lines if not self._written_id(line) or has_namesake(line.values)}

    def name_of(self, record: Line) -> Hashable:
        return None if record in self._unnamed else self.key_of(record.values)

    def compared_values(self, record: Line) -> Values:
        return record.values | self._new_details | {"redd_id": self._written_id(record)}

    def corrected(self, old: Line, new: Line, given: Values) -> Line:
        redd_id = given.get("redd_id") or old.values["redd_id"]
        return super().corrected(old, new, given | {"redd_id": redd_id})

    def describe(self, values: Values) -> str:
        parts = (values["date"], values["reach"], values["redd_id"])
        return ", ".join(str(part) for part in parts if part)


class _ReddPlacement(LinePlacement):
    def place(self, records: list[Line]) -> list[Line]:
        """Redd 4 of a reach is the stored one, even where its stored ID names the reach."""
        placed = super().place(records)
        by_reach = self.ledger.rows(self.season).filter(redd_id__contains=redd_ids.IN_REACH)
        redd_ids.name_by_reach(placed, list(self.ledger.lines(by_reach)), Numbering.WHOLE_STREAM)
        return placed


class _ReddStore(LineStore):
    """A redd gets its ID as it is saved, so that its digest is of the row as it arrived."""

    def prepare(self) -> bool:
        lines = (*self.plan.stored, *self.plan.incoming)
        self._ids = redd_ids.IdMaker(line.values["redd_id"] for line in lines)
        return super().prepare()

    def fields_of(self, record: Line) -> Fields:
        redd_id = record.values["redd_id"] or self._ids.id_for(record.values)
        return super().fields_of(record) | {"redd_id": redd_id}
