"""Tag recoveries and catch/sample numbers under the column names of RMIS's format 4.1."""

from typing import Any

from estimates.composition.hatchery import Contribution
from surveys.models import HeadStatus, Season
from surveys.sheets.writing import to_csv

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


def _shared(season: Season) -> dict[str, Any]:
    return {
        "format_version": "4.1",
        "species": _SPECIES[season.species],
        "fishery": _SPAWNING_GROUND,
    }


def _fish_per_tag(found: Contribution) -> float | None:
    examined = found.examined["fish"].sum()
    if found.escapement is None or not examined:
        return None
    return float(found.expansion[0] * found.escapement[0] / examined)


def recoveries(season: Season, found: Contribution) -> str:
    """The agency's own codes, such as the location's, are left blank for its coordinator."""
    per_tag, rows = _fish_per_tag(found), []
    for fish in found.fish[found.fish["status"] != ""].itertuples():
        measured = fish.length == fish.length
        expanded = per_tag and fish.Index in found.read.index
        values = _shared(season) | {
            "record_code": "R",
            "recovery_id": fish.head_tag,
            "run_year": season.year,
            "recovery_date": f"{fish.date:%Y%m%d}" if fish.date else None,
            "recovery_date_type": "R" if fish.date else None,
            "sampling_site": fish.reach,
            "recorded_mark": _MARKS[fish.ad_clip],
            "sex": fish.sex,
            "tag_status": _STATUSES[fish.status][0],
            "tag_code": fish.tag_code,
            "estimated_number": round(fish.rate * per_tag, 2) if expanded else None,
        }
        values |= (
            {"length": round(fish.length), "length_code": 0, "length_type": 1} if measured else {}
        )
        rows.append([values.get(name) for name in _RECOVERY_COLUMNS])
    return to_csv([_RECOVERY_COLUMNS, *rows])


def catch_sample(season: Season, found: Contribution) -> str:
    """Counts are of carcasses really handled."""
    clipped, examined, per_tag = (
        found.clipped,
        int(found.examined["count"].sum()),
        _fish_per_tag(found),
    )
    statuses = clipped["status"].replace("", HeadStatus.UNPROCESSED.value)
    values = {"record_code": "S", **_shared(season), "catch_year": season.year}
    values["number_caught"] = None if found.escapement is None else round(found.escapement[0])
    values["number_sampled"] = examined
    rate = found.read["rate"].mean() if len(found.read) else 1.0
    values["number_estimated"] = per_tag and round(float(per_tag * rate), 2)
    for status, (_, name) in _STATUSES.items():
        values[f"number_recovered_{name}"] = int(clipped["count"][statuses == status].sum())
    values["mr_1st_sample_known_ad_status"] = examined
    values["mr_1st_sample_obs_adclips"] = int(clipped["count"].sum())
    return to_csv([values.keys(), values.values()])
