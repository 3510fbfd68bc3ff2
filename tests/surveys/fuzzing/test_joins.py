"""Linked tables give the simulated season, or a question or an error: never another season."""

from collections import Counter
from contextlib import suppress
from datetime import date, timedelta

import pytest

from surveys.sheets.problems import InputError
from tests.surveys.fuzzing.databases import Handling, simulated
from tests.surveys.fuzzing.reading import grid, read
from tests.surveys.fuzzing.seeds import for_each_seed, shuffled

pytestmark = pytest.mark.no_database


def handlings(found):
    return Counter(
        Handling(entry.place.date, entry.place.reach, entry.tag, entry.traits.sex, entry.count)
        for entry in found.records
        if entry.count
    )


def test_linked_tables_give_the_truth_or_say_why_not():
    def check(random):
        database = simulated(random)
        found = read(database.grids(random))
        if not found.source.errors:
            assert handlings(found) == Counter(database.truth)
        else:
            assert database.is_flawed, found.source.errors
            # The sound rows can be imported while the others are held.
            assert handlings(found) <= Counter(database.truth)

    for_each_seed(check, 150)


def test_a_tab_a_week_gives_the_truth_or_a_question():
    def check(random):
        naming = random.choice(
            ["Week {n}", "Sheet{n}", "{day:%b %d}", "{day:%b %d}-{end:%d}", "{day}"]
        )
        has_dates = random.random() < 0.7 or "{n}" in naming
        headers = ["Date", "Reach", "Count"][not has_dates :]
        tabs, truth = {}, Counter()
        for n in range(1, random.randint(3, 6)):
            day = date(2025, 10, 6) + timedelta(days=7 * n)
            week = [Handling(day, reach, "", "", random.randint(2, 50)) for reach in ("R1", "R2")]
            name = naming.format(n=n, day=day, end=day + timedelta(days=4))
            tabs[name] = [[day, each.reach, each.count][not has_dates :] for each in week]
            truth.update(week)
        is_plain = has_dates or naming == "{day}"
        if random.random() < 0.4:
            is_plain, weeks = False, random.sample(list(tabs.values()), random.randint(1, 2))
            name = random.choice(["All", "Sheet9", f"{name} (2)", "Checked"])
            tabs[name] = [row for week in weeks for row in week]
        found = read(
            [grid(name, [headers, *rows]) for name, rows in shuffled(random, tabs.items())]
        )
        if is_plain or not found.source.errors:
            assert handlings(found) == truth, (tabs, found.source.errors)

    for_each_seed(check, 40)


def test_a_week_whose_tab_is_oddly_named_is_not_passed_over():
    found = read([grid(name, "Reach,Count / R1,4") for name in ("Week 1", "Week 2", "Last week")])
    assert "missing-column" in {problem.code for problem in found.source.errors}


def test_a_header_tables_two_dates_are_asked_about():
    surveys = grid("Surveys", "SurveyID,SampleDate,SurveyDate / 1,2025-10-20,2025-10-14")
    found = read([surveys, grid("Chops", "SurveyID,Chops / 1,5")])
    assert [problem.code for problem in found.source.errors] == ["ambiguous-column"]


def numbered(name, headers, rows=3):
    cells = {"Date": "2025-10-14", "Count": 4}
    return grid(name, [headers, *([cells.get(h, n) for h in headers] for n in range(1, rows + 1))])


KEYS = ["AID", "BID", "CID", "DID", "EID"]
SHAPES = {
    "all share five keys": lambda: [
        numbered(f"T{n}", [*KEYS, f"X{n}", "Date" if n else "Count"]) for n in range(200)
    ],
    "a ring": lambda: [
        numbered(f"T{n}", [f"T{n}ID", f"T{(n + 1) % 200}ID", "Count" if n else "Date"])
        for n in range(200)
    ],
    "each refers to the next five": lambda: [
        numbered(f"T{n}", [*(f"T{m}ID" for m in range(n, n + 6)), "Date" if n > 30 else "Count"])
        for n in range(40)
    ],
    "wide headers": lambda: [
        numbered(
            f"T{n}",
            [
                f"T{n}ID",
                f"T{n + 1}ID",
                "Date" if n == 3 else "Count",
                *(f"X{n} {m}" for m in range(400)),
            ],
        )
        for n in range(4)
    ],
    "one header 500 times": lambda: [numbered("", ["Date"] * 250 + ["Count"] * 250)],
    "a tab a day": lambda: [numbered(f"T{n}", ["Date", "Count"]) for n in range(200)],
    "millions of blank lines": lambda: [grid("", "Date,Count" + "\n" * 2_000_001 + "2025-10-14,x")],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_hostile_shape_is_questioned_or_refused(shape):
    with suppress(InputError):
        assert read(SHAPES[shape]()).source.errors
