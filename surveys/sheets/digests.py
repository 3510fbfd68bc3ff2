"""A row's digest identifies it as it arrived, so that the same row again undoes no later edit.

Digests are stored, so a row's must never change. The columns that 0.1.0 had are listed here, and
are hashed exactly as it hashed them. A later column is hashed by name, and only when it has a value.
Never add to these lists, or reorder them.
"""

from collections.abc import Mapping, Sequence
from functools import cache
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
_BLANKS = (None, "")


class Digester:
    """Digests rows of one kind, whose values come in the order of `columns`."""

    def __init__(self, kind: str, columns: Sequence[str]) -> None:
        first = FIRST_COLUMNS.get(kind, ())
        self.kind = kind
        self._first = [columns.index(name) for name in first]
        self._later = [(name, columns.index(name)) for name in sorted(set(columns) - set(first))]
        parts = (_PLACE_AND_ACT, _TRAITS, _POSITION_AND_COMMENT) if kind == "carcasses" else ()
        self._parts = [itemgetter(*map(columns.index, names.split())) for names in parts]

    def both(self, values: Sequence[object]) -> tuple[str, ...]:
        """The row's digest, and the one that it had before its later columns were read, if another."""
        first = self._first_as_text(values)
        later = [(name, str(values[at])) for name, at in self._later if values[at] not in _BLANKS]
        if not later:
            return (_hashed(first),)
        own = _hashed(first + repr(later))
        return (own, _hashed(first)) if self._first else (own,)

    def _first_as_text(self, values: Sequence[object]) -> str:
        if self.kind != "carcasses":
            return repr(tuple(map(values.__getitem__, self._first)))
        act, traits, rest = self._parts
        return repr((act(values), traits(values), *rest(values)))


_digester = cache(Digester)


def digest(kind: str, values: Mapping[str, object]) -> str:
    return both(kind, values)[0]


def both(kind: str, values: Mapping[str, object]) -> tuple[str, ...]:
    return _digester(kind, tuple(values)).both(tuple(values.values()))


def _hashed(text: str) -> str:
    return blake2b(text.encode(), digest_size=10).hexdigest()
