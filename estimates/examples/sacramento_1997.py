"""What Snider and others (1998) print of the 1997 survey, besides the table of their estimate.

They count the same carcasses by condition (table 2), by reach and handling (table 3), and by sex,
size and spawning (tables 4 to 8), but never by all at once. Records can hold only one of those
without guessing how they cross, and only table 3 says what was done with each fish.
"""

from datetime import date
from importlib.resources import files

from estimates.examples.loading import import_file
from estimates.examples.printed import SNIDER
from surveys import setup
from surveys.changes.writing import save
from surveys.models import AnnualFigure, Season, SurveyPeriod
from surveys.sheets.writing import to_csv

_STUDY_AREA = "Study area, ACID Dam to Cottonwood Bridge"  # as 1997 is approved
# Table 2: each period's first and last day, and its mean flow, Secchi depth (ft) and temperature (°F).
PERIODS = [
    ("09-29", "10-02", 6300, 10, 54),
    ("10-06", "10-09", 4900, 9, 54),
    ("10-14", "10-17", 4500, 12, 57),
    ("10-20", "10-23", 4300, 12, 56),
    ("10-27", "10-30", 4400, 11, 57),
    ("11-03", "11-06", 4600, 10, 56),
    ("11-10", "11-14", 4600, 9, 56),
    ("11-17", "11-20", 4600, 5, 54),
    ("11-24", "11-26", 4200, 7, 55),
    ("12-01", "12-04", 4200, 9, 54),
    ("12-08", "12-11", 4200, 9, 53),
    ("12-15", "12-18", 4200, 8, 53),
]
# Table 3: in each period, the carcasses tagged and chopped in each of the four reaches.
_HANDLED = [
    ((11, 0), (11, 0), (7, 0), (1, 0)),
    ((35, 12), (104, 17), (42, 15), (6, 0)),
    ((248, 11), (424, 20), (244, 18), (126, 12)),
    ((234, 11), (504, 20), (239, 29), (164, 17)),
    ((332, 27), (564, 47), (345, 73), (256, 18)),
    ((344, 64), (262, 66), (288, 46), (218, 48)),
    ((224, 84), (156, 54), (160, 87), (130, 32)),
    ((99, 82), (68, 53), (26, 3), (16, 6)),
    ((92, 35), (53, 27), (49, 37), (8, 2)),
    ((75, 28), (26, 24), (44, 19), (13, 10)),
    ((0, 84), (0, 44), (0, 36), (0, 12)),
    ((0, 83), (0, 48), (0, 34), (0, 11)),
]
# Table 12, from 1956 to 1994. Its last three years are carcass surveys of the study area.
TO_RED_BLUFF = (
    84716, 47300, 99300, 249600, 210000, 134700, 115500, 135200, 140500, 98900, 107900, 78100, 95600,
    114600, 65950, 52247, 33559, 40424, 45590, 52248, 43612, 15784, 32235, 47758, 21961, 26261, 17731,
    26226, 36898, 51647, 67958, 76039, 65204, 48512, 32225, 19272, 26912, 33923, 31017,
)  # fmt: skip
CARCASS_SURVEYS = {1995: 26548, 1996: 28890}


def load_printed_tables(season: Season) -> None:
    """The season must have reaches 1 to 4."""
    _load_survey(season)
    name, file = "Fresh and decayed adults", "sacramento-1997-all.csv"
    content = (files("estimates.examples") / "tables" / file).read_bytes()
    import_file(season, "table", file, content, name=name, is_whole_run=False)
    _load_earlier_years(season)


def _load_survey(season: Season) -> None:
    """The report dates no reach's survey, and gives conditions only for each period as a whole."""
    rows: list[list[object]] = [
        ["period", "reach", "action", "count", "colour", "flow_cfs", "secchi_ft", "water_temp_f"]
    ]
    for number, (first, last, *conditions) in enumerate(PERIODS, 1):
        start, end = (date.fromisoformat(f"1997-{day}") for day in (first, last))
        setup.save_period(
            SurveyPeriod(season=season, number=number, start_date=start, end_date=end), None
        )
        rows.append([number, None, "no fish", None, None, *conditions])
        ribbon = f"week {number}'s colour"  # each week had its own, which the report does not name
        rows += [
            [number, reach, action, count, ribbon if action == "tagged" else None, None, None, None]
            for reach, pair in enumerate(_HANDLED[number - 1], 1)
            for action, count in zip(("tagged", "chopped"), pair, strict=True)
            if count
        ]
    import_file(season, "carcasses", "sacramento-1997-tables-2-and-3.csv", to_csv(rows).encode())


def _load_earlier_years(season: Season) -> None:
    records = (
        (dict(enumerate(TO_RED_BLUFF, 1956)), "Keswick Dam to Red Bluff Diversion Dam", ""),
        (CARCASS_SURVEYS, _STUDY_AREA, "Schaefer"),
    )
    for totals, extent, method in records:
        for year, total in totals.items():
            figure = AnnualFigure(stream=season.stream, run=season.run, year=year, total=total)
            figure.extent, figure.method, figure.source = extent, method, f"{SNIDER}, table 12"
            save(figure, None)
