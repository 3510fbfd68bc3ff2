"""Know a carcass sheet's action, tag and count columns by their values."""

import re

from surveys.carcasses.reading import WIDE_TALLIES
from surveys.carcasses.several_columns import RECAPTURE_WORDS, share_of_tags
from surveys.intake.tables.row_signs import filter_sign
from surveys.intake.tables.signs import (
    Guess,
    Sign,
    Unread,
    could_be_a_count,
    count_sign,
    further_count_sign,
    word_set,
)
from surveys.sheets.carcass_columns import ACTION, YES_NO
from surveys.sheets.entries import CHOPPED, RECAPTURED, TAGGED
from surveys.sheets.trait_cells import LENGTH_COLUMNS

_CHOP_WORDS = word_set("chop chops chopped cut")
_ACTION_WORDS = _CHOP_WORDS | word_set("disposition disp fate action release released trc")
_TAG_WORDS = word_set("tag tags disc disk jaw")
_OTHER_TAGS = word_set("head cwt pit floy color colour type status loss lost radio acoustic")
_FISH = "fish carcass carcasses chop chops chopped skeleton skeletons skel dead salmon untagged unmarked"
_GROUPS = f"{_FISH} males females jacks jills grilse adults"
_LIKE_A_TAG = re.compile(r"[a-z]{0,3}[- ]?\d{2,}[a-z]?(\.0)?")
_COULD_CHOP = "say which fish were chopped"


def _action(column: Unread) -> Guess | None:
    """Words such as “chopped”, or the letters T, R and C."""
    meanings = {ACTION[text] for text in column.texts if text in ACTION}
    is_named, share = bool(column.words & _ACTION_WORDS), column.share_in(ACTION)
    is_spelt_out = any(len(text) > 3 and text in ACTION for text in column.texts)
    if share < (0.6 if is_spelt_out or is_named else 0.9) or column.texts.keys() <= {"t", "f"}:
        return None
    if not (CHOPPED in meanings or meanings == {TAGGED, RECAPTURED}):
        return None
    is_plain = is_spelt_out or is_named or len(meanings) == 3 or meanings == {TAGGED, CHOPPED}
    if column.has_column("action", "chopped"):
        is_second = CHOPPED in meanings and is_plain and not _has_chops(column)
        return Guess(could=_COULD_CHOP) if is_second else None
    # Beside C alone, R is "released": nothing says which sighting was the tagging.
    name = "action" if TAGGED in meanings or is_spelt_out else "chopped"
    return Guess(name if is_plain else "", _COULD_CHOP)


def _has_chops(column: Unread) -> bool:
    sheet = column.sheet
    return any(
        ACTION.get(text.casefold()) == CHOPPED or name == "chopped"
        for name in ("action", "chopped")
        for text in sheet.texts.get(name, ())
    )


def _chop_flag(column: Unread) -> Guess | None:
    """A header that speaks of chops, over codes that are not actions."""
    if not column.words & _ACTION_WORDS or _has_chops(column) or len(column.texts) > 12:
        return None
    if column.whole_numbers and column.whole_numbers[-1] > 3:
        return None
    is_only_chop = column.words & _CHOP_WORDS and not column.words & word_set(
        "tag or release not un"
    )
    is_yes_or_no = column.share_in(YES_NO.keys() - {"0", "1"}) == 1
    if is_only_chop and is_yes_or_no:
        return Guess("chopped", _COULD_CHOP)
    return Guess(could=_COULD_CHOP) if column.texts.total() > 1 or is_only_chop else None


def _tag(column: Unread) -> Guess | None:
    is_named = column.words & _TAG_WORDS and not column.words & _OTHER_TAGS
    if column.share_in(set(filter(_LIKE_A_TAG.fullmatch, column.texts))) < 0.8:
        return None
    if column.has_column("tag"):
        # A second column of tags matters if it has them where the first has none.
        fills_gaps = is_named and any(text and not tagged for text, tagged in column.beside("tag"))
        return Guess(could="hold the tags of other rows") if fills_gaps else None
    if is_named or _follows_the_actions(column):
        return Guess("tag", "hold the tags")
    return None


def _follows_the_actions(column: Unread) -> bool:
    """Whether each released fish has a value here, and no two taggings have the same."""
    sheet, taggings = column.sheet, []
    for row, (text, _) in zip(sheet.rows(), column.beside(), strict=True):
        action = ACTION.get(sheet.text_of(row, "action").casefold())
        if action in (TAGGED, RECAPTURED) and not text:
            return False
        taggings += [text] * (action == TAGGED)
    is_seen_again = column.texts.total() > len(column.texts)
    return (
        1 < len(set(taggings)) == len(taggings)
        and is_seen_again
        and not column.has_column("colour")
    )


def _later_sighting(column: Unread) -> Guess | None:
    """Recaptures in a column of their own, as tags, counts or dates, must never pass for chops."""
    if column.index in column.sheet.inherited:
        return None
    if "date" in column.words and column.words & (RECAPTURE_WORDS | _CHOP_WORDS):
        return Guess(could="say when a fish was found again, which needs a row of its own")
    if not column.whole_numbers or column.whole_numbers[-1] < 2:
        return None
    if column.words & RECAPTURE_WORDS and not any(
        has_tag for text, has_tag in column.beside("tag") if text
    ):
        return Guess(could="hold the tags of recaptured fish, or count them")
    are_tags = column.whole_numbers[-1] >= 100 and share_of_tags(column) >= 0.8
    fills_gaps = are_tags and any(text and not has_tag for text, has_tag in column.beside("tag"))
    return Guess(could="hold the tags of other rows") if fills_gaps else None


_count_by_header = count_sign("count", WIDE_TALLIES, _FISH)


def _count(column: Unread) -> Guess | None:
    """In a sheet of single fish, a count is 1 or blank beside each, and more only on other rows."""
    if column.has_column("count", *WIDE_TALLIES) or not could_be_a_count(column):
        return None
    cells = list(column.beside("tag", *LENGTH_COLUMNS))
    if not any(is_one_fish for _, is_one_fish in cells):
        return _count_by_header(column)
    if any(is_one_fish and text not in ("", "0", "1") for text, is_one_fish in cells):
        return None
    return Guess("count", "say how many each row counts") if column.whole_numbers[-1] > 1 else None


def _which_rows_count(column: Unread) -> Guess | None:
    """A tag already tells a recapture from a new fish."""
    is_told = column.has_column("tag") and any(word.startswith("recap") for word in column.words)
    return None if is_told else filter_sign(column)


SIGNS: list[Sign] = [
    _later_sighting,
    _action,
    _chop_flag,
    _tag,
    _count,
    further_count_sign(_GROUPS),
    _which_rows_count,
]
