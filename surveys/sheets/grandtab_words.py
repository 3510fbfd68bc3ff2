"""How tables of earlier years spell a year, a stream, and the parts of a stream's figure."""

import re
from typing import NamedTuple

from surveys.sheets import summaries
from surveys.sheets.bookkeeping import check_written, is_ditto
from surveys.sheets.values import is_unknown, simplified, words

ALL_STREAMS, OTHER_STREAMS = "Central Valley", "Other streams"
RUNS = ("late-fall", "fall", "winter", "spring", "summer")
TOTAL, IN_RIVER, HATCHERY = "total", "in_river", "hatchery"
ALONE = "alone"  # a stream's only figure

WATER = re.compile(
    r"\b(creek|cr|river|gulch|slough|fork|brook|stream|drain|mainstem)\.?$", re.IGNORECASE
)
MEASURES = "escapements?|estimated?|estimates|est|counts?|spawners|returns|abundance|population"
SECTION = re.compile(r"(up|down)str", re.IGNORECASE)  # of a river, whose figures add up

_FOOTNOTE = re.compile(r"\s*\b\d{1,2}/|\.\.\.\d+$|[*†‡]+")
_YEAR = re.compile(r"(?<!\d)(?:18[5-9]|19\d|2[01]\d)\d(?!\d)")
_SHORT_RANGE = re.compile(r"(\d\d)(\d\d) ?[-–] ?(\d\d)(?![\d/-])")
_OPEN_RANGE = re.compile(r"\d'?s\b|\b(since|before|after|pre|post|present)\b", re.IGNORECASE)
_YEAR_HEADER = re.compile(
    r"(run|return|spawn|spawning|survey|calendar|brood|escapement|count|sample|biological)?"
    r"(years?|yr|season)(ofreturn)?|.*spawn(ing)?period"
)
_PART_WORDS = {
    TOTAL: r"totals?|tot",
    IN_RIVER: r"in ?-? ?(river|stream)|natural(ly)?([- ](area|origin|spawning))?|wild"
    r"|(up|down)str(eam)?\b.*",
    HATCHERY: r"((national )?fish )?hatchery([- ]origin)?|hatcheries|hatch|(trans\.? to )?c?nfh",
}
_BETWEEN = r"[\s,:;/|(\[-]*"
_PART_LAST = {
    part: re.compile(rf"(?P<name>.*?){_BETWEEN}\b(?P<wording>{spellings})[)\].]*", re.IGNORECASE)
    for part, spellings in _PART_WORDS.items()
}
_PART_FIRST = {
    part: re.compile(rf"(?P<wording>{spellings})\b{_BETWEEN}(?P<name>.+?)[)\]]?", re.IGNORECASE)
    for part, spellings in _PART_WORDS.items()
}
_MEASURE_LAST = re.compile(rf"({_BETWEEN}\b({MEASURES})\b[).]*)+$", re.IGNORECASE)
_LONGEST_HEADER = 200
_NOT_FISH = re.compile(
    r"%|\b(percent|notes?|footnotes?|comments?|remarks?|sources?|references?|citations?|methods?"
    r"|flags?|revised|updated|page|flows?|cfs|temp|temperature|water year)\b",
    re.IGNORECASE,
)
_NO_FIGURE = re.compile(
    r"ns|nd|ne|tbd|pending|no(data|survey|estimate|count)|not(surveyed|counted)"
)
_REGION = re.compile(
    r"^grand$|^sub-?$|\b(basin|system|valley|watershed|region|area|tributaries|streams|rivers|creeks"
    r"|season|year|yearly|annual|run)\b",
    re.IGNORECASE,
)
_NAMES = {
    "sacramentorivermainstem": "Sacramento River",
    "nimbus": "American River",
    "feather": "Feather River",
    "cottonwood": "Cottonwood Creek",
    "stillwater": "Stillwater Creek",
    "other": OTHER_STREAMS,
}

_PART_OF_RIVER = re.compile(r"(.+?) ?\((?:part|extent): ?(.+)\)", re.IGNORECASE)


class Heading(NamedTuple):
    """What “Battle Ck Upstr. CNFH” says. The name is blank where it is left to a neighbour."""

    name: str
    part: str = ALONE
    wording: str = ""  # of the part


def tidy(header: str) -> str:
    """Without footnotes, and with spaces where a program wrote Mill_Ck, Mill.Ck or MillCk."""
    text = " ".join(_FOOTNOTE.sub("", header[:_LONGEST_HEADER]).split())
    text = re.sub("[‐‑–—]", "-", text)
    if " " not in text:
        spaced = re.sub(r"[._]+|(?<=[a-z]{2})(?=[A-Z])", " ", re.sub(r"\.\d\d?(?=\.)", "", text))
        unnumbered = " ".join(word for word in spaced.split() if not word.isdigit())
        if heading(unnumbered).part != ALONE:
            text = unnumbered  # such a number is what is left of a footnote
        elif "." in text or names_a_water(spaced):
            text = spaced
    return " ".join(text.replace("_", " ").split())


def part_header(stream: str, extent: str) -> str:
    """The header of a column whose figures cover only part of a river."""
    return f"{stream} (part: {extent})"


def read_part_header(header: str) -> tuple[str, str] | None:
    """Its stream and extent."""
    found = _PART_OF_RIVER.fullmatch(" ".join(header[: 2 * _LONGEST_HEADER].split()))
    return (found[1], found[2]) if found else None


def is_year(header: str) -> bool:
    return bool(_YEAR_HEADER.fullmatch(simplified(_FOOTNOTE.sub("", header))))


def years_named(label: str) -> range:
    """The years from the first that a label names to the last."""
    years = [int(year) for year in _YEAR.findall(label.replace(",", ""))]
    if len(years) == 1 and (short := _SHORT_RANGE.search(label)) and short[3] > short[2]:
        years.append(int(short[1] + short[3]))
    return range(min(years), max(years) + 1) if years else range(0)


def year_of(label: str) -> int | None:
    """None for a label that is not one year's. A spawning period belongs to the year of its end."""
    is_one = len(years_named(label)) in (1, 2) and not _OPEN_RANGE.search(label)
    if not is_one or len(label) > 30 or summaries.kind_named(label):
        return None
    return int(_YEAR.findall(label.replace(",", ""))[-1])


def names_a_water(name: str) -> bool:
    """Such as Clear Creek or Clear Ck, and not “River” alone."""
    return " " in name and bool(WATER.search(re.sub(r"(?i)\bcr?k\.?$", "creek", name)))


def is_not_fish(name: str) -> bool:
    """Page Creek is a stream, whatever its first word."""
    is_stream = names_a_water(name) and len(name.split()) == 2 and "%" not in name
    return bool(_NOT_FISH.search(name)) and not is_stream


def says_no_figure(text: str) -> bool:
    return is_unknown(text) or bool(_NO_FIGURE.fullmatch(simplified(text)))


def heading(name: str) -> Heading:
    """Of a tidy name, with the part after the stream."""
    name = _MEASURE_LAST.sub("", name)
    for part, pattern in _PART_LAST.items():
        if found := pattern.fullmatch(name):
            stream = _MEASURE_LAST.sub("", found["name"])
            return Heading("" if is_ditto(stream) else stream, part, found["wording"])
    return Heading(name)


def heading_with_part_first(name: str) -> Heading | None:
    """One reading of “Hatchery Battle Creek”. Only its neighbours tell it from Wild Horse Creek."""
    for part, pattern in _PART_FIRST.items():
        if (found := pattern.fullmatch(name)) and not WATER.fullmatch(found["name"]):
            return Heading(_MEASURE_LAST.sub("", found["name"]), part, found["wording"])
    return None


def stream_name(name: str) -> str:
    """As it is stored. Raises ValueError."""
    check_written(name)
    name = name.title() if name.isupper() or name.islower() else name
    name = re.sub(r"\bCk\b\.?|(?<= )Crk?\b\.?", "Creek", name, flags=re.IGNORECASE)
    name = words(80)(re.sub(r"(?<= )(R|Riv)\.?$", "River", name))
    return _NAMES.get(simplified(name), name)


def stream_key(name: str) -> str:
    """What Mokelumne and MOKELUMNE RIVER share."""
    return simplified(re.sub(r"(?i) river$", "", name))


def summary_named(name: str, is_lone_total: bool) -> str:
    """The kind of summary that a name stands for. The valley's total is a series of its own."""
    if name in (ALL_STREAMS, OTHER_STREAMS):
        return ""
    kind = summaries.kind_named(name)
    if kind and WATER.search(name) and len(name.split()) < 3:
        return ""  # Mean Creek
    if is_lone_total and (not name or _REGION.search(name)):
        return kind or summaries.TOTAL
    return kind
