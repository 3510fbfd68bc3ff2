"""One set of checks for every way in. A new check is one function and one line here."""

from collections.abc import Iterable, Iterator

from surveys.checks import biology, sequence, tags
from surveys.checks.findings import Check, Finding, Fish, Protocol
from surveys.sheets.entries import Entry

CHECKS: dict[str, tuple[str, Check]] = {
    "reused-tag": ("Reused tag", tags.reused_tag),
    "unknown-tag": ("Recapture of an unknown tag", tags.unknown_tag),
    "no-second-tag": ("Tags left, with no second tag", tags.missing_second_tag),
    "reused-second-tag": ("Tag that is another fish's second", tags.reused_second_tag),
    "letter-o": ("Letter O for zero", tags.letter_for_zero),
    "seen-after-chop": ("Seen after a chop", sequence.seen_after_chop),
    "twice-in-period": ("Twice in one period", sequence.twice_in_period),
    "recaptured-before-tagging": ("Recaptured before tagging", sequence.before_tagging),
    "implausible-length": ("Implausible length", biology.implausible_length),
    "male-spawn-status": ("Spawn status on a male", biology.spawn_status_on_male),
    "no-head-tag": ("Ad-clip with no head tag", biology.missing_head_tag),
}
SEASON_CODES = {
    "missed-reach": "Reach missed in a period",
    "two-sources": "Tallies from both a sheet and a device",
    "excess-recoveries": "More recoveries than marks",
}
# Raised once, as a row is read. They stay open until someone decides.
READING_CODES = {
    "length-unit": "Length in the wrong unit",
    "untraced-chop": "Chopped recapture of an unknown tag",
    "another-fish": "Tag on what seems another fish",
    "date-outside-period": "Date outside its period",
    "made-a-date": "Tag that a spreadsheet made a date",
    "east-longitude": "Longitude with no minus sign",
    "no-position": "Position with no fix",
    "left-out-of-sheet": "Left out of a later version of its sheet",
}
# Raised by the ledgers, about records other than carcasses.
LEDGER_CODES = {
    "redd-moved": "Redd in two reaches",
    "redd-not-new": "Redd that is not new at its first visit",
    "redd-new-twice": "Redd that is new twice",
    "redd-or-test-dig": "Redd that is also a test dig",
    "total-and-days": "A season's total beside daily counts",
    "unknown-scale": "Scale sample with no carcass",
    "unknown-head": "Head tag with no carcass",
    "counted-twice": "Passage that may be counted twice",
    "possible-outlier": "Snorkel count far from the others",
    "repeated-count": "Live counts that nothing tells apart",
    "zero-not-counted": "Live count of 0 that may not have been made",
    "interviews-uncounted": "Interviews with no roving count",
}
# Raised once the stream has a line. See surveys.rivers.
POSITION_CODES = {
    "far-from-river": "Position far from the river",
    "outside-reach": "Position outside its reach",
}
# A program may do these on purpose, so they can be accepted once for a whole season.
HABITS = {
    "male-spawn-status",
    "no-head-tag",
    "no-second-tag",
    "letter-o",
    "length-unit",
    "date-outside-period",
    "twice-in-period",
    "east-longitude",
    *POSITION_CODES,
    "redd-not-new",
    "redd-new-twice",
}
TITLES = (
    {code: title for code, (title, _) in CHECKS.items()}
    | SEASON_CODES
    | READING_CODES
    | LEDGER_CODES
    | POSITION_CODES
)


def group_by_fish(entries: Iterable[Entry]) -> dict[object, list[Entry]]:
    """Sightings by tag. An entry with no tag stands alone."""
    groups: dict[object, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.key or entry, []).append(entry)
    return groups


def check_fish(sightings: list[Entry], protocol: Protocol) -> Iterator[Finding]:
    counted = [entry for entry in sightings if not (entry.stored and entry.stored.excluded)]
    if counted:
        fish = Fish.of(counted)
        for _, check in CHECKS.values():
            yield from check(fish, protocol)
