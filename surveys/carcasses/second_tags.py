"""A fish that has lost its first tag is recaptured under the number of its second."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from surveys.models import Action, Carcass, Season
from surveys.sheets.values import tag_key


def join_second_tags(
    season: Season, seen: NDArray[np.void]
) -> tuple[NDArray[np.void], dict[int, str]]:
    """The sightings, with those of a second tag given to its fish, and such fish's tags left, by id.

    `seen` is in order of fish and then of time, and so is the result.
    """
    fish, firsts = np.unique(seen["fish"], return_index=True)
    first_period = dict(zip(fish.tolist(), seen["period"][firsts].tolist(), strict=True))
    tags_left: dict[int, str] = {}
    for stray, owner, left in found_by_second_tag(season, first_period):
        seen["fish"][seen["fish"] == stray] = owner
        tags_left[owner] = left
    if not tags_left:
        return seen, {}
    return seen[np.lexsort((seen["pk"], seen["day"], seen["period"], seen["fish"]))], tags_left


def found_by_second_tag(
    season: Season, first_period: Mapping[int, int]
) -> Iterator[tuple[int, int, str]]:
    """Each record that is really a fish tagged earlier: its id, that fish's, and the tags left."""
    owners = owners_of_second_tags(season)
    if not owners:
        return
    never_tagged = Carcass.objects.filter(season=season, second_tag="").exclude(tag_key="")
    never_tagged = never_tagged.exclude(encounters__action=Action.TAGGED)
    for stray, key, stated in never_tagged.values_list("pk", "tag_key", "tags_left"):
        owner = owners.get(key, 0)
        if first_period.get(owner, np.inf) < first_period.get(stray, -np.inf):
            yield stray, owner, stated or "one"  # a crew may read either of two tags


def owners_of_second_tags(season: Season) -> dict[str, int]:
    """Each second tag's fish. A number that two fish share names neither."""
    doubled = Carcass.objects.filter(season=season).exclude(second_tag__in=("", "yes"))
    pairs = [(tag_key(number), pk) for number, pk in doubled.values_list("second_tag", "pk")]
    uses = Counter(key for key, _ in pairs)
    return {key: pk for key, pk in pairs if uses[key] == 1}
