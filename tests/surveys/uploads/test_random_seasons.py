"""Seeded seasons, sent in the ways that crews send them, end up as the fish that were handled."""

import random
from collections import Counter
from itertools import count

import pytest

from surveys import seasons
from tests.surveys.office import (
    Desk,
    codes,
    counts,
    resaved,
    row,
    seen,
    tagged,
    tally,
    untagged,
)

_COMPARED = ("date", "reach", "tag", "action", "sex", "fork_length_mm")


def surveys(rng, named=False):
    """A list of rows for each boat's day. Lengths and counts repeat, to tempt a false match."""
    numbers, loose, found = count(100), [], []
    for period in (2, 3, 4, 5):
        for boat, reach in enumerate(rng.choices(["R1", "R2"], k=2), 1):
            place = {"period": period, "reach": reach, "crew": f"Boat {boat}" if named else ""}
            rows = [
                tagged(str(next(numbers)), fork_length_mm=rng.choice([700, 800]), **place)
                for _ in range(rng.randint(2, 4))
            ]
            earlier = [tag for tag, when in loose if when < period]
            for tag in rng.sample(earlier, min(len(earlier), rng.randint(0, 2))):
                loose = [(t, period if t == tag else when) for t, when in loose]
                rows.append(seen(tag, **place))
            loose += [(each["tag"], period) for each in rows if each["action"] == "tagged"]
            rows += [untagged(rng.choice([700, 800]), **place) for _ in range(rng.randint(0, 3))]
            rows += [tally(rng.randint(1, 3), **place) for _ in range(rng.randint(0, 2))]
            found.append(rows)
    return found


def handled(rows):
    total = Counter()
    for each in rows:
        shown = _COMPARED[:4] if each["action"] == "recaptured" else _COMPARED
        total[tuple(each.get(name) or None for name in shown)] += each.get("count", 1)
    return total


def correct(rng, rows):
    index = rng.choice([i for i, each in enumerate(rows) if each["action"] != "recaptured"])
    name = "count" if "count" in rows[index] else "fork_length_mm"
    rows[index] = rows[index] | {name: rows[index][name] + rng.choice([1, 2, 100])}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("named", [True, False], ids=["named boats", "unnamed boats"])
def test_any_mix_of_devices_repeats_and_corrections_stores_each_fish_once(desk, boat, named, seed):
    """Where two unnamed boats share a survey, a sheet may raise a question instead."""
    rng, sent = random.Random(seed), []

    def imported(rows):
        before = handled(desk.records())
        upload = desk.upload(resaved(*rng.sample(rows, len(rows))))
        if errors := upload["report"]["errors"]:
            assert (named, codes(errors)) == (False, ["ambiguous-overlap"])
            assert handled(desk.records()) == before
        else:
            assert handled(desk.records()) == handled(each for day in sent for each in day)
        return not errors

    for rows in surveys(rng, named):
        sent.append(rows)
        way = rng.choice(["device", "sheet", "cumulative"])
        if way == "device":
            boat.send(*(e | {"count": 1} for e in rows for _ in range(e.get("count", 1))))
        elif not imported(rows if way == "sheet" else [each for day in sent for each in day]):
            return
        again = rng.choice(sent)
        if rng.random() < 0.6:
            correct(rng, again)
        if not imported(again):
            return


@pytest.mark.parametrize("seed", range(2))
def test_undoing_each_upload_in_turn_retraces_the_season(desk, seed):
    rng, sent, steps = random.Random(seed), [], []
    for rows in surveys(rng)[:5]:
        sent.append(rows)
        correct(rng, rng.choice(sent))
        before = desk.contents()
        steps.append((desk.load(*(each for day in sent for each in day)), before))
    for upload, before in reversed(steps):
        assert desk.undo(upload).status_code == 200
        assert desk.contents() == before


def test_an_export_changes_nothing_here_and_makes_the_same_season_elsewhere(desk, boat, biologist):
    days = surveys(random.Random(1))
    boat.send(*(each | {"crew": "Boat 1", "flow_cfs": 950} for each in days[0]))
    desk.load(
        *(each for day in days[1:] for each in day),
        row("no fish", 6),
        tagged("0007", comment='=1+1, "torn"\nfin', latitude=40.5, longitude=-122.25),
    )
    export = desk.page("records/export.csv").content
    before = desk.contents()
    added, _, changed, removed = counts(desk.upload(export))
    assert (added, changed, removed, desk.contents()) == (0, 0, 0, before)

    twin = seasons.start_season(desk.season.stream.program, "Birch Creek", "fall", 2025)
    elsewhere = Desk(twin, biologist)
    elsewhere.upload(export, create=True)
    assert elsewhere.contents() == before
    assert counts(elsewhere.upload(export + b"\n"))[0] == 0
