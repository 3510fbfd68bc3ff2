"""Columns that several ledgers have."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from surveys.intake.tables.header_signs import fallback_sign
from surveys.intake.tables.signs import Unread, word_set
from surveys.sheets import belonging
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.columns import Column, name_column
from surveys.sheets.problems import refusal
from surveys.sheets.values import between, clock, number, words

DATE, REACH, SEX, SIZE, AD_CLIP, COMMENT, RIVER_MILE, LATITUDE, LONGITUDE = (
    CARCASS_SHEET.by_name[name]
    for name in "date reach sex size ad_clip comment river_mile latitude longitude".split()  # noqa: SIM905
)
REACH = replace(REACH, aliases=f"{REACH.aliases} reachcode")
OBSERVER = name_column("observer", "Observer", words(80), "observers surveyor diver pass")
TIME = Column("time", "Time", clock)
SOURCE = Column("source", "Source", words(300), "citation reference")

# In a counter's files, the brood year is the year in which the fish will spawn: the season's.
YEAR = replace(belonging.YEAR, aliases=f"{belonging.YEAR.aliases} broodyear")
RUN = belonging.RUN

NEW_REDDS = (
    "redds reddcount newreddcount numberofredds numberredds noofredds noredds numredds nredds "
    "numberofnewredds reddsnew"
)
_IN_THE_CHANNEL = word_set("left right bank lb rb l r mid middle center centre margin channel side")


def _names_reaches(column: Unread) -> bool:
    """A location may instead be a position, a remark, or a part of the channel."""
    texts = column.texts
    if all(set(re.split(r"[ -]", text)) <= _IN_THE_CHANNEL for text in texts):
        return False
    has_positions = any(re.search(r"\d\.\d{4}", text) for text in texts)
    return not has_positions and len(texts) <= max(12, texts.total() / 2)


PLACES = (
    "reachname sectionname streamreach surveysection sectionnum location locationname site sitename"
)
REACH_SIGN = fallback_sign("reach", PLACES, _names_reaches)
DATE_SIGN = fallback_sign("date", "eventdate surveydatetime observationdate trapdate capturedate")
CREW_SIGN = fallback_sign("crew", "observer observers surveyor surveyors team boat")


def amount(least: float = 0) -> Callable[[str], float]:
    """A number of fish that need not be whole."""
    in_range = between(least, 100_000_000)

    def parse(text: str) -> float:
        if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
            raise ValueError(f"“{text}” could be thousands or decimals. Write it with digits only.")
        return in_range(text)

    return parse


def fraction(text: str) -> float:
    value = number(text[:-1].strip()) / 100 if text.endswith("%") else number(text)
    if not 0 <= value <= 1:
        raise ValueError(f"“{text}” is not a fraction. Write it from 0 to 1, or with a % sign.")
    return value


def _level(text: str) -> float:
    level = number(text.removesuffix("%").strip())
    if not (0.5 <= level < 1 or 50 <= level < 100):
        raise ValueError(f"“{text}” is not an interval's level, such as 90% or 0.95.")
    return level if level < 1 else level / 100


LEVEL = Column("level", "Level of the limits (such as 90%)", _level, "confidence confidencelevel")


def check_interval(values: Mapping[str, float], figure: str) -> None:
    """`figure` is the column that the limits belong to."""
    interval = [name in values for name in ("lower", "upper", "level")]
    if any(interval) and not all(interval):
        raise refusal("missing-value", "Give both limits and their level, or none.", column="level")
    if (
        all(interval)
        and figure in values
        and not values["lower"] <= values[figure] <= values["upper"]
    ):
        raise refusal("bad-value", "The estimate must lie between its limits.", column="lower")
