"""Worksheets of tag recoveries and their sample, in the columns of RMIS's format 4.1.

They are for an agency's coordinator to finish. RMIS takes submissions only in a later format.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from django.utils import timezone

from estimates.composition.hatchery import Contribution
from reports.models.sharing import Detection, RmisCodes
from surveys.models import HeadStatus, Season, TagRelease
from surveys.sheets.problems import some
from surveys.sheets.writing import to_csv

_Row: TypeAlias = dict[str, object]

_RECOVERY_COLUMNS = (
    "record_code", "format_version", "submission_date", "reporting_agency", "sampling_agency",
    "recovery_id", "species", "run_year", "recovery_date", "recovery_date_type", "period_type",
    "period", "fishery", "gear", "adclip_selective_fishery", "estimation_level",
    "recovery_location_code", "sampling_site", "recorded_mark", "sex", "weight", "weight_code",
    "weight_type", "length", "length_code", "length_type", "detection_method", "tag_status",
    "tag_code", "tag_type", "sequential_number", "sequential_column_number",
    "sequential_row_number", "catch_sample_id", "sample_type", "sampled_maturity", "sampled_run",
    "sampled_length_range", "sampled_sex", "sampled_mark", "estimated_number",
)  # fmt: skip
_SPECIES = {"chinook": 1, "coho": 2, "steelhead": 3, "sockeye": 4, "chum": 5, "pink": 6}
_MARKS = {"yes": "5000", "no": "0000", "": "9000"}
_STATUSES: dict[str, tuple[int, str]] = {
    HeadStatus.READ: (1, "decoded"),
    HeadStatus.NO_TAG: (2, "no_cwts"),
    HeadStatus.LOST: (3, "lost_cwts"),
    HeadStatus.UNREADABLE: (4, "unreadable"),
    HeadStatus.UNPROCESSED: (8, "not_processed"),
}
_SPAWNING_GROUND = 54
_ESCAPEMENT_PERIOD = {"period_type": 1, "period": "01"}  # the whole run, even across New Year
_KNOWN_CATCH, _UNKNOWN_CATCH = 1, 4  # sample types
_LONGEST_ID = 10
_AGES = range(1, 9)

_ASK = "Give it under the agency's codes."
# What fills each field that a recovery should have, where the season may lack it.
_REMEDIES = {
    "reporting_agency": _ASK,
    "sampling_agency": _ASK,
    "recovery_location_code": _ASK,
    "sampling_site": _ASK,
    "detection_method": _ASK,
    "recovery_date": "These carcasses have a period, but no date.",
}
# The same, for the fields that only a tag that was read has.
_REMEDIES_IF_READ = {
    "tag_type": "Upload RMIS's release file, which gives each code's type.",
    "estimation_level": "It goes with an estimated number. " + _ASK,
    "estimated_number": "It needs the season's estimate, and a carcass that was examined and clipped.",
}


class Gap(NamedTuple):
    field: str
    recoveries: int
    remedy: str


def codes_of(season: Season) -> RmisCodes:
    """The stream's, which are blank until someone gives them."""
    stored = RmisCodes.objects.filter(stream=season.stream_id).first()
    return stored or RmisCodes(stream=season.stream)


def recoveries(season: Season, found: Contribution) -> str:
    """A row for each head that has a reading."""
    rows = _recoveries(season, found)
    return to_csv([_RECOVERY_COLUMNS, *(map(row.get, _RECOVERY_COLUMNS) for row in rows)])


def catch_sample(season: Season, found: Contribution) -> str:
    """The one sample to which every recovery belongs. Counts are of carcasses really handled."""
    codes, per_tag = codes_of(season), _fish_per_tag(found)
    examined = int(found.examined["count"].sum())
    rate = found.read["rate"].mean() if len(found.read) else 1.0
    values: _Row = {"record_code": "S", **_sample(season, found, codes)}
    values |= {
        "catch_year": season.year,
        "catch_location_code": codes.location_code,
        "number_caught": None if found.escapement is None else round(found.escapement[0]),
        "number_sampled": examined,
        "number_estimated": per_tag and round(float(per_tag * rate), 2),
    }
    heads = Counter(found.fish["status"])
    heads[HeadStatus.UNPROCESSED] += int(
        found.clipped["count"][found.clipped["status"] == ""].sum()
    )
    values |= {f"number_recovered_{name}": heads[status] for status, (_, name) in _STATUSES.items()}
    # An electronic sample is divided by the detector's signal, which the records do not hold.
    is_whole = codes.detection_method != Detection.ELECTRONIC
    values["mr_1st_sample_known_ad_status"] = examined if is_whole else None
    values["mr_1st_sample_obs_adclips"] = int(found.clipped["count"].sum()) if is_whole else None
    return to_csv([values.keys(), values.values()])


def gaps(season: Season, found: Contribution) -> list[Gap]:
    """The fields that are still blank in recoveries that should have them."""
    rows = list(_recoveries(season, found))
    read = [row for row in rows if row["tag_code"]]
    return [
        Gap(field, blank, remedy)
        for remedies, among in ((_REMEDIES, rows), (_REMEDIES_IF_READ, read))
        for field, remedy in remedies.items()
        if (blank := sum(row[field] in (None, "") for row in among))
    ]


def cautions(season: Season, found: Contribution) -> Iterator[str]:
    """What a coordinator should look at, in fields that are filled."""
    heads = found.fish[found.fish["status"] != ""]
    if long := [head for head in heads["head_tag"] if len(head) > _LONGEST_ID]:
        yield f"RMIS takes a recovery's ID in at most ten characters. These are longer: {some(long)}."
    if outside := list(heads["head_tag"][~heads.index.isin(found.clipped.index)]):
        yield (
            "These heads are of skeletons, or of fish with no recorded clip, so they have no "
            f"estimated number: {some(outside)}."
        )
    brood_years = {code: found.releases[code].brood_year for code in found.releases}
    if odd := sorted(
        c for c, year in brood_years.items() if year and season.year - year not in _AGES
    ):
        yield (
            f"These codes have a brood year that no fish of the {season.year} run could have: "
            f"{some(odd)}. A brood year is when the fish was spawned, not when it returned."
        )
    if codes_of(season).detection_method == Detection.ELECTRONIC:
        yield (
            "The sample's counts of clips are blank. For electronic detection, RMIS divides them "
            "by the detector's signal, which the records do not hold."
        )


def _sample(season: Season, found: Contribution, codes: RmisCodes) -> _Row:
    """The fields in which a recovery and its sample must agree."""
    return {
        "format_version": "4.1",
        "submission_date": f"{timezone.localdate():%Y%m%d}",
        "reporting_agency": codes.reporting_agency,
        "sampling_agency": codes.sampling_agency,
        "catch_sample_id": f"{season.year}{season.pk:06d}",
        "species": _SPECIES[season.species],
        **_ESCAPEMENT_PERIOD,
        "fishery": _SPAWNING_GROUND,
        "estimation_level": codes.estimation_level,
        "detection_method": codes.detection_method,
        "sample_type": _UNKNOWN_CATCH if found.escapement is None else _KNOWN_CATCH,
    }


def _fish_per_tag(found: Contribution) -> float | None:
    examined = found.examined["fish"].sum()
    if found.escapement is None or not examined:
        return None
    return float(found.expansion[0] * found.escapement[0] / examined)


def _tag_types(season: Season, found: Contribution) -> dict[str, str]:
    """From any season of the program. The latest record of a code wins."""
    releases = TagRelease.objects.filter(
        season__stream__program=season.stream.program_id, tag_code__in=found.releases
    )
    return dict(releases.exclude(tag_type="").order_by("pk").values_list("tag_code", "tag_type"))


def _recoveries(season: Season, found: Contribution) -> Iterator[_Row]:
    codes, per_tag, tag_types = codes_of(season), _fish_per_tag(found), _tag_types(season, found)
    shared = _sample(season, found, codes) | {
        "record_code": "R",
        # The year of the return, even for a carcass found in January. Never the tag's brood year.
        "run_year": season.year,
        "recovery_location_code": codes.location_code,
        "sampling_site": codes.sampling_site,
    }
    for fish in found.fish[found.fish["status"] != ""].itertuples():
        is_expanded = per_tag and fish.Index in found.read.index
        row = shared | {
            "recovery_id": fish.head_tag,
            "recovery_date": f"{fish.date:%Y%m%d}" if fish.date else None,
            "recovery_date_type": "R" if fish.date else None,
            "recorded_mark": _MARKS[fish.ad_clip],
            "sex": fish.sex,
            "tag_status": _STATUSES[fish.status][0],
            "tag_code": fish.tag_code,
            "tag_type": tag_types.get(fish.tag_code, codes.tag_type) if fish.tag_code else None,
            "estimated_number": round(fish.rate * per_tag, 2) if is_expanded else None,
        }
        if not math.isnan(fish.length):
            row |= {"length": round(fish.length), "length_code": 0, "length_type": 1}
        yield row
