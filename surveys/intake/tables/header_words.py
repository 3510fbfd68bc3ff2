"""What a header says of the fish that are counted under it, as “Jak-Chop-NF” does."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from surveys.intake.tables.signs import word_set
from surveys.sheets.belonging import SPECIES_CODES

UNKNOWN = "unknown"
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+|#")
_NUMBER_OF = re.compile(r"\bno\.", re.IGNORECASE)  # “No. clipped” is not “no clip”
_NEGATED = re.compile(r"\b(?:non|not|no|un|n) (fresh|(?:ad )?clip\w*)")


def _said(words: str, **traits: str) -> dict[str, dict[str, str]]:
    return dict.fromkeys(words.split(), traits)


_MEANINGS = (
    {word: {"species": code} for word, code in SPECIES_CODES.items() if len(word) > 2}
    | _said("f fem female females hen hens", sex="F")
    | _said("m male males buck bucks", sex="M")
    | _said("u unsexed", sex=UNKNOWN)
    | _said("jack jacks jak", sex="M", size="grilse")
    | _said("jill jills jil", sex="F", size="grilse")
    | _said("adult adults lg large", size="adult")
    | _said("grilse gril sm small", size="grilse")
    | _said("fresh", condition="fresh")
    | _said("nf nonfresh decayed", condition="decayed")
    | _said("skel skels skeleton skeletons", condition="skeleton")
    | _said("clip clips clipped adclip adclipped", ad_clip="yes")
    | _said("nonclip nonclipped unclipped", ad_clip="no")
    | _said("uncheck unchecked", ad_clip=UNKNOWN)
)
# These may as well name a ladder, so they stay among a header's other words.
_ORIGINS = {"wild": "natural", "natural": "natural", "hatchery": "hatchery"}
_ANY_UNKNOWN = frozenset({"unk", "unknown"})
_FILLERS = word_set(
    "# of no num number count counts tally fish salmon carcass carcasses chop chops chopped ad fin "
    "adipose sex size"
)


class Said(NamedTuple):
    traits: dict[str, str]  # by column name
    others: list[str]  # the words that say nothing that we know, as they were written


def words_of(header: str) -> list[str]:
    return _WORD.findall(header)


def said_by(header: str) -> Said:
    words = words_of(_NUMBER_OF.sub(" ", header))
    written = {word.casefold(): word for word in words}
    phrase = " ".join(words).casefold()
    phrase = _NEGATED.sub(lambda found: "non" + found[1].removeprefix("ad "), phrase)
    said = Said({}, [])
    for word in phrase.split():
        if word in _MEANINGS:
            said.traits.update(_MEANINGS[word])
        elif word not in _FILLERS | _ANY_UNKNOWN:
            said.others.append(written.get(word, word))
    if len(origins := {_ORIGINS[word] for word in written.keys() & _ORIGINS}) == 1:
        said.traits["origin"] = origins.pop()
    # “Males and females” says nothing of sex.
    if len({_MEANINGS.get(word, {}).get("sex") for word in written} - {None}) > 1:
        del said.traits["sex"]
    if _ANY_UNKNOWN & written.keys():
        for name in ("sex", "size", "ad_clip"):
            said.traits.setdefault(name, UNKNOWN)
    return said


def count_different_fish(headers: Iterable[str]) -> bool:
    """Whether no fish could stand under two of them, as a clipped male could under two."""
    groups = [said_by(header).traits for header in headers]
    return all(_differ(a, b) for place, a in enumerate(groups) for b in groups[:place])


def _differ(first: dict[str, str], second: dict[str, str]) -> bool:
    # Crews count grilse and skeletons apart, and the columns beside them are of the rest.
    apart = {("size", "grilse"), ("condition", "skeleton")}
    return any(first[name] != second[name] for name in first.keys() & second.keys()) or bool(
        apart & (first.items() ^ second.items())
    )
