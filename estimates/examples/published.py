"""Real seasons, from their reports. The printed figures are approved, with our recomputation beside it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from importlib.resources import files
from typing import Any, NamedTuple

from estimates.examples import klamath_years
from estimates.examples.loading import add_reach, add_rows, approve, estimate, import_file
from estimates.examples.printed import CARCASS_AREA, PRINTED, SPAWNERS
from estimates.examples.printed import GOUGH as GOUGH
from estimates.examples.printed import KANO as KANO
from estimates.examples.printed import SNIDER as SNIDER
from estimates.examples.sacramento_1997 import load_printed_tables
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.models import Standing
from estimates.river.presets import PRESETS, count_of
from estimates.river.recipes import save_recipe
from surveys import seasons
from surveys.extents import WHOLE_RIVER
from surveys.models import Program, Season

_CREDITS = {
    KANO: (
        "Annual report: Chinook salmon spawner stocks in California's Central Valley, 2003. "
        "California Department of Fish and Game."
    ),
    SNIDER: (
        "Upper Sacramento River fall-run Chinook salmon escapement survey, 1997. California "
        "Department of Fish and Game."
    ),
    GOUGH: (
        "Fall Chinook salmon in the mainstem Klamath River, 2017. U.S. Fish and Wildlife "
        "Service, with the Yurok and Karuk Tribes."
    ),
}
# Kano's table 2: the redds of the late-fall, winter and fall runs.
_SACRAMENTO_REDDS = {
    "Keswick Dam to ACID Dam": (87, 578, 221),
    "ACID Dam to Highway 44": (18, 151, 77),
    "Highway 44 to Airport Road": (22, 143, 183),
    "Airport Road to Balls Ferry": (18, 3, 739),
    "Balls Ferry to Battle Creek": (0, 0, 412),
    "Battle Creek to Jellys Ferry": (0, 0, 644),
    "Jellys Ferry to Bend Bridge": (0, 0, 370),
    "Bend Bridge to Red Bluff Dam": (0, 0, 207),
    "Red Bluff Dam to Tehama": (0, 3, 610),
    "Tehama to Woodson Bridge": (4, 0, 166),
    "Woodson Bridge to Hamilton City": (0, 0, 95),
    "Hamilton City to Ord Ferry": (0, 0, 93),
    "Ord Ferry to Princeton Ferry": (0, 0, 12),
}
_ABOVE_THE_DAM = tuple(f"A{number}" for number in range(1, 9))
# What the reports say that their figures cover, where the steps do not show it.
_EXTENTS = {
    "sacramento-fall-1997": "Study area, ACID Dam to Cottonwood Bridge",
    "american-fall-2003": WHOLE_RIVER,
    "klamath-fall-2017": "Mainstem, Iron Gate Dam to Wingate Bar",
}
# What a reader of the season's report could not tell from its records.
_REMARKS = {
    "sacramento-fall-1997": (
        "It also gives a Jolly-Seber estimate of 19,506, from fresh and decayed carcasses."
    ),
    "sacramento-fall-2003": (
        "The redds are the sum of four flights from 9 October, entered under the last. The carcass "
        "survey ended within reach A3, and the report puts 405 redds in its area, though its table "
        "has 260 in reaches A2 and A3."
    ),
    "sacramento-winter-2003": (
        "The redds are the sum of 12 flights from 20 May, entered under the last."
    ),
    "klamath-fall-2017": "Each week's redds, counted over three days, are entered under its Wednesday.",
}
# Gough's tables 1 and 10: each reach's bounds in km, and its new redds by week. None is no survey.
_KLAMATH_REDDS = {
    "Shasta River to Beaver Creek": (288.5, 261.9, (0, 14, 30, 6, 12, 6, None, 0)),
    "Beaver Creek to Blue Heron": (261.9, 234.3, (3, 15, 17, 12, 21, 1, None, 0)),
    "Blue Heron to Seiad Bar": (234.3, 213.6, (0, 10, 21, 5, 21, 0, None, 0)),
    "Seiad Bar to China Point": (213.6, 192.4, (11, 24, 11, 20, 14, 0, None, 0)),
    "China Point to Indian Creek": (192.4, 173.8, (17, 43, 42, 78, 9, 5, None, 0)),
    "Indian Creek to Wingate Bar": (173.8, 162.6, (5, 1, 2, 2, None, None, None, None)),
}


class Reported(NamedTuple):
    """A figure that the source prints, under the name of a part of the approved total."""

    name: str
    fish: int
    method: str = ""
    grilse: int | None = None
    destination: str = "in-river"
    comment: str = ""


class Published(NamedTuple):
    stream: str
    run: str
    year: int
    source: str
    parts: tuple[Reported, ...]  # they add up to the approved figure
    records: Callable[[Season], list[Component]]  # loads them, and gives the recipe


def load(program: Program, example: Published) -> None:
    season = seasons.start_season(program, example.stream, example.run, example.year)
    for use in season.reach_uses.all():  # each year's report has reaches of its own
        use.delete()
    remark = _REMARKS.get(season.slug, "")
    season.credit = f"From {example.source}. {_CREDITS[example.source]} {remark}".strip()
    season.save()
    save_recipe(season, Recipe(tuple(example.records(season))), 0, None)
    add_rows(season, "printed", (row._asdict() for row in PRINTED[season.slug]))
    printed = [_approved_part(season, part, example.source) for part in example.parts]
    published = estimate(season, Recipe(tuple(printed)))
    estimate(season)
    approve(published, Standing.FINAL, _EXTENTS.get(season.slug, ""))


def _approved_part(season: Season, part: Reported, source: str) -> Component:
    """The season's own steps may start from the same figure, which is then stored once."""
    if not season.reportedfigure_set.filter(name=part.name).exists():
        fields = {"grilse": part.grilse, "method": part.method, "comment": part.comment}
        _figure(season, part.name, part.fish, source, **fields)
    settings = {"figure": part.name}
    return Component(part.name, "figure", destination=part.destination, settings=settings)


def _figure(season: Season, name: str, fish: int, source: str, **fields: Any) -> Component:
    add_rows(season, "figures", [{"name": name, "estimate": fish, "source": source, **fields}])
    return Component(name, "figure", settings={"figure": name})


def _table(season: Season, file: str, name: str, method: str, **settings: Any) -> Component:
    content = (files("estimates.examples") / "tables" / f"{file}.csv").read_bytes()
    import_file(season, "table", f"{file}.csv", content, name=name, is_whole_run=False)
    return Component(SPAWNERS, "carcasses", settings={"table": name, "method": method, **settings})


def _count(season: Season, kind: str, place: str, count: int, destination: str) -> Component:
    add_rows(season, "counts", [{"kind": kind, "place": place, "count": count, "source": KANO}])
    return count_of(kind, place, destination, place)


def _ratio(kind: str, top: float, bottom: float, sex: str = "") -> Step:
    return Step(kind, sex, top=top, bottom=bottom)


def _dam(column: int) -> Step:
    redds = [counts[column] for counts in _SACRAMENTO_REDDS.values()]
    return _ratio("dam", sum(redds[:8]), sum(redds))


def _add_flights(season: Season, column: int, inside: range, last: str, comment: str = "") -> None:
    """`inside` numbers the reaches of the carcass survey. `last` is the day of the last flight."""
    rows = []
    for number, (name, redds) in enumerate(_SACRAMENTO_REDDS.items(), 1):
        add_reach(season, ["redds"], number in inside, code=f"A{number}", name=name)
        rows.append(
            {"date": last, "reach": f"A{number}", "new_redds": redds[column], "comment": comment}
        )
    add_rows(season, "redd-counts", rows)


def _sacramento_fall_1997(season: Season) -> list[Component]:
    miles = (298.5, 295.0, 292.0, 284.0, 273.0)
    places = ("ACID Dam", "Cypress Street", "Bonnyview Bridge", "North Street", "Cottonwood Bridge")
    for i in range(4):
        name = f"{places[i]} to {places[i + 1]}"
        add_reach(
            season,
            ["carcasses"],
            code=str(i + 1),
            name=name,
            upstream=miles[i],
            downstream=miles[i + 1],
        )
    adults = _table(season, "sacramento-1997-fresh", "Fresh adults", "schaefer")
    load_printed_tables(season)
    # The report divides by 0.90, which is 1,103 adults of 1,219 measured, rounded.
    return [replace(adults, size="adult", steps=(Step("grilse", value=0.10, sample_size=1219),))]


def _sacramento_fall_2003(season: Season) -> list[Component]:
    _add_flights(
        season, 2, range(2, 4), "2003-11-18", "The sum of four flights from 9 October to this day."
    )
    females = _table(
        season,
        "sacramento-2003-fall",
        "Unclipped adult females",
        "jolly-seber",
        repeat_first_interval=True,
    )
    steps = (
        _ratio("ad-clips", 588, 546),
        _ratio("redds", 3829, 405),
        _ratio("males", 331, 430),
        _ratio("grilse", 5, 588, "F"),
        _ratio("grilse", 15, 259, "M"),
        _dam(2),
    )
    return [replace(females, sex="F", size="adult", steps=steps)]


def _sacramento_winter_2003(season: Season) -> list[Component]:
    _add_flights(
        season, 1, range(1, 4), "2003-08-06", "The sum of 12 flights from 20 May to this day."
    )
    females = _figure(season, "Adult females in the study area", 5143, KANO, method="Jolly-Seber")
    steps = (
        _ratio("redds", 878, 872),
        _ratio("males", 64, 137),
        _ratio("grilse", 15, 1997, "F"),
        _ratio("grilse", 64, 312, "M"),
        _dam(1),
    )
    taken = _count(season, "broodstock", "Livingston Stone hatchery", 85, "hatchery")
    return [replace(females, name=SPAWNERS, sex="F", size="adult", steps=steps), taken]


def _sacramento_late_fall_2003(season: Season) -> list[Component]:
    _add_flights(season, 0, range(1, 4), "2003-03-06")
    fish = _figure(season, "Fish in the study area", 4681, KANO, method="Jolly-Seber")
    return [
        replace(fish, name=SPAWNERS, steps=(Step("redds"), Step("dam", reaches=_ABOVE_THE_DAM)))
    ]


def _american_fall_2003(season: Season) -> list[Component]:
    adults = _table(season, "american-2003", "Fresh adults", "schaefer")
    return [
        replace(adults, size="adult", steps=(Step("grilse", value=0.073, sample_size=2469),)),
        _count(season, "hatchery", "Nimbus Hatchery", 14887, "hatchery"),
        _count(season, "carcasses", "Nimbus racks", 5226, "in-river"),
    ]


def _klamath_fall_2017(season: Season) -> list[Component]:
    counts = []
    for number, (name, (upstream, downstream, weeks)) in enumerate(_KLAMATH_REDDS.items(), 2):
        add_reach(
            season,
            ["redds"],
            False,
            code=f"R{number}",
            name=name,
            upstream=upstream,
            downstream=downstream,
            unit="km",
        )
        counts += [
            {
                "date": date(2017, 10, 11) + timedelta(weeks=week),
                "method": "ground",
                "reach": f"R{number}",
                "new_redds": redds,
            }
            | {"comment": "The report dates only the week. This is its Wednesday."}
            for week, redds in enumerate(weeks)
        ]
    add_rows(season, "redd-counts", counts)
    klamath_years.load(season)
    carcasses = _figure(
        season,
        CARCASS_AREA,
        4740,
        GOUGH,
        lower=3955,
        upper=6564,
        level=0.95,
        grilse=1749,
        method="Latent variable",
    )
    eggs = Step("eggs", value=2551)
    redds = PRESETS["klamath"].recipe.components[1]
    steps = (
        redds.steps[0],
        Step("split-size", "F", value=0.082),
        Step("grilse", "M", value=0.534),
        eggs,
    )
    return [
        replace(carcasses, steps=(replace(eggs, top=1916, bottom=41),)),
        replace(redds, steps=steps),
    ]


_SACRAMENTO, _TOTAL = "Sacramento River", "Published in-river total"
_BOTH_SEXES = "The grilse are our sum of the females and males that the report prints."
EXAMPLES = [
    Published(
        _SACRAMENTO,
        "fall",
        1997,
        SNIDER,
        (Reported(_TOTAL, 26191, "Schaefer", 2619),),
        _sacramento_fall_1997,
    ),
    Published(
        _SACRAMENTO,
        "fall",
        2003,
        KANO,
        (Reported(_TOTAL, 89229, "Jolly-Seber", 416 + 2182, comment=_BOTH_SEXES),),
        _sacramento_fall_2003,
    ),
    Published(
        _SACRAMENTO,
        "winter",
        2003,
        KANO,
        (
            Reported(_TOTAL, 8133, "Jolly-Seber", 39 + 496, comment=_BOTH_SEXES),
            Reported("Taken for broodstock", 85, destination="hatchery"),
        ),
        _sacramento_winter_2003,
    ),
    Published(
        _SACRAMENTO,
        "late-fall",
        2003,
        KANO,
        (Reported(_TOTAL, 5494, "Jolly-Seber"),),
        _sacramento_late_fall_2003,
    ),
    Published(
        "American River",
        "fall",
        2003,
        KANO,
        (
            Reported("Watt Avenue to Sailor Bar", 158516, "Schaefer"),
            Reported("Nimbus racks", 5226, "Carcass count"),
            Reported("Nimbus Hatchery", 14887, destination="hatchery"),
        ),
        _american_fall_2003,
    ),
    Published(
        "Klamath River",
        "fall",
        2017,
        GOUGH,
        (
            Reported(CARCASS_AREA, 4740),
            Reported("Redd survey area, adults", 917, "Redds", 0),
            Reported("Redd survey area, age 2", 587, "Redds", 587),
        ),
        _klamath_fall_2017,
    ),
]
