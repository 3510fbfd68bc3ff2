"""Columns that several ledgers have."""

from dataclasses import replace

from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.columns import Column, codes
from surveys.sheets.values import whole, words

DATE, REACH, SEX, SIZE, AD_CLIP, COMMENT, RIVER_MILE, LATITUDE, LONGITUDE = (
    CARCASS_SHEET.by_name[name]
    for name in "date reach sex size ad_clip comment river_mile latitude longitude".split()  # noqa: SIM905
)
REACH = replace(REACH, aliases=f"{REACH.aliases} reachcode")
OBSERVER = Column("observer", "Observer", words(80), "observers surveyor diver counter pass")
SOURCE = Column("source", "Source", words(300), "citation reference")

# These two say which season a row belongs to, in a file of many. They are not stored.
YEAR = Column("year", "Year of the season", whole(0, 2200), "biologicalyear broodyear runyear")
RUN = Column(
    "run",
    "Run",
    aliases="race runtype",
    codes=codes(
        **{"late-fall": "late fall|latefall|lf"},
        fall="f|fall run",
        winter="w|winter run",
        spring="s|spring run|early spring|late spring",
        summer="summer run",
        unknown="u",
    ),
)
