"""Headers that have a meaning only where the sheet has no better column for it."""

from collections.abc import Callable

from surveys.intake.tables.signs import Guess, Sign, Unread
from surveys.sheets.traits import CLIPPED, UNCLIPPED
from surveys.sheets.values import simplified


def adipose_sign(column: Unread) -> Guess | None:
    """“Adipose” with Y and N could point either way. With “present” and “absent”, it cannot."""
    layout, words = column.sheet.layout, {*CLIPPED.split("|"), *UNCLIPPED.split("|")}
    is_wanted = "ad_clip" in layout.by_name and not column.has_column(
        "ad_clip", "adipose", "adipose_fin"
    )
    is_headed_so = bool(column.words & {"adipose", "ad"})
    return Guess("ad_clip") if is_wanted and is_headed_so and column.share_in(words) == 1 else None


def fallback_sign(
    name: str, headers: str, fits: Callable[[Unread], bool] = lambda column: True
) -> Sign:
    """`headers` are simplified and joined by spaces. The first that the sheet has is taken."""
    wanted = headers.split()

    def sign(column: Unread) -> Guess | None:
        if column.has_column(name) or (own := simplified(column.header)) not in wanted:
            return None
        sheet, better = column.sheet, wanted[: wanted.index(own)]
        others = (Unread(sheet, i) for i, h in enumerate(sheet.headers) if simplified(h) in better)
        if not fits(column) or any(other.texts and fits(other) for other in others):
            return None
        return Guess(name, f"give the {sheet.layout.by_name[name].label.lower()}")

    return sign
