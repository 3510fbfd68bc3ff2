"""True rows for every kind of record. Values come from small ranges, to tempt a false match."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count

FIRST_DAY = date(2025, 10, 7)


class Crew:
    """One crew's habits, which hold for the whole season."""

    def __init__(self, rng, number, is_named, shares_reaches, ids):
        self.rng, self.number, self.ids = rng, number, ids
        self.name = f"Boat {number}" if is_named else ""
        self.reaches = (
            ["R1", "R2", "R3"] if shares_reaches else [f"R{3 * number - n}" for n in range(3)]
        )
        self.uses_tags = rng.random() < 0.7
        self.row_a_fish = rng.random() < 0.4
        self.loose = []

    def day(self, week):
        return FIRST_DAY + timedelta(weeks=week)

    def some_reaches(self):
        return sorted(self.rng.sample(self.reaches, self.rng.randint(2, 3)))

    def n(self, most=40):
        return self.rng.randint(1, most)

    def times(self, least, most):
        return range(self.rng.randint(least, most))


def carcasses(crew, week):
    rng, earlier, rows = crew.rng, crew.loose, []
    crew.loose = []

    def fish():
        return {"sex": rng.choice("FM"), "fork_length_mm": rng.randrange(700, 900, 10)}

    for reach in crew.some_reaches():
        place = {"date": crew.day(week), "reach": reach, "crew": crew.name}
        for _ in crew.times(0, 3) if crew.uses_tags else ():
            crew.loose.append(tag := str(next(crew.ids)))
            rows.append(place | {"tag": tag, "action": "tagged"} | fish())
        if earlier and rng.random() < 0.6:
            rows.append(
                place | {"tag": earlier.pop(), "action": rng.choice(["recaptured", "chopped"])}
            )
        rows += [place | {"action": "chopped"} | fish() for _ in crew.times(0, 2)]
        if crew.row_a_fish:
            rows += [
                place | {"action": "chopped", "count": 1, "sex": rng.choice("FM")}
                for _ in crew.times(1, 5)
            ]
        else:
            rows += [place | {"action": "chopped", "count": crew.n()} for _ in crew.times(1, 2)]
    return rows


def redd_counts(crew, week):
    place = {"date": crew.day(week), "method": "ground", "observer": crew.name}
    if crew.row_a_fish:
        return [
            place | {"reach": r, "new_redds": 1}
            for r in crew.some_reaches()
            for _ in crew.times(1, 6)
        ]
    return [place | {"reach": reach, "new_redds": crew.n()} for reach in crew.some_reaches()]


def redds(crew, week):
    seen_again, crew.loose = crew.loose[:2], []
    for reach in crew.some_reaches():
        crew.loose += [{"redd_id": f"A{next(crew.ids)}", "reach": reach} for _ in crew.times(1, 3)]
    return [
        {"date": crew.day(week), **redd, "fish_on_redd": crew.rng.choice(["yes", "no"])}
        for redd in (*seen_again, *crew.loose)
    ]


def counts(crew, week):
    place = {"kind": "trap", "place": crew.name}
    return [
        place | {"date": crew.day(week) + timedelta(days=day), "sex": sex, "count": crew.n()}
        for day in crew.times(1, 3)
        for sex in "FM"
    ]


def snorkel(crew, week):
    place = {"date": crew.day(week), "observer": f"Diver {crew.number}"}
    return [
        place | {"reach": reach, "fish": crew.n(3 if crew.row_a_fish else 40)}
        for reach in crew.some_reaches()
        for _ in crew.times(1, 1 + 3 * crew.row_a_fish)
    ]


def live_counts(crew, week):
    place = {"date": crew.day(week), "observer": crew.name}
    return [
        place | {"reach": reach, "live": crew.n() - 1, "dead": crew.n(6) - 1}
        for reach in crew.some_reaches()
    ]


def days_of(crew, week):
    return [crew.day(week) + timedelta(days=day) for day in range(4)]


def passage(crew, week):
    return [
        {"date": day, "counter": f"Ladder {crew.number}", "up": crew.n(60) - 1}
        for day in days_of(crew, week)
    ]


def counter_log(crew, week):
    return [
        {"date": day, "counter": f"Ladder {crew.number}", "hours": crew.n(24)}
        for day in days_of(crew, week)
    ]


def counter_trials(crew, week):
    place = {"date": crew.day(week), "reader": crew.name}
    return [place | {"device_count": crew.n(), "true_count": crew.n()} for _ in crew.times(2, 4)]


def species_checks(crew, week):
    return [
        {"date": day, "target": crew.n(20), "total": 20 + crew.n()} for day in days_of(crew, week)
    ]


def reader_tests(crew, week):
    return [
        {"file": f"Clip {week}", "reader": f"Reader {crew.number}", "fish": crew.n()}
        for _ in crew.times(2, 4)
    ]


def angler_counts(crew, week):
    return [
        {"date": crew.day(week), "section": reach, "anglers": crew.n()}
        for reach in crew.some_reaches()
    ]


def interviews(crew, week):
    return [
        {
            "date": crew.day(week),
            "section": reach,
            "kind": "roving",
            "hours": crew.n(8),
            "kept": crew.n(3) - 1,
        }
        for reach in crew.some_reaches()
        for _ in crew.times(1, 3)
    ]


def named(row):
    return lambda crew, week: [row(crew, next(crew.ids)) for _ in crew.times(3, 6)]


def flows(crew, week):
    return [
        {"date": day, "station": f"Gauge {crew.number}", "flow_cfs": 100 * crew.n(5)}
        for day in days_of(crew, week)
    ]


def temperatures(crew, week):
    return [
        {"date": day, "station": f"Logger {crew.number}", "water_temp_c": 8 + crew.n(5)}
        for day in days_of(crew, week)
    ]


def redd_trials(crew, week):
    place = {"trial_date": crew.day(week), "observer": crew.name}
    return [
        place | {"trial_reach": reach, "visible": crew.n(), "reported": crew.n()}
        for reach in crew.some_reaches()
        for _ in crew.times(1, 2)
    ]


@dataclass(frozen=True)
class Records:
    """`total` is the column that is summed, if rows are not just counted."""

    rows: object
    total: str = ""
    label_in: str = ""  # the column in which a total row has its label
    is_daily_mean: bool = False  # so the same value for a day and place, sent twice, is one record


KINDS = {
    "carcasses": Records(carcasses, "count", "reach"),
    "redd-counts": Records(redd_counts, "new_redds", "reach"),
    "redds": Records(redds, label_in="reach"),
    "counts": Records(counts, "count", "sex"),
    "figures": Records(
        named(lambda c, n: {"name": f"Weir {n}", "estimate": c.n(900), "source": "A memo"})
    ),
    "live-counts": Records(live_counts, "live", "reach"),
    "snorkel": Records(snorkel, "fish", "reach"),
    "passage": Records(passage, "up", "date"),
    "counter-log": Records(counter_log, label_in="date"),
    "counter-trials": Records(counter_trials, "true_count", "date"),
    "species-checks": Records(species_checks, "total", "date"),
    "reader-tests": Records(reader_tests, "fish", "file"),
    "angler-counts": Records(angler_counts, "anglers", "section"),
    "interviews": Records(interviews, "hours", "section"),
    "effort-shares": Records(
        named(lambda c, n: {"section": f"S{n}", "hour": c.n(23), "share": c.n(9) / 10})
    ),
    "openings": Records(
        named(
            lambda c, n: {
                "section": f"S{n}",
                "first_day": c.day(c.n(4)),
                "last_day": c.day(5 + c.n(4)),
            }
        )
    ),
    "ages": Records(
        named(lambda c, n: {"scale_sample": n, "age": 1 + c.n(4)}), label_in="scale_sample"
    ),
    "known-ages": Records(
        named(lambda c, n: {"known_age": 1 + c.n(4), "read_age": 1 + c.n(4), "scales": c.n()}),
        "scales",
    ),
    "hatcheries": Records(named(lambda c, n: {"hatchery": f"Hatchery {n}", "is_home": "yes"})),
    "printed": Records(
        named(lambda c, n: {"covers": f"Weir {n}", "printed": c.n(900), "source": "A memo"})
    ),
    "yearly-results": Records(
        named(
            lambda c, n: {
                "result_year": 2000 + c.n(9),
                "measure": "redds-by-reach",
                "group": f"R{n}",
                "value": c.n(),
                "source": "A memo",
            }
        )
    ),
    "heads": Records(
        named(lambda c, n: {"head_tag": n, "tag_code": f"06152{c.n(3)}"}), label_in="head_tag"
    ),
    "releases": Records(
        named(
            lambda c, n: {
                "tag_code": f"060{n}",
                "clipped_and_tagged": c.n(),
                "released": 40 + c.n(),
            }
        )
    ),
    "flows": Records(flows, label_in="date"),
    "temperatures": Records(temperatures, label_in="date", is_daily_mean=True),
    "redd-trials": Records(redd_trials, "visible", "trial_reach"),
}


def true_sheets(kind, rng, weeks=3):
    """Each crew's rows for each week."""
    ids, is_named, shares_reaches = count(100), rng.random() < 0.5, rng.random() < 0.5
    crews = [Crew(rng, number, is_named, shares_reaches, ids) for number in (1, 2)]
    return {
        (crew.number, week): KINDS[kind].rows(crew, week) for week in range(weeks) for crew in crews
    }
