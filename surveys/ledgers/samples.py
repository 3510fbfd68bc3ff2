"""The labs' readings of scales and heads, and RMIS's release records."""

import re
from collections.abc import Collection, Iterator

from surveys.access import ANALYSE
from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Finding, Ledger, Values
from surveys.models import (
    Hatchery,
    HeadReading,
    HeadStatus,
    KnownAge,
    ScaleReading,
    Season,
    TagRelease,
)
from surveys.sheets import slips
from surveys.sheets.carcass_columns import CARCASS_SHEET, YES_NO
from surveys.sheets.columns import Column, codes
from surveys.sheets.problems import refusal
from surveys.sheets.values import UNKNOWN, tag_key, whole, words
from surveys.sheets.values import label as short_text

_MARKS = ("cwt_1st_mark", "cwt_2nd_mark", "non_cwt_1st_mark", "non_cwt_2nd_mark")
# Labs write these in place of a code.
_NOT_CODES = {
    "100000": HeadStatus.NO_TAG,
    "200000": HeadStatus.LOST,
    "300000": HeadStatus.UNPROCESSED,
    "400000": HeadStatus.UNREADABLE,
}
_STATUS = codes(
    **{"no-tag": "2|no tag|notag|ntd|no cwt|no tag detected|shed"},
    read="1|ok|decoded|tag read|tag read ok",
    lost="3|tag lost|lost tag",
    unreadable="4|7|9|tag unreadable|unresolved",
    unprocessed="8|not processed|head lost|no head",
)


def tag_code(text: str) -> str:
    """Codes are pairs of digits, and at least three pairs. A spreadsheet drops the first zero."""
    code = re.sub(r"(?<=\d\d)[ /-](?=\d\d)", "", short_text(text)).upper()
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+|\d[.,]\d+E\d+", code):
        raise ValueError(f"A spreadsheet has rounded this code to “{text}”. Format it as text.")
    if not re.fullmatch(r"[A-Z0-9!#$*]{4,12}", code):
        raise ValueError(f"“{text}” is not a coded-wire tag code, such as 062763.")
    return code.zfill(max(6, len(code) + len(code) % 2)) if code.isdigit() else code


def _code_or_status(text: str) -> str:
    return (
        _STATUS[folded]
        if not (folded := text.casefold()).isdigit() and folded in _STATUS
        else tag_code(text)
    )


def _mark(text: str) -> str:
    if not re.fullmatch(r"\d{1,4}", mark := short_text(text)):
        raise ValueError(f"“{text}” is not an RMIS mark code, such as 5000.")
    return mark.zfill(4)


def _tag_type(text: str) -> str:
    if not re.fullmatch(r"\d\d?", code := short_text(text)):
        raise ValueError(f"“{text}” is not an RMIS tag type, such as 12.")
    return str(int(code))


def _unmatched(season: Season, ledger: Ledger, name: str, code: str) -> Iterator[Finding]:
    taken = {tag_key(text) for text in season.carcass_set.values_list(name, flat=True).distinct()}
    for text in ledger.rows(season).values_list(name, flat=True) if taken - {"", "YES"} else ():
        if tag_key(text) not in taken:
            yield code, text, f"No carcass has the {name.replace('_', ' ')} {text}."


class ScaleReadings(Ledger):
    kind = "ages"
    label = "Scale ages"
    group = "Samples and tags"
    intro = "The lab's age for each scale sample. Leave the age blank if the scale was unreadable."
    model = ScaleReading
    columns = (
        Column(
            "scale_sample",
            "Scale sample",
            short_text,
            f"{CARCASS_SHEET.by_name['scale_sample'].aliases} sample sampleid samplenumber",
            doubt=slips.name_as_date,
        ),
        Column(
            "age",
            "Age",
            whole(1, 9),
            "finalage scaleage readage totalage",
            unknown=UNKNOWN | {"0", "unreadable", "regenerated", "regen"},
        ),
        c.SEX,
        Column("reader", "Reader", words(80)),
        c.COMMENT,
    )
    needs = key = ("scale_sample",)
    required = (("scale_sample",), ("age",))
    total_label = "Scales read"
    belongs_by = ("species", "year")
    checks = ("unknown-scale",)

    def findings(self, season: Season) -> Iterator[Finding]:
        return _unmatched(season, self, "scale_sample", "unknown-scale")


class KnownAges(Ledger):
    kind = "known-ages"
    label = "Scales of known age"
    group = "Samples and tags"
    intro = (
        "The lab's test of its readers: each true age, the age that was read, and how many scales. "
        "It corrects the age composition. Without it, your own tagged carcasses are used."
    )
    model = KnownAge
    columns = (
        Column("known_age", "Known age", whole(1, 9), "trueage cwtage tagage actualage"),
        Column("read_age", "Age read", whole(1, 9), "age scaleage readerage finalage"),
        Column("scales", "Scales", whole(), "count number fish n"),
        c.COMMENT,
    )
    needs = ("known_age", "read_age", "scales")
    required = (("known_age",), ("read_age",))
    key = ("known_age", "read_age")
    unique = False
    total_of, total_label, amounts = "scales", "Scales of known age", ("scales",)
    belongs_by = ()

    def prepare(self, values: Values, stated: Collection[str], file: str) -> Values | None:
        """A sheet with no column of counts has a row for each scale."""
        return values if "scales" in stated else values | {"scales": 1}


class HeadReadings(Ledger):
    kind = "heads"
    label = "Head-tag readings"
    group = "Samples and tags"
    intro = "What the lab found in each head: a coded-wire tag's code, or why there is none."
    model = HeadReading
    columns = (
        Column(
            "head_tag",
            "Head tag",
            short_text,
            f"{CARCASS_SHEET.by_name['head_tag'].aliases} recoveryid",
            doubt=slips.name_as_date,
        ),
        Column("tag_code", "Tag code", _code_or_status, "cwt cwtcode code"),
        Column("status", "Status", aliases="tagstatus result", codes=_STATUS),
        c.COMMENT,
    )
    needs = ("head_tag", "status")
    required = (("head_tag",), ("tag_code",))
    key = ("head_tag",)
    total_label = "Heads read"
    belongs_by = ("year",)  # the run and the brood year are the hatchery's, and not the season's
    checks = ("unknown-head",)

    def tidy(self, values: Values) -> list[Values]:
        code, status = values.get("tag_code", ""), values.get("status")
        if code in _NOT_CODES or code in HeadStatus.values:
            code, status = "", status or str(_NOT_CODES.get(code, code))
        if code and status not in (None, HeadStatus.READ):
            raise refusal("bad-value", "Only a tag that was read has a code.", column="tag_code")
        if not code and status in (None, HeadStatus.READ):
            message = "Give the tag code, or a status that says why there is none."
            raise refusal("missing-value", message, column="tag_code")
        return [values | {"tag_code": code, "status": status or HeadStatus.READ.value}]

    def findings(self, season: Season) -> Iterator[Finding]:
        return _unmatched(season, self, "head_tag", "unknown-head")


class TagReleases(Ledger):
    kind = "releases"
    label = "Hatchery releases (RMIS)"
    group = "Samples and tags"
    intro = "Upload RMIS's release file as it is. Every season of your program can then use it."
    model = TagRelease
    columns = (
        Column("tag_code", "Tag code", tag_code, "tagcodeorreleaseid cwtcode"),
        Column("brood_year", "Brood year", whole(1900, 2200)),
        Column("hatchery", "Hatchery", words(80), "hatcherylocationname"),
        Column("clipped_and_tagged", "Released clipped and tagged", whole(0, 10**9)),
        Column("released", "Released in all", whole(0, 10**9), "totalreleased"),
        c.COMMENT,
        Column("tag_type", "Tag type (RMIS's code)", _tag_type, is_detail=True),
    )
    sheet_columns = (
        Column("hatchery_location_code", "RMIS hatchery code", words(80)),
        *(Column(name, f"RMIS {name}", _mark) for name in _MARKS),
        *(Column(f"{name}_count", f"RMIS {name}_count", whole(0, 10**9)) for name in _MARKS),
    )
    needs = ("tag_code", "clipped_and_tagged", "released")
    required = (
        ("tag_code",),
        ("cwt_1st_mark_count", "clipped_and_tagged"),
        ("non_cwt_1st_mark_count", "released"),
    )
    key = ("tag_code",)
    total_label = "Tag codes"
    belongs_by = ()
    roles = ANALYSE

    def tidy(self, values: Values) -> list[Values]:
        counts = {name: values[f"{name}_count"] for name in _MARKS if f"{name}_count" in values}
        if counts:
            tagged = [name for name in _MARKS[:2] if counts.get(name)]
            if unmarked := [name for name in tagged if name not in values]:
                raise refusal("missing-value", "Give the mark of these fish.", column=unmarked[0])
            # RMIS's marks start with 5 where the adipose fin was clipped.
            clipped = sum(counts[name] for name in tagged if values[name].startswith("5"))
            values = {"clipped_and_tagged": clipped, "released": sum(counts.values())} | values
        if values.get("clipped_and_tagged", 0) > values.get("released", 10**10):
            raise refusal("bad-value", "More fish were tagged than released.", column="released")
        return [{"hatchery": values.get("hatchery_location_code", "")} | values]


class Hatcheries(Ledger):
    kind = "hatcheries"
    label = "Hatcheries, for strays"
    group = "Samples and tags"
    intro = (
        "Say which hatcheries' fish are at home in this stream. The rest are strays. For a "
        "hatchery's own stray rate, add its other fish of this run and year, as estimated elsewhere."
    )
    model = Hatchery
    columns = (
        Column("hatchery", "Hatchery (as its releases name it)", words(80), "name"),
        Column("is_home", "At home here (yes or no)", aliases="home athome local", codes=YES_NO),
        Column("others_at_home", "Its other fish at home (with its own returns)", c.amount()),
        Column("others_astray", "Its other fish that strayed", c.amount()),
        c.SOURCE,
        c.COMMENT,
    )
    needs = ("hatchery", "is_home")
    key = titles = ("hatchery",)
    total_label = "Hatcheries"
    belongs_by = ()
    roles = ANALYSE

    def tidy(self, values: Values) -> list[Values]:
        others = [name in values for name in ("others_at_home", "others_astray", "source")]
        if any(others[:2]) and not all(others):
            message = "Give its other fish at home, those that strayed, and their source, or none."
            raise refusal("missing-value", message, column="others_astray")
        return [values]
