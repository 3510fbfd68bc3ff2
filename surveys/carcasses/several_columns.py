"""Carcass sheets that spread one thing over several columns: the tag, or the chops."""

from surveys.carcasses.reading import WIDE_TALLIES
from surveys.intake.tables.header_words import count_different_fish, said_by
from surveys.intake.tables.other_counts import rows_not_summed
from surveys.intake.tables.signs import Unread, unread_columns, word_set
from surveys.sheets.carcass_columns import NO_FISH
from surveys.sheets.columns import Target
from surveys.sheets.entries import CHOPPED, RECAPTURED, RELEASED, TAGGED
from surveys.sheets.headers import NO_TARGET, target_of
from surveys.sheets.problems import some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import tag_key

CHOP_WORDS = word_set("chop chops chopped skel skels skeleton skeletons")
RECAPTURE_WORDS = word_set("recap recaps recapture recaptured recovered recovery recov")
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
    return RECAPTURED if column.words & RECAPTURE_WORDS else ""


def _find_tag_columns(sheet: Sheet) -> None:
    """A column of recaptured or chopped tags goes beside the plain one, mapped or not."""
    if "tag" in sheet.rivals:
        return
    named = [
        index
        for index, header in enumerate(sheet.given_headers)
        if target_of(header, sheet.layout, sheet.reading).name == "tag"
        and index not in sheet.inherited
    ]
    targets = sheet.shared.get("tag", {})
    chosen = list(targets) or [index for index in named if index == sheet.positions["tag"]]
    if chosen and all(
        _action_in(Unread(sheet, i)) or targets.get(i, NO_TARGET).implied for i in chosen
    ):
        chosen = [*[index for index in named if index not in chosen][:1], *chosen]
        sheet.positions["tag"] = chosen[0]
    chosen += [column.index for column in unread_columns(sheet) if _holds_later_tags(column)]
    ticks = sheet.positions.get("chopped")  # “Chop #” is taken at first for a column of ticks
    if ticks is not None and not sheet.is_mapped(ticks) and _holds_later_tags(Unread(sheet, ticks)):
        chosen.append(sheet.positions.pop("chopped"))
    if len(chosen) > 1 or any(_action_in(Unread(sheet, index)) for index in chosen):
        sheet.shared["tag"] = dict.fromkeys(chosen, Target("tag", shared=True)) | targets


def _holds_later_tags(column: Unread) -> bool:
    """A table's own row number may be headed “Chop ID” too, but that is in every row."""
    known = _TAG_WORDS | _NUMBER_WORDS | CHOP_WORDS | RECAPTURE_WORDS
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
    # “Recap #” and “Chop #” may be numbers of fish, unless they are the sheet's own tags.
    tags = [tag for text in sheet.texts["tag"] if (tag := sheet.value_of("tag", text))]
    are_long = all(len(text) > 2 for text in column.texts if text != "0")
    is_borne_out = share_of_tags(column) >= 0.8 and (
        are_long or len(column.texts) >= min(8, len(tags))
    )
    return stands_in and bool(column.words & (_TAG_WORDS | {"id"}) or is_borne_out)


def share_of_tags(column: Unread) -> float:
    """Of its different values, those that the sheet has for tags."""
    tags = {tag_key(text) for text in column.sheet.texts.get("tag", ()) if text}
    values = {tag_key(text) for text in column.texts} - {"0"}
    return len(values & tags) / len(values) if values else 0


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
    groups = [column for column in unread_columns(sheet) if _counts_a_group(column)]
    is_of_chops = "chop" in sheet.grid.name.casefold() or any(c.words & CHOP_WORDS for c in groups)
    by_clip = [sheet.heading(name) or "" for name in WIDE_TALLIES if name in sheet.positions]
    headers = [*(column.header for column in groups), *by_clip]
    if len(groups) < 2 or not is_of_chops or not count_different_fish(headers):
        return
    indexes = [column.index for column in groups]
    if "count" in sheet.positions and not sheet.is_mapped(sheet.positions["count"]):
        count = Unread(sheet, sheet.positions["count"])
        if 2 * len(rows_not_summed(sheet, count.index, indexes)) > sheet.size:
            return
        sheet.notes[count.index] = "It is the total of other columns"
    sheet.shared.setdefault("count", {}).update(
        dict.fromkeys(indexes, Target("count", shared=True))
    )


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
