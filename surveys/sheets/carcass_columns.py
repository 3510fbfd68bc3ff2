"""The columns of the carcass sheet, with the headers and codes that agencies use for them."""

from surveys.sheets import values
from surveys.sheets.columns import Column, Layout, codes
from surveys.sheets.dates import parse_date
from surveys.sheets.values import UNKNOWN, between, label, whole, words

NO_FISH = frozenset({"no fish", "nofish", "no fish found", "no carcasses", "none found"})
MOST_LENGTH_MM = 2000

_YES, _NO = "y|yes|true|t|1|-1|x", "n|no|false|f|0"
_CLIPPED, _UNCLIPPED = (
    "clipped|ad-clipped|ad clipped|clip|absent",
    "unclipped|not clipped|no clip|intact|present",
)

SEX = codes(F="female|hen", M="male|buck", unknown="u")
CONDITION = codes(
    fresh="f|f1|y|yes|true|clear eye",
    decayed="d|d1|d2|n|no|false|nf|non-fresh|nonfresh|non fresh|not fresh",
    skeleton="sk|skel",
    unknown="u",
)
AD_CLIP = codes(yes=f"{_YES}|{_CLIPPED}", no=f"{_NO}|{_UNCLIPPED}", unknown="u")
YES_NO = codes(yes=_YES, no=_NO)
ACTION = codes(
    tagged="t|tag|marked|mark|new",
    recaptured="r|recap|recapture|recovered|recovery|r/r",
    chopped="c|chop|r/c|rc|recapture/chop|recaptured and chopped",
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
)


def _sample(text: str) -> str:
    return "yes" if text.casefold() in ("y", "yes", "true", "x") else label(text)


def _period(text: str) -> int:
    return whole(0, 366)(
        text.casefold().removeprefix("week").removeprefix("period").lstrip("wkp #")
    )


_NO_SAMPLE = UNKNOWN | {"n", "no", "false", "0"}

TRAIT_COLUMNS = (
    Column("sex", "Sex", aliases="gender sexcode", codes=SEX),
    Column("fork_length_mm", "Fork length (mm)", values.length, "flmm lengthmm forkmm"),
    Column("fork_length_cm", "Fork length (cm)", values.length, "flcm lengthcm forkcm"),
    Column("fork_length", "Fork length (unit not given)", values.length, "fl length fork forklen"),
    Column(
        "condition",
        "Condition",
        aliases="fresh freshness carcasscondition fishcondition freshordecayed",
        codes=CONDITION,
    ),
    Column(
        "ad_clip",
        "Ad-clip (Y means clipped)",
        codes=AD_CLIP,
        aliases="adclipped adclipstatus adiposeclip adiposeclipped adiposefinclip adiposefinclipped adfinclip clipped",
    ),
    Column(
        "adipose_fin",
        "Adipose fin (Y means not clipped)",
        aliases="adiposefinpresent adiposepresent adiposeintact adiposefinintact adfinpresent",
        codes=codes(present=f"{_YES}|{_UNCLIPPED}", absent=f"{_NO}|{_CLIPPED}", unknown="u"),
    ),
    Column(
        "adipose",
        "Adipose, in words (clipped or intact)",
        aliases="ad adfin adiposestatus adiposefinstatus adstatus",
        codes=codes(clipped=_CLIPPED, unclipped=_UNCLIPPED, unknown="u"),
    ),
    Column(
        "spawn_status",
        "Spawn status",
        aliases="spawned spawn spawning spawningstatus spawningcondition spawncondition femalespawning eggretention",
        codes=codes(
            spawned="s|y|yes|true|spent",
            partial="p|partly|partly spawned|partially spawned",
            unspawned="u|n|no|false|not spawned",
        ),
    ),
    Column(
        "size",
        "Adult or grilse",
        aliases="sizeclass ageclass",
        codes=codes(adult="a", grilse="g|j|jack|jill"),
    ),
    Column(
        "head_tag",
        "Head tag",
        _sample,
        "headtagno headtagnumber cwtheadtag cdfgheadtagnumber",
        unknown=_NO_SAMPLE,
    ),
    Column(
        "scale_sample",
        "Scale sample",
        _sample,
        "scale scales scaleno scalesamplenumber cdfgscalesamplenumber",
        unknown=_NO_SAMPLE,
    ),
    Column(
        "otolith_sample",
        "Otolith sample",
        _sample,
        "otolith otoliths otolithtaken otolithscollected otolithscollectedyorn",
        unknown=_NO_SAMPLE,
    ),
    Column(
        "tissue_sample",
        "Tissue sample",
        _sample,
        "tissue genetics geneticsample geneticscollectyorn",
        unknown=_NO_SAMPLE,
    ),
    Column("other_tag", "Other tag", label, "floy floytag"),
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
    Column("recorder", "Data recorder", words(80), "datarecorder datarecorders"),
    Column(
        "sampling_rate", "Sampling rate (1 in k)", between(1, 1000), "samplingfrequency subsampling"
    ),
)

CARCASS_SHEET = Layout(
    columns=(
        Column("date", "Date", parse_date, "surveydate sampledate collectiondate datetime"),
        Column(
            "period",
            "Period",
            _period,
            "week wk weekno weeknum weeknumber surveyweek surveyperiod periodno",
        ),
        Column(
            "reach", "Reach", label, "section surveyreach reachid reachno sectionid riversection"
        ),
        Column("crew", "Crew or boat", words(80), "boat boatid samplers"),
        TAG,
        Column(
            "action",
            "Action (tagged, recaptured or chopped)",
            codes=ACTION,
            aliases="trc disposition fate event tagrecapturechop tagrecapchop",
        ),
        Column(
            "chopped",
            "Chopped? (a first sighting is the tagging)",
            aliases="chop chopyn chopyorn ischopped rc releaseorchop choppednotchopped",
            codes=codes(
                chopped=f"{_YES.replace('|t|', '|')}|c|chop|r/c",
                released=f"{_NO}|r|release|not chopped|tagged",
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
        Column("colour", "Tag colour", words(30), "color tagcolor tagcolour"),
        Column(
            "tagged_in",
            "Period in which a colour tag was put on",
            _period,
            "weektagged periodtagged",
        ),
        Column("river_mile", "River mile", between(0, 5000), "rm mile"),
        Column("latitude", "Latitude", between(-90, 90), "lat"),
        Column("longitude", "Longitude", between(-180, 180), "lon long lng"),
        Column(
            "comment",
            "Comment",
            words(2000),
            "comments note notes remarks",
            unknown=frozenset({"na", "n/a", "null"}),
        ),
        *CONDITION_COLUMNS,
        Column("record_id", "Record ID", values.identifier, "uuid"),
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

# The order of our own exports and of the template.
SHEET_COLUMNS = (
    "date", "period", "reach", "tag", "action", "count", "sex", "fork_length_mm", "condition",
    "ad_clip", "spawn_status", "river_mile", "comment", "head_tag", "scale_sample", "otolith_sample",
    "tissue_sample", "other_tag", "size", "colour", "tagged_in", "latitude", "longitude", "crew",
)  # fmt: skip
