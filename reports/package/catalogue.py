"""Every column that may be published. One that is not listed here is left out.

A test fails until a new column of any kind of record is listed, or is named in `PRIVATE`.
"""

from collections.abc import Mapping

from django.db.models import TextChoices

from reports.package.attributes import (
    Attribute,
    Guard,
    clock,
    coded,
    count,
    day,
    label,
    level,
    measure,
    serial,
    yes_or_no,
)
from surveys.models.anglers import InterviewKind
from surveys.models.counts import CountKind, FishOrigin
from surveys.models.passage import TrialKind
from surveys.models.printed import Measure, Quantity
from surveys.models.redds import Extent, ReddMethod, ReddStatus
from surveys.models.samples import HeadStatus
from surveys.models.seasons import ReachUse, Run, Species
from surveys.sheets.traits import TRAITS

Columns = Mapping[str, Attribute]

PRIVATE = frozenset({"comment", "reason", "recorder"})
MEASURES_UNIT = "unitOfTheMeasure"
TURBIDITY_UNIT = "nephelometricTurbidityUnit"
_CFS, _SHARE = "cubicFeetPerSecond", "dimensionless"
_EVERY = "The row holds for every one"


def _words(choices: type[TextChoices]) -> dict[str, str]:
    return {str(code): str(words) for code, words in choices.choices}


def _trait(name: str, definition: str, missing: str = "Unknown, or not recorded") -> Attribute:
    return coded(definition, dict(TRAITS[name].options), missing)


def _sample(what: str) -> Attribute:
    return label(f"Number of the {what}, or “yes” for one with no number", missing="None recorded")


def _as_reported(unit: str) -> dict[str, Attribute]:
    return {
        "lower": measure("Lower limit of the source's interval", unit),
        "upper": measure("Upper limit of the source's interval", unit),
        "level": measure("Level of the interval: 0.9 is 90%", _SHARE),
        "source": _SOURCE,
    }


_DATE = day("Day of the observation")
_PERIOD = serial("Number of the survey period: one pass of all reaches. See periods.csv")
_REACH = label("Code of the reach. See reaches.csv")
_PLACED = label(f"{_REACH.definition}. Where none was recorded, it follows from the position")
_CREW = label("The crew, boat or observer", Guard.PERSON)
_OBSERVER = label("The observer", Guard.PERSON)
_READER = label("The reader", Guard.PERSON)
_SEX = _trait("sex", "Sex")
_CLIP = _trait("ad_clip", "Whether the adipose fin was clipped, which marks a hatchery fish")
_SIZE = _trait("size", "Size class, as the crew recorded it. Grilse are fish of age 2")
_FLOW = measure("Flow of the stream", _CFS)
_VISIBILITY = label("How well the observer could see", Guard.DESCRIPTION)
_SECTION = label("Section of the river in the angler survey")
_STATION = label("The gauge or logger")
_SOURCE = label("Where the figure came from")
_POSITION = {
    "river_mile": level("River mile, which rises upstream", "mile", Guard.MILE),
    "latitude": level("Latitude, as recorded", "degree", Guard.COORDINATE),
    "longitude": level("Longitude, as recorded. West is negative", "degree", Guard.COORDINATE),
}
_CONDITIONS = {
    "weather": label("Weather during the survey", Guard.DESCRIPTION),
    "flow_cfs": _FLOW,
    "water_temp_c": level("Water temperature", "celsius"),
    "secchi_m": measure("Clarity of the water, as Secchi depth", "meter"),
    "start_time": clock("Local time at which the survey began"),
    "end_time": clock("Local time at which the survey ended"),
}
_AT_COUNTER = {
    "date": _DATE,
    "counter": label("The counter or ladder"),
    "flow_cfs": _FLOW,
    "turbidity": measure("Turbidity", TURBIDITY_UNIT),
}
_WATCHED = _AT_COUNTER | {
    "hours": measure("Time for which the counter ran", "hour"),
    "fraction_operated": measure("Share of the time for which the counter ran", _SHARE),
    "viewing": label("Viewing condition", Guard.DESCRIPTION),
}
_ROVED = {"date": _DATE, "section": _SECTION, "time": clock("Local time of the observation")}
_ACTIONS = {
    "tagged": "Tagged and returned to the river",
    "recaptured": "Found with a tag, and returned to the river",
    "released": "Returned to the river. The source did not say whether its tag was new",
    "chopped": "Cut in two, so that it is not counted again. With a tag, this is a recovery",
    "no fish": "The reach was surveyed, and no carcass was found",
}

_CARCASSES = {
    "date": _DATE,
    "period": _PERIOD,
    "reach": _PLACED,
    "crew": _CREW,
    "tag": label("The carcass's tag, which is unique in the season", missing="No numbered tag"),
    "action": coded("What the crew did with the carcass", _ACTIONS),
    "count": count(
        "Carcasses in a tally", "No tally: one fish, or none if the action is “no fish”"
    ),
    "sex": _SEX,
    "fork_length_mm": measure("Fork length", "millimeter"),
    "condition": _trait("condition", "Condition of the carcass when it was first described"),
    "ad_clip": _CLIP,
    "spawn_status": _trait("spawn_status", "How fully the fish had spawned"),
    "size": _SIZE,
    "head_tag": _sample("head that was taken for its coded-wire tag"),
    "scale_sample": _sample("scale sample"),
    "otolith_sample": _sample("otolith sample"),
    "tissue_sample": _sample("tissue sample"),
    "other_tag": label("Any other tag that the fish carried", missing="None recorded"),
    "second_tag": _sample("second tag, which measures the loss of tags"),
    "tags_left": _trait("tags_left", "Tags left at recapture, on a carcass that was given two"),
    "colour": label("Colour of a tag that has no number"),
    "tagged_in": serial("Period in which a recovered colour tag was put on", missing="No such tag"),
    "record_id": label(
        "Identifier of the record", Guard.NONE, "The row is of a survey with no fish"
    ),
    **_POSITION,
    **_CONDITIONS,
}

RECORDS: Mapping[str, Columns] = {
    "carcasses": _CARCASSES,
    "redd-counts": {
        "date": _DATE,
        "method": coded("How the redds were counted", _words(ReddMethod)),
        "observer": _OBSERVER,
        "reach": _REACH,
        "new_redds": count("Redds that were new since the survey before"),
        "visibility": _VISIBILITY,
    },
    "redds": {
        "date": _DATE,
        "redd_id": label("The redd, which is the same at each visit", Guard.REDD),
        "reach": _PLACED,
        "crew": _CREW,
        "fish_on_redd": yes_or_no("Whether a fish was on the redd"),
        "status": coded("State of the redd at this visit", _words(ReddStatus)),
        "length_m": measure("Length of the redd", "meter"),
        "width_m": measure("Width of the redd", "meter"),
        "depth_m": level("Depth of water over the redd. Below zero, it stands dry", "meter"),
        "substrate": label("Material of the stream's bed at the redd", Guard.DESCRIPTION),
        "dewatered": coded("Whether the redd was out of the water", _words(Extent)),
        "superimposed": coded("Whether redds were dug one over another", _words(Extent)),
        "dewater_flow_cfs": measure("Flow at which the redd would go dry", _CFS),
        "emergence_date": day("The program's estimate of the day on which fry emerge"),
        **_POSITION,
    },
    "redd-trials": {
        "trial_date": day("Day of the trial, which may be in another season"),
        "trial_stream": label("Stream of the trial"),
        "trial_reach": label("Reach of the trial"),
        "observer": _OBSERVER,
        "visible": count("Redds that were known to be visible"),
        "reported": count("Redds that the observer reported, with any false ones"),
    },
    "counts": {
        "kind": coded("Where or why the fish were counted", _words(CountKind)),
        "place": label("The trap, dam, hatchery or fishery"),
        "date": day("Day of the count. A row with none is a season's total"),
        "sex": _SEX,
        "size": _SIZE,
        "ad_clip": _CLIP,
        "count": count("Fish that were counted for the first time"),
        "source": _SOURCE,
        "origin": coded("Where the fish was born", _words(FishOrigin)),
        "tag_number": label("The fish's external tag"),
        "pit_tag": label("Code of the fish's passive integrated transponder"),
        "recapture": yes_or_no("Whether the crew recorded the fish as a recapture"),
        "counted_before": count("Recaptured fish, which are not in the count"),
    },
    "figures": {
        "name": label("What the figure is of"),
        "estimate": measure("Fish, as the source reports them", "number"),
        "grilse": measure("Grilse among the fish. The rest are adults", "number"),
        "method": label("The source's method"),
        **_as_reported("number"),
    },
    "printed": {
        "covers": label("What the figure covers"),
        "printed": measure("Fish or eggs, as the source prints them", "number"),
        "part": label("The part of the estimate that it answers to", missing="The whole estimate"),
        "quantity": coded("What it counts", _words(Quantity)),
        "our_sum": yes_or_no("Whether it is a sum of parts, which are all that the source prints"),
        "explained": measure("The program's own figure, when the two were compared", "number"),
        **_as_reported("number"),
    },
    "yearly-results": {
        "result_year": serial("Year of the result", "nominalYear"),
        "measure": coded("What the value measures, with its unit", _words(Measure)),
        "group": label("Its reach, week, age or area", missing="The year has a single value"),
        "value": measure("The result", MEASURES_UNIT),
        "covers": label("The water that it covers", missing="The same as this season's survey"),
        "method": label("The source's method"),
        **_as_reported(MEASURES_UNIT),
    },
    "live-counts": {
        "date": _DATE,
        "reach": label(_REACH.definition, missing="The count is of the whole stream"),
        "observer": _OBSERVER,
        "live": count("Live fish seen", "Not counted"),
        "dead": count("Dead fish seen", "Not counted"),
        "visibility": _VISIBILITY,
    },
    "snorkel": {
        "date": _DATE,
        "reach": _REACH,
        "observer": _OBSERVER,
        "fish": count("Fish that the observer saw in the reach"),
        "outlier": yes_or_no("Whether the count is left out of the estimate as an outlier"),
    },
    "passage": _WATCHED
    | {
        "time": clock("Local time of the block or the fish. A row with none is of a whole day"),
        "minutes": measure("Length of the block", "minute"),
        "up": measure("Fish that went upstream. Some sources give the net", "number", "Not read"),
        "down": measure("Fish that went downstream", "number"),
        "species": coded(
            "Species", _words(Species) | {"other": "Another species", "unknown": "Not identified"}
        ),
        "ad_clip": _CLIP,
        "run": coded("The run to which the fish was assigned", _words(Run)),
        "reader": _READER,
    },
    "counter-log": _WATCHED
    | {"closed_hours": measure("Time for which no fish could pass", "hour")},
    "counter-trials": _AT_COUNTER
    | {
        "kind": coded("What was counted", _words(TrialKind)),
        "device_count": count("Fish, as the device or the reader counted them"),
        "true_count": count("Fish, as they truly were"),
        "reader": _READER,
    },
    "species-checks": {
        "date": _DATE,
        "target": count("Fish of the season's species"),
        "total": count("Fish of all species"),
    },
    "reader-tests": {
        "file": label("The test recording", Guard.FILE),
        "reader": _READER,
        "fish": count("Fish that the reader counted in one viewing"),
    },
    "angler-counts": _ROVED
    | {
        "anglers": count("Anglers seen on one pass of the section"),
        "day_hours": measure("Length of the fishing day", "hour"),
    },
    "interviews": _ROVED
    | {
        "kind": coded("Kind of interview", _words(InterviewKind)),
        "hours": measure("Time for which each angler had fished", "hour"),
        "anglers": count("Anglers in the party"),
        "kept": count("Fish that the party kept"),
        "released": count("Fish that the party released"),
        "targeting": yes_or_no("Whether the party was fishing for the season's species"),
    },
    "effort-shares": {
        "section": label(_SECTION.definition, missing=_EVERY),
        "month": serial("Month of the year: 1 is January", missing=_EVERY),
        "day_type": coded("Kind of day", {"weekday": "Weekday", "weekend": "Weekend"}, _EVERY),
        "hour": serial("Hour of the day, from 0 to 23", "hour"),
        "share": measure("Share of the day's angler-hours that fall in this hour", _SHARE),
    },
    "openings": {
        "section": _SECTION,
        "first_day": day("First day on which the section was open to fishing"),
        "last_day": day("Last day on which the section was open to fishing"),
    },
    "ages": {
        "scale_sample": label("Number of the scale sample, as in carcasses.csv"),
        "age": measure("Age that was read from the scale", "nominalYear", "Unreadable"),
        "sex": _SEX,
        "reader": _READER,
    },
    "known-ages": {
        "known_age": measure("True age of the fish", "nominalYear"),
        "read_age": measure("Age that the lab read", "nominalYear"),
        "scales": count("Scales of this true age that were read as this age"),
    },
    "hatcheries": {
        "hatchery": label("The hatchery, as releases.csv names it"),
        "is_home": yes_or_no(
            "Whether its fish are at home in this stream. If not, they are strays"
        ),
        "others_at_home": measure("Its fish of this run at home, beyond these records", "number"),
        "others_astray": measure(
            "Its fish of this run that strayed, beyond these records", "number"
        ),
        "source": _SOURCE,
    },
    "heads": {
        "head_tag": label("Number of the head, as in carcasses.csv"),
        "tag_code": label("Code of the coded-wire tag", missing="No tag was read"),
        "status": coded("What the lab found", _words(HeadStatus)),
    },
    "releases": {
        "tag_code": label("Code of the coded-wire tag"),
        "brood_year": serial("Year in which the fish were spawned", "nominalYear"),
        "hatchery": label("The hatchery, by its name or its RMIS code"),
        "clipped_and_tagged": count("Fish released with both an adipose clip and a tag"),
        "released": count("Fish released in all"),
        "tag_type": label("RMIS's code for the kind of tag"),
    },
    "flows": {"date": _DATE, "station": _STATION, "flow_cfs": measure("Mean daily flow", _CFS)},
    "temperatures": {
        "date": _DATE,
        "station": _STATION,
        "water_temp_c": level("Mean daily water temperature", "celsius"),
    },
}

SURVEYS: Columns = {
    "period": _PERIOD,
    "date": _DATE,
    "reach": _REACH,
    "crew": _CREW,
    **_CONDITIONS,
    "proofed": yes_or_no("Whether the records were checked against the field sheet"),
}
REACHES: Columns = {
    "reach": label("Code of the reach"),
    "name": label("Name of the reach"),
    "upstream_mile": level("River mile of its upstream end", "mile"),
    "downstream_mile": level("River mile of its downstream end", "mile"),
    "use": coded("The survey that uses the reach", _words(ReachUse)),
    "in_study_area": yes_or_no("Whether the reach lies inside the carcass study area"),
}
PERIODS: Columns = {
    "period": serial("Number of the survey period"),
    "start_date": day("First day of the period"),
    "end_date": day("Last day of the period"),
    "sampling_rate": measure("One carcass in this many was handled", _SHARE),
    "interval": measure(
        "Time to the next period, where 1 is the usual spacing", _SHARE, "It follows from the dates"
    ),
    "tag_colour": label("Colour of the period's tags, where they have no numbers"),
    "surveyed": yes_or_no("Whether the period has a survey or a record, or is marked as surveyed"),
}
CUTOFFS: Columns = {
    "sex": _SEX,
    "ad_clip": _trait("ad_clip", _CLIP.definition, "Both clipped and unclipped fish"),
    "length_mm": measure("A fish with a shorter fork length is a grilse", "millimeter"),
}
MARK_RECOVERY: Columns = {
    "period": serial("Period of recovery"),
    "examined": count("Carcasses handled, recaptures included"),
    "marked": count("Carcasses marked and released"),
}
STANDINGS = {
    "final": "Approved as final",
    "preliminary": "Approved as preliminary. It may change",
    "draft": "Not approved",
}
_NO_INTERVAL = "No interval was estimated"
ESTIMATE: Columns = {
    "part": label("What is estimated. The first row is the season's total, and the rest overlap"),
    "fish": measure("The estimate", "number"),
    "lower": measure("Lower limit of the interval", "number", _NO_INTERVAL),
    "upper": measure("Upper limit of the interval", "number", _NO_INTERVAL),
    "level": measure("Level of the interval: 0.9 is 90%", _SHARE, _NO_INTERVAL),
    "method": label("How it was estimated", missing="As the total was"),
    "extent": label("How much of the river it covers. Compare only figures of like extent"),
    "status": coded("Standing of the estimate", STANDINGS),
    "records_changed": yes_or_no("Whether the season has changed since the estimate was made"),
}


def recovered_from(period: int) -> Attribute:
    return count(f"Recoveries of carcasses marked in period {period}", "They were not yet marked")
