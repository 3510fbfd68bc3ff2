"""The columns of the carcass sheet, with the headers and codes that agencies use for them."""

import re
from dataclasses import replace

from surveys.sheets import belonging, coordinates, slips, values
from surveys.sheets.columns import Column, Layout, codes, name_column
from surveys.sheets.dates import parse_date
from surveys.sheets.traits import CLIPPED, NO, TRAITS, UNCLIPPED, YES
from surveys.sheets.values import UNKNOWN, between, whole, words

NO_FISH = frozenset({"no fish", "nofish", "no fish found", "no carcasses", "none found"})

RECAPTURED_CHOPS = "r/c|rc|recapture/chop|recaptured and chopped|recap/chop|recapture chop"

YES_NO = codes(yes=YES, no=NO)
ACTION = codes(
    tagged="t|tag|marked|mark|new|new tag|tagged and released|tag and release",
    recaptured="r|recap|recapture|recovered|recovery|r/r|recaptured and released",
    chopped=f"c|chop|{RECAPTURED_CHOPS}",
    released="release|not chopped",
    none="|".join(NO_FISH),
)
ACTION.pop("none")  # as a cell, "none" is a blank

TAG = Column(
    "tag",
    "Tag",
    values.tag,
    "disctag disktag disctagno disctagnumber disctagid disctagapplied tagid tagno tagnum tagnumber "
    "jawtag carcasstag uniquefishidtag",
    unknown=UNKNOWN - {"k"} | {"0", "no tag", "untagged"},
    doubt=slips.name_as_date,
)


def _colour(text: str) -> str:
    """Its length is checked twice, since lower case can be longer: ß becomes ss."""
    short = words(30)
    return short(short(text).casefold())


def _period(text: str) -> int:
    named = re.fullmatch(r"(?:week|period)?[wkp #]*(\d.*)", text.casefold())
    return whole(0, 366)(named[1] if named else text)


def _sampling_rate(text: str) -> float:
    """A number, or a database's words for it: “No subsampling”, “1 in 3”, “Every 3rd fish”."""
    words = text.casefold()
    if re.match(r"no sub-?sampl|all\b|every (fish|carcass)\b", words):
        return 1.0
    if re.search(r"\bevery other\b", words):
        return 2.0
    spelt_out = re.search(r"\b(?:1 in|1 of|every) (\d{1,4})(?!\d)", words)
    return between(1, 1000)(spelt_out[1] if spelt_out else text)


TRAIT_COLUMNS = (
    *(trait.column(name) for name, trait in TRAITS.items()),
    # Other ways to write a length and a clip.
    Column("fork_length_cm", "Fork length (cm)", values.length, "flcm lengthcm forkcm"),
    Column(
        "fork_length_in",
        "Fork length (inches)",
        values.length,
        "flin flinches lengthin lengthinches forkin forklengthinches",
    ),
    Column("fork_length", "Fork length (unit not given)", values.length, "fl length fork forklen"),
    Column(
        "adipose_fin",
        "Adipose fin (Y means not clipped)",
        aliases="adiposefinpresent adiposepresent adiposeintact adiposefinintact adfinpresent",
        codes=codes(present=f"{YES}|{UNCLIPPED}", absent=f"{NO}|{CLIPPED}", unknown="u"),
    ),
    Column(
        "adipose",
        "Adipose, in words (clipped or intact)",
        aliases="ad adfin adiposestatus adiposefinstatus adstatus",
        codes=codes(clipped=CLIPPED, unclipped=UNCLIPPED, unknown="u"),
    ),
)

_REACH = name_column(
    "reach",
    "Reach",
    values.place_name,
    "section surveyreach reachid reachno sectionid riversection",
)

CONDITION_COLUMNS = (
    Column("weather", "Weather", words(80)),
    Column("flow_cfs", "Flow (cfs)", between(0, 1e6), "flow meanflow streamflow dischargecfs"),
    Column("water_temp_c", "Water temperature (°C)", between(-1, 40), "tempc watertemperaturec"),
    Column("water_temp_f", "Water temperature (°F)", between(31, 104), "tempf watertemperaturef"),
    Column("secchi_m", "Secchi depth (m)", between(0, 50), "claritym waterclaritym secchidepthm"),
    Column(
        "secchi_ft", "Secchi depth (ft)", between(0, 160), "clarityft waterclarityft secchidepthft"
    ),
    Column("start_time", "Start time", values.clock, "timeofarrival begintime"),
    Column("end_time", "End time", values.clock, "timeofdeparture"),
    name_column("recorder", "Data recorder", words(80), "datarecorder datarecorders"),
    Column(
        "sampling_rate", "Sampling rate (1 in k)", _sampling_rate, "samplingfrequency subsampling"
    ),
)

CARCASS_SHEET = Layout(
    columns=(
        Column(
            "date", "Date", parse_date, "surveydate sampledate collectiondate datetime dateofsurvey"
        ),
        Column(
            "period",
            "Period",
            _period,
            "week wk weekno weeknum weeknumber surveyweek surveyperiod periodno",
        ),
        replace(_REACH, doubt=slips.name_as_date),
        name_column("crew", "Crew or boat", words(80), "boat boatid samplers"),
        TAG,
        Column(
            "action",
            "Action (tagged, recaptured or chopped)",
            codes=ACTION,
            aliases="trc disposition fate event tagrecapturechop tagrecapchop tagrecaptureorchop",
        ),
        Column(
            "chopped",
            "Chopped? (a first sighting is the tagging)",
            aliases="chop chopyn chopyorn ischopped rc releaseorchop choppednotchopped",
            codes=codes(
                chopped=f"{YES.replace('|t|', '|')}|c|chop|r/c",
                released=f"{NO}|r|release|not chopped|tagged",
            ),
        ),
        Column(
            "count",
            "Count",
            whole(0, 100_000),
            "tally chops chopcount numberoffish fishcount quantity qty carcasscount "
            "numberofcarcasses numberchopped choppedcount",
        ),
        Column(
            "clipped_chops",
            "Tally of ad-clipped chops",
            whole(0, 100_000),
            "numberofadclips adclipchops adiposefinclippedchops",
        ),
        Column(
            "unclipped_chops",
            "Tally of unclipped chops",
            whole(0, 100_000),
            "numberofnonclipped nonclippedchops nonadiposefinclippedchops",
        ),
        Column(
            "unknown_chops",
            "Tally of chops with unknown clip",
            whole(0, 100_000),
            "numberofunknown unknownadiposefinclippedchops",
        ),
        *TRAIT_COLUMNS,
        Column("colour", "Tag colour", _colour, "color tagcolor tagcolour"),
        Column(
            "tagged_in",
            "Period in which a colour tag was put on",
            _period,
            "weektagged periodtagged",
        ),
        Column("river_mile", "River mile", between(0, 5000), "rm mile"),
        Column("latitude", "Latitude", coordinates.latitude, "lat"),
        Column(
            "longitude",
            "Longitude",
            coordinates.longitude,
            "lon long lng",
            doubt=slips.no_minus_sign,
        ),
        Column(
            "comment",
            "Comment",
            words(2000),
            "comments note notes remarks",
            unknown=frozenset({"na", "n/a", "null"}),
        ),
        *CONDITION_COLUMNS,
        Column("record_id", "Record ID", values.identifier, "uuid"),
        *belonging.COLUMNS,
    ),
    required=(
        ("date", "period"),
        (
            "tag",
            "action",
            "count",
            "chopped",
            "colour",
            "clipped_chops",
            "unclipped_chops",
            "unknown_chops",
        ),
    ),
)

_FIRST_COLUMNS = (
    "date", "period", "reach", "tag", "action", "count", "sex", "fork_length_mm", "condition",
    "ad_clip", "spawn_status", "river_mile", "comment", "head_tag", "scale_sample", "otolith_sample",
    "tissue_sample", "other_tag", "size", "colour", "tagged_in", "latitude", "longitude", "crew",
)  # fmt: skip
# The order of our own exports and of the template. A new trait comes last, so that none moves.
SHEET_COLUMNS = tuple(dict.fromkeys((*_FIRST_COLUMNS, *TRAITS)))
