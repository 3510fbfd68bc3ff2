"""A row of several counts or tags gives the simulated fish, or a question."""

from collections import Counter
from datetime import date, timedelta

import pytest

from surveys.intake.tables.header_words import said_by
from surveys.ledgers.kinds import LEDGERS
from tests.surveys.fuzzing.reading import grid, read
from tests.surveys.fuzzing.seeds import for_each_seed, shuffled

pytestmark = pytest.mark.no_database

# Each header, with the sex and size that it counts.
CHOP_COLUMNS = [
    {"Female Chops": ("F", ""), "Male Chops": ("M", ""), "Jack Chops": ("M", "grilse")},
    {"F-Chop": ("F", ""), "M-Chop": ("M", ""), "Unk Chop": ("", ""), "Skeletons": ("", "")},
    {"AdultChops": ("", "adult"), "GrilseChops": ("", "grilse")},
]


def some_days(random):
    return [
        date(2025, 10, 6) + timedelta(days=7 * n) for n in range(random.choice([1, 2, 2, 3, 8]))
    ]


def in_any_order(random, rows):
    headers = shuffled(random, rows[0])
    return [grid("", [headers, *([row[header] for header in headers] for row in rows)])]


def test_each_kind_of_chop_is_counted_once():
    def check(random):
        columns, most = random.choice(CHOP_COLUMNS), random.choice([1, 2, 40])
        nothing, no_tag = random.choice([0, "", "No fish"]), random.choice(["", "0", "n/a"])
        has_total, has_tags = random.random() < 0.3, random.random() < 0.5
        rows, truth = [], Counter()
        for number, day in enumerate(some_days(random), 501):
            counts = {header: random.randint(0, most) for header in columns}
            row = {"Date": day} | {header: count or nothing for header, count in counts.items()}
            row |= {"Total": sum(counts.values())} if has_total else {}
            for header, count in counts.items():
                truth[day, *columns[header]] += count
            if has_tags:
                is_tagged = random.random() < 0.5
                row |= {"Tag": number if is_tagged else no_tag, "Action": "T" * is_tagged}
                truth[day, "", ""] += is_tagged
            rows.append(row)
        mapped = dict.fromkeys(columns, "count") if random.random() < 0.5 else {}
        found = read(in_any_order(random, rows), columns=mapped)
        counted = Counter()
        for entry in found.records:
            counted[entry.place.date, entry.traits.sex, entry.traits.size] += entry.count
        assert counted == truth or (found.source.is_stopped and not mapped), (
            rows,
            found.source.errors,
        )

    for_each_seed(check, 150)


def test_each_ladder_keeps_its_own_count():
    def check(random):
        ladders = random.sample(["North", "South", "East"], random.randint(2, 3))
        spelling = random.choice(["{} Count", "Count_{}", "{}LadderCount"])
        truth = {
            (day, ladder): random.randint(0, 2) for day in some_days(random) for ladder in ladders
        }
        rows = [
            {"Date": day} | {spelling.format(ladder): truth[day, ladder] for ladder in ladders}
            for day in sorted({day for day, _ in truth})
        ]
        found = read(in_any_order(random, rows), LEDGERS["passage"])
        values = [record.values for record in found.records]
        assert {(v["date"], v["counter"]): v["up"] for v in values} == truth, (
            rows,
            found.source.errors,
        )

    for_each_seed(check, 60)


@pytest.mark.parametrize(
    ("cells", "warns"), [("n/a,4", True), (",0", True), (",4", False), ("0,4", False)]
)
def test_a_sum_with_an_unknown_part_says_so(cells, warns):
    first, second = cells.split(",")
    sheet = f"Date,Section,Shore,Boat / 2025-10-14,A,{first},7 / 2025-10-15,A,{second},2"
    found = read(
        [grid("", sheet)],
        LEDGERS["angler-counts"],
        columns=dict.fromkeys(("Shore", "Boat"), "anglers"),
    )
    assert ("partial-sum" in found.warnings, found.records[0].values["anglers"]) == (warns, 7)


def test_a_tag_in_any_of_three_columns_keeps_its_action():
    columns = {"Tag ID": "tagged", "Recap ID": "recaptured", "Chop ID": "chopped"}

    def check(random):
        nothing = random.choice(["", "0", "n/a"])
        rows, truth = [], []
        for day in some_days(random):
            for header in shuffled(random, columns):
                tag = str(501 + len(rows))
                rows.append({"Date": day} | dict.fromkeys(columns, nothing) | {header: tag})
                truth.append((day, tag, columns[header]))
        found = read(in_any_order(random, rows))
        assert [(e.place.date, e.tag, e.action) for e in found.records] == truth, (
            rows,
            found.source.errors,
        )

    for_each_seed(check, 40)


@pytest.mark.parametrize(
    ("header", "traits"),
    [
        ("Non-Fresh Non-Clipped", {"condition": "decayed", "ad_clip": "no"}),
        ("No. Clipped", {"ad_clip": "yes"}),
        ("No Clip", {"ad_clip": "no"}),
        ("Jacks and Jills", {"size": "grilse"}),
    ],
)
def test_a_header_is_not_read_as_its_opposite(header, traits):
    assert said_by(header).traits == traits
