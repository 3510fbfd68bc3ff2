"""Carcass sheets that spread one thing over several columns: the tag, or the chops."""

from surveys.carcasses.reading import WIDE_TALLIES
from surveys.intake.tables.combining import rows_not_summed
from surveys.intake.tables.header_words import count_different_fish, said_by
from surveys.intake.tables.signs import Unread, unread_columns, word_set
from surveys.sheets.carcass_columns import NO_FISH
from surveys.sheets.columns import Target, header_key
from surveys.sheets.entries import CHOPPED, RECAPTURED, RELEASED, TAGGED
from surveys.sheets.problems import some
from surveys.sheets.sheet import Sheet
from surveys.sheets.total_words import SUMS
from surveys.sheets.values import tag_key

CHOP_WORDS = word_set("chop chops chopped skel skels skeleton skeletons")
_RECAPTURE_WORDS = word_set("recap recaps recapture recaptured recovered recovery recov")
_TAG_WORDS = word_set("tag disc disk jaw")
_NUMBER_WORDS = word_set("id # no num number st nd rd th")
_LATER = [TAGGED, RELEASED, RECAPTURED, CHOPPED]


def combine_columns(sheet: Sheet) -> None:
    _find_tag_columns(sheet)
    if tags := sheet.shared.pop("tag", None):
        _read_tags(sheet, tags)
    _find_chop_columns(sheet)
    _pass_over_disc_colour(sheet)


# The tag, in a column for each thing that can be done to the fish.


def _action_in(column: Unread) -> str:
    if column.words & CHOP_WORDS:
        return CHOPPED
    return RECAPTURED if column.words & _RECAPTURE_WORDS else ""


def _find_tag_columns(sheet: Sheet) -> None:
    if "tag" in sheet.shared or "tag" in sheet.rivals:
        return
    if found := [column.index for column in unread_columns(sheet) if _holds_later_tags(column)]:
        first = [sheet.positions["tag"]] if "tag" in sheet.positions else []
        sheet.shared["tag"] = dict.fromkeys([*first, *found], Target("tag", shared=True))


def _holds_later_tags(column: Unread) -> bool:
    """A table's own row number may be headed “Chop ID” too, but that is in every row."""
    known = _TAG_WORDS | _NUMBER_WORDS | CHOP_WORDS | _RECAPTURE_WORDS
    if (
        not _action_in(column)
        or not column.words <= known
        or column.index in column.sheet.inherited
    ):
        return False
    if not all(any(map(str.isdigit, text)) for text in column.texts):
        return False
    if not column.has_column("tag"):
        return bool(column.words & _TAG_WORDS) and len(column.texts) > column.texts.total() / 3
    sheet = column.sheet
    rows = [row for row in sheet.rows() if _has_tag(sheet, sheet.cell(row, column.index))]
    stands_in = sum(_has_tag(sheet, sheet.text_of(row, "tag")) for row in rows) <= len(rows) / 10
    return stands_in and bool(column.words & (_TAG_WORDS | {"id"}))


def _read_tags(sheet: Sheet, targets: dict[int, Target]) -> None:
    actions = {
        index: dict(target.implied).get("action") or _action_in(Unread(sheet, index))
        for index, target in targets.items()
    }
    # Beside a column of recaptures, the plain one holds only new tags.
    plain = TAGGED if RECAPTURED in actions.values() else RELEASED
    actions = {i: sheet.value_of("action", action) or plain for i, action in actions.items()}
    stated = sheet.positions.get("action")

    def filled(cells: list[str]) -> list[int]:
        found = [index for index in targets if _has_tag(sheet, cells[index])]
        if len({tag_key(cells[index]) for index in found}) > 1:
            raise ValueError(f"The row has several tags: {some(cells[index] for index in found)}.")
        return found

    def action(cells: list[str]) -> str:
        own = "" if stated is None else cells[stated]
        implied = max((actions[index] for index in filled(cells)), key=_rank, default="")
        return _action_of(sheet, own, implied)

    note = "from whichever column has it" if len(targets) > 1 else ""
    sheet.derive(
        "tag", lambda cells: next((cells[i] for i in filled(cells)), ""), list(targets), note
    )
    if set(actions.values()) != {RELEASED}:
        sheet.derive("action", action, [] if stated is None else [stated], "")
        sheet.notes |= {index: f"of a fish that was {actions[index]}" for index in targets}


def _has_tag(sheet: Sheet, text: str) -> bool:
    return bool(sheet.value_of("tag", text)) or not sheet.can_read("tag", text)


def _rank(action: str) -> int:
    return _LATER.index(action) if action in _LATER else 0


def _action_of(sheet: Sheet, own: str, implied: str) -> str:
    """A row's own word stands, unless it says less than the column that its tag is in."""
    said = sheet.value_of("action", own)
    if not implied or own.casefold() in NO_FISH or not sheet.can_read("action", own):
        return own
    if said in (None, RELEASED) and not (said and implied == CHOPPED):
        return implied
    if implied in (RECAPTURED, CHOPPED) and said in _LATER and _rank(said) < _rank(implied):
        raise ValueError(f"The row says “{own}”, but its tag is in a column of {implied} fish.")
    return own


# The chops, in a column for each kind of fish.


def _find_chop_columns(sheet: Sheet) -> None:
    if "count" in sheet.shared:
        return
    groups = [column for column in unread_columns(sheet) if _counts_a_group(column)]
    is_of_chops = "chop" in sheet.grid.name.casefold() or any(c.words & CHOP_WORDS for c in groups)
    by_clip = [sheet.heading(name) or "" for name in WIDE_TALLIES if name in sheet.positions]
    headers = [*(column.header for column in groups), *by_clip]
    if len(groups) < 2 or not is_of_chops or not count_different_fish(headers):
        return
    indexes = [column.index for column in groups]
    if "count" in sheet.positions:
        count = Unread(sheet, sheet.positions["count"])
        if header_key(count.header) in sheet.reading.columns and not count.words & SUMS:
            return
        if 2 * len(rows_not_summed(sheet, count.index, indexes)) > sheet.size:
            return
        sheet.notes[count.index] = "It is the total of other columns"
    sheet.shared["count"] = dict.fromkeys(indexes, Target("count", shared=True))


def _counts_a_group(column: Unread) -> bool:
    said = said_by(column.header)
    figures = sum(rows for text, rows in column.texts.items() if text.isdigit())
    is_own = column.index not in column.sheet.inherited
    return bool(said.traits) and not said.others and is_own and 2 * figures >= column.texts.total()


def _pass_over_disc_colour(sheet: Sheet) -> None:
    """Beside numbered discs, a colour that every row of a day shares is only that week's colour."""
    if not {"tag", "colour"} <= sheet.positions.keys() or "tagged_in" in sheet.positions:
        return
    colours: dict[tuple[str, str], set[str]] = {}
    has_coloured_disc = False
    for row in sheet.rows():
        tag, colour = (sheet.value_of(name, sheet.text_of(row, name)) for name in ("tag", "colour"))
        is_tagging = sheet.value_of("action", sheet.text_of(row, "action")) == TAGGED
        if is_tagging and colour and not tag and sheet.text_of(row, "count"):
            return  # some fish have a colour for their only mark
        has_coloured_disc = has_coloured_disc or bool(tag and colour)
        day = sheet.text_of(row, "date"), sheet.text_of(row, "period")
        colours.setdefault(day, set()).add(colour or "")
    at = sheet.positions["colour"]
    is_by_day = at in sheet.inherited or all(len(found) == 1 for found in colours.values())
    if has_coloured_disc and is_by_day:
        del sheet.positions["colour"]
        sheet.notes[at] = "It is the colour of the week's numbered discs"
