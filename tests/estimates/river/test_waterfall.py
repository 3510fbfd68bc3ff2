"""The steps on the Estimate tab, and parts that add up as they are shown."""

from estimates.methods.river.recipe import Component, Step
from estimates.river.presets import count_of
from estimates.waterfall import waterfall_of
from reports.annual.figures import figure_of_run
from reports.seasons import draft_report
from tests.support import tables_of, upload

URL = "/seasons/alder-creek-fall-2025/"


def reported(name, *steps, **fields):
    return Component(name, "figure", settings={"figure": name}, steps=steps, **fields)


def test_each_bar_starts_where_the_last_ended_and_links_to_its_records(
    signed_in, biologist, river, follow
):
    taken = Component("Taken", "count", subtract=True, settings={"kind": "harvest"})
    run = follow(
        river, reported("Base", Step("redds")), taken, count_of("broodstock", "Brood", "hatchery")
    )
    bars = waterfall_of(river, run).bars
    # 1,000 × 140 redds / 60 inside, less 9, plus 12.
    assert [(bar.change, bar.after) for bar in bars] == [
        (1000, 1000),
        (1333, 2333),
        (-9, 2324),
        (12, 2336),
    ]
    assert bars[1].left == bars[0].width
    assert bars[1].counts.words == "140 redds in all / 60 redds in the study area"
    kinds = ("figures", "redd-counts", "counts", "counts")
    assert [bar.records.url for bar in bars] == [f"{URL}data/{kind}/" for kind in kinds]
    assert 'id="steps-total">2,336<' in signed_in(biologist).get(f"{URL}runs/").text


def test_parts_add_up_to_the_total_after_rounding(signed_in, biologist, river, follow):
    upload(river, "name,estimate,source\nA,100.4,Us\nB,200.4,Us\nC,300.4,Us", "figures")
    run = follow(
        river,
        reported("A", size="adult"),
        reported("B", size="grilse", destination="hatchery"),
        reported("C", Step("factor", value=1), destination="harvest"),
    )
    assert round(run.estimate) == 601  # though the parts, rounded one by one, make 600
    assert sum(bar.change for bar in waterfall_of(river, run).bars) == 601
    page = signed_in(biologist).get(URL).text
    assert sum(f"<dd>{n}</dd>" in page for n in (101, 200, 300)) == 3
    document = draft_report(river)
    assert (
        "101 were in the river, 200 went to a hatchery and 300 were"
        in document.sections[0].blocks[1].text
    )
    parts = [row[0] for row in tables_of(document.sections)["Parts of the run"].values()]
    assert (sum(parts[:3]), sum(parts[3:])) == (601, 601)
    year = figure_of_run(river, run.totals, run.estimate, "final")
    assert year.in_river + year.hatchery + year.harvest == year.total == 601
