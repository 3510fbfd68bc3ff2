"""Columns that say which season a row belongs to: its species, run, year and stream."""

import re

from surveys.sheets.columns import Column, codes, name_column
from surveys.sheets.values import whole, words

SPECIES_CODES = codes(
    chinook=(
        "chinook salmon|chn|chin|chisal|chk|ck|king|king salmon|cs|oncorhynchus tshawytscha|"
        "o. tshawytscha|tshawytscha|161980"
    ),
    coho="coho salmon|coh|co|silver|silver salmon|oncorhynchus kisutch|o. kisutch",
    steelhead=(
        "steelhead trout|sth|sthd|sh|o. mykiss|o.mykiss|o mykiss|mykiss|oncorhynchus mykiss|"
        "rainbow trout|rbt|raitro|steelhead / rainbow trout|steelhead/rainbow trout"
    ),
    chum="chum salmon|chm|oncorhynchus keta|o. keta",
    pink="pink salmon|pnk|oncorhynchus gorbuscha|o. gorbuscha",
    sockeye="sockeye salmon|sock|oncorhynchus nerka|o. nerka",
    other=(
        "other fish|other species|pikeminnow|sacramento pikeminnow|sucker|sacramento sucker|lamprey|"
        "pacific lamprey|hardhead|bass|striped bass|trout|brown trout|bull trout|cutthroat|"
        "cutthroat trout|kokanee|whitefish|carp|shad|american shad|sturgeon|"
        "mountain whitefish|dolly varden"
    ),
)
RUN_CODES = codes(
    **{"late-fall": "late fall|latefall|lf|late fall run|late-fall run|late-fall-run|lfr"},
    fall="f|fall run|fall-run|fr|autumn",
    winter="w|winter run|winter-run|wr",
    spring="s|spring run|spring-run|sr|early spring|late spring",
    summer="summer run|summer-run",
    unknown="u|no run differentiation",
)


def _with_runs(species: dict[str, str]) -> dict[str, tuple[str, str]]:
    """Each spelling of a species and a run together, such as “CHN-Spring” and “fall Chinook”."""
    runs = {text: run for text, run in RUN_CODES.items() if run and len(text) > 3}
    return {
        spelling: (code, run)
        for name, code in species.items()
        if code != "other"
        for text, run in runs.items()
        for spelling in (
            *(f"{name}{between}{text}" for between in (" ", "-", " - ", ", ", "_")),
            f"{name} ({text})",
            f"{text} {name}",
        )
    }


SPECIES_AND_RUN = _with_runs(SPECIES_CODES)


def _year(text: str) -> int | tuple[int, int]:
    """One year, or both of a season that is written as 2025-26."""
    if both := re.fullmatch(r"(\d{4}) ?[-/–] ?(\d\d|\d{4})", text):
        return int(both[1]), int(both[1]) + 1
    year = whole(0, 2200)(text)
    return year if year >= 100 else year + (1900 if year >= 60 else 2000)


SPECIES = Column(
    "species",
    "Species",
    codes=SPECIES_CODES | {text: species for text, (species, _) in SPECIES_AND_RUN.items()},
)
RUN = Column(
    "run",
    "Run",
    aliases="race runtype",
    codes=RUN_CODES | {text: run for text, (_, run) in SPECIES_AND_RUN.items()},
)
YEAR = Column("year", "Year of the season", _year, "biologicalyear runyear")
STREAM = name_column("stream", "Stream", words(200))
COLUMNS = (SPECIES, RUN, YEAR, STREAM)
NAMES = tuple(column.name for column in COLUMNS)
