"""A row's digest identifies it as it arrived, so that the same row again undoes no later edit.

Digests are stored, so a row's must never change. The columns that 0.1.0 had are listed here, and
are hashed exactly as it hashed them. A later column is hashed by name, and only when it has a value.
Never add to these lists, or reorder them.
"""

from collections.abc import Mapping, Sequence
from hashlib import blake2b
from operator import itemgetter

_PLACE_AND_ACT = "period date reach crew tag action count colour tagged_in"
_TRAITS = (
    "sex fork_length_mm condition ad_clip spawn_status size head_tag scale_sample otolith_sample "
    "tissue_sample other_tag"
)
_POSITION_AND_COMMENT = "river_mile latitude longitude comment"
_COLUMNS = {
    "carcasses": f"{_PLACE_AND_ACT} {_TRAITS} {_POSITION_AND_COMMENT}",
    "redd-counts": "date method observer reach new_redds visibility comment",
    "redds": "date redd_id reach river_mile latitude longitude fish_on_redd comment",
    "counts": "kind place date sex size ad_clip count source comment",
    "figures": "name estimate lower upper level grilse method source comment",
    "snorkel": "date reach observer fish outlier comment",
    "passage": (
        "date time minutes counter up down species ad_clip run hours "
        "fraction_operated viewing flow_cfs turbidity reader comment"
    ),
    "counter-log": (
        "date counter hours fraction_operated viewing closed_hours flow_cfs turbidity comment"
    ),
    "counter-trials": (
        "kind date counter device_count true_count flow_cfs turbidity reader comment"
    ),
    "species-checks": "date target total comment",
    "reader-tests": "file reader fish comment",
    "angler-counts": "date section time anglers day_hours comment",
    "interviews": "date section time kind hours anglers kept released targeting comment",
    "effort-shares": "section month day_type hour share comment",
    "openings": "section first_day last_day comment",
    "ages": "scale_sample age sex reader comment",
    "heads": "head_tag tag_code status comment",
    "releases": "tag_code brood_year hatchery clipped_and_tagged released comment",
    "flows": "date station flow_cfs comment",
}
FIRST_COLUMNS = {kind: tuple(names.split()) for kind, names in _COLUMNS.items()}
_CARCASS_PARTS = [
    itemgetter(*names.split()) for names in (_PLACE_AND_ACT, _TRAITS, _POSITION_AND_COMMENT)
]


def digest(kind: str, values: Mapping[str, object]) -> str:
    first = FIRST_COLUMNS.get(kind, ())
    if kind == "carcasses":
        act, traits, rest = (part(values) for part in _CARCASS_PARTS)
        text = repr((act, traits, *rest))
    else:
        text = repr(tuple(map(values.__getitem__, first)))
    if len(values) > len(first) and (later := _later_values(first, values)):
        text += repr(later)
    return blake2b(text.encode(), digest_size=10).hexdigest()


def both(kind: str, values: Mapping[str, object]) -> tuple[str, ...]:
    """The row's digest, and the one that it had before its later columns were read, if another."""
    own, first = digest(kind, values), FIRST_COLUMNS.get(kind, ())
    if not first or len(values) == len(first):
        return (own,)
    return tuple(dict.fromkeys((own, digest(kind, {name: values[name] for name in first}))))


def _later_values(first: Sequence[str], values: Mapping[str, object]) -> list[tuple[str, str]]:
    later = values.keys() - first
    return sorted((name, str(values[name])) for name in later if values[name] not in (None, ""))
