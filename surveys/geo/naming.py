"""Which of a file's properties name its lines and its reaches, and what each line is called."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from surveys.geo import MOST_NAME_LENGTH
from surveys.geo.joining import Chain
from surveys.geo.reading import Feature
from surveys.geo.river import bare_name
from surveys.sheets.values import simplified, tag_key

_WATERS = re.compile(r"\b(river|creek|fork|brook|slough|stream|trib|tributary|gulch|run)\b", re.I)
_REACH_PROPERTIES = ("reach", "reachid", "reachname", "section")  # not NHD's ReachCode


def properties_of(features: Sequence[Feature]) -> list[str]:
    return list(dict.fromkeys(name for feature in features for name in feature.properties))


def title_of(feature: Feature) -> str:
    return next((text for key, text in feature.properties.items() if key.lower() == "name"), "")


def naming_property(features: Sequence[Feature]) -> str:
    """The one whose values most often read as the names of streams."""
    votes = Counter(
        name
        for feature in features
        for name, text in feature.properties.items()
        if _WATERS.search(text) or name == "line"
    )
    return votes.most_common(1)[0][0] if votes else ""


def reach_property(features: Sequence[Feature], reaches: Collection[str]) -> str:
    """The one that holds the codes or names of known reaches, or else one that is called so."""
    known = {tag_key(text) for text in reaches}
    best, most = "", 0
    for name in properties_of(features):
        values = {tag_key(each.properties[name]) for each in features if name in each.properties}
        # Any column of row numbers would match reaches 1, 2 and 3.
        may_be = not all(map(str.isdigit, values)) or re.search("reach|section|name", name, re.I)
        if may_be and len(values & known) > max(most, len(values) / 2 - 1):
            best, most = name, len(values & known)
    called_so = (name for name in properties_of(features) if simplified(name) in _REACH_PROPERTIES)
    return best or next(called_so, "")


def names_of(chains: Sequence[Chain], stream: str) -> list[str]:
    """No two are alike. The chains come longest first, and the first with no name is the stream."""
    names: list[str] = []
    has_own_names = any(chain.name for chain in chains)
    for index, chain in enumerate(chains):
        title = chain.title if len(chains) > 1 else ""
        unnamed = stream if index == 0 and not has_own_names else "Unnamed line"
        name = stem = (chain.name or title or unnamed)[: MOST_NAME_LENGTH - 6]
        copies = 1
        while name.casefold() in map(str.casefold, names):
            name = f"{stem} {(copies := copies + 1)}"
        names.append(name)
    return names


def main_of(names: Sequence[str], stream: str) -> int:
    """The line that bears the stream's name, or else the first."""
    wanted = {bare_name(stream), bare_name(f"{stream} River")}
    return next((index for index, name in enumerate(names) if bare_name(name) in wanted), 0)
