"""What visits to single redds show: their sizes, their fates, and when their fry emerge."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from statistics import fmean

from estimates.gravel.doubts import about_dewatering, about_emergence
from estimates.gravel.outlook import Outlook
from estimates.methods.notices import Notice
from estimates.methods.redds.dewatering import Outcome
from estimates.methods.redds.incubation import share_emerged
from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    day,
    in_words,
    text_column,
)
from reports.sections.redd_places import along_the_river
from surveys.ledgers.redd_visits import Redd
from surveys.models import Season
from surveys.models.redds import Extent, ReddStatus
from surveys.sheets.problems import counted
from surveys.units import Unit

_MEASURES = {"length_m": "Length (m)", "width_m": "Width (m)", "depth_m": "Depth (m)"}
_NOTED = {
    "Status at the last visit": "last status",
    "Superimposed": "superimposition",
    "Seen dewatered": "dewatering",
    "Substrate": "substrate",
}
_SHARES = (0.05, 0.5, 0.95)
_MOST_SUBSTRATES, _MOST_LISTED = 8, 100


def through_time(season: Season, redds: list[Redd]) -> Iterator[Block]:
    if not redds:
        return
    yield from along_the_river(season, redds)
    yield from _sizes(redds, season.units.distance)
    yield from _features(redds)
    outlook = Outlook(season, redds)
    yield from _emergence(outlook)
    yield from _dewatering(outlook)


def _sizes(redds: list[Redd], unit: Unit) -> Iterator[Block]:
    rows: list[list[Cell]] = []
    means = []
    for name, label in _MEASURES.items():
        given = [unit.of(value) for redd in redds if (value := redd.first(name)) is not None]
        # Some programs write 0 for a redd that they did not measure.
        if values := given if name == "depth_m" else list(filter(None, given)):
            rows.append([unit.label(label), len(values), fmean(values), min(values), max(values)])
            means.append(f"{fmean(values):.2f} {unit.symbol} in {name.removesuffix('_m')}")
    if rows:
        figures = (Heading(name, "2") for name in ("Mean", "Least", "Most"))
        headings = [text_column("Measure"), Heading("Redds"), *figures]
        yield Text(f"Redds averaged {in_words(means)}.", cites=["redd-sizes"])
        yield Table(
            "Size of redds",
            headings,
            rows,
            "Each redd as it was first measured.",
            key="redd-sizes",
            caption="Mean and range of the dimensions of redds",
        )


def _features(redds: list[Redd]) -> Iterator[Block]:
    statuses = Counter(redd.latest("status") for redd in redds)
    substrates = Counter((redd.first("substrate") or "").capitalize() for redd in redds)
    groups = {
        "Status at the last visit": Counter({s.label: statuses[s.value] for s in ReddStatus}),
        "Superimposed": Counter(_most(redd, "superimposed") for redd in redds),
        "Seen dewatered": Counter(_most(redd, "dewatered") for redd in redds),
        "Substrate": substrates,
    }
    rows: list[list[Cell]] = []
    heads = []
    for title, counts in groups.items():
        del counts[""]
        if total := counts.total():
            heads.append(len(rows))
            commonest = (+counts).most_common(_MOST_SUBSTRATES)
            if others := total - sum(n for _, n in commonest):
                commonest.append(("Others", others))
            rows += [[title, None, None], *([name, n, n / total] for name, n in commonest)]
    if rows:
        headings = [text_column("Finding"), Heading("Redds"), Heading("Share", "%0")]
        note = "Shares are of the redds for which it was recorded."
        noted = in_words(_NOTED[title] for title, counts in groups.items() if counts.total())
        yield Text(f"Crews noted the redds' {noted}.", cites=["redd-condition"])
        yield Table(
            "Condition of redds",
            headings,
            rows,
            note,
            groups=heads,
            key="redd-condition",
            caption=f"Number and share of redds by {noted}",
        )


def _most(redd: Redd, column: str) -> str:
    """The furthest that it went, on any visit."""
    seen = {visit.values[column] for visit in redd.visits}
    return next((str(each.label) for each in reversed(Extent) if each in seen), "")


def _emergence(outlook: Outlook) -> Iterator[Block]:
    if not (emerged := outlook.emergences):
        return
    season, readings = outlook.season, outlook.readings
    hatched = sorted(fate.incubation.hatch for fate in outlook.fates if fate.incubation.hatch)
    text = ""
    if hatched:
        sums = season.units.degree_days
        at = f" at {outlook.thermometer.station}" if outlook.thermometer.station else ""
        text += (
            f"Eggs were taken to hatch {sums.of(season.hatch_degree_days):,.0f} degree-days "
            f"({season.units.temperature.symbol}{at}) after a redd's first visit, and fry to "
            f"emerge after {sums.of(season.emergence_degree_days):,.0f}. "
        )
    text += f"Emergence is estimated to run from {day(emerged[0])} to {day(emerged[-1])}."
    if readings and max(readings) < emerged[-1]:
        share = outlook.share_emerged(max(readings))
        text += f" By the last reading, on {day(max(readings))}, {share:.0%} had emerged."
    yield Text(text, cites=["emergence", "emergence-chart"])
    yield from _notes(about_emergence(outlook), season)
    found = sorted(redd.found_on for redd in outlook.redds)
    stages = {"Found": found, "Hatched": hatched, "Emerged": emerged}
    stages = {name: days for name, days in stages.items() if days}
    weeks = [
        found[0] + timedelta(weeks=n) for n in range(-1, (emerged[-1] - found[0]).days // 7 + 2)
    ]
    series = [Series(n, [share_emerged(d, by) for by in weeks], "line") for n, d in stages.items()]
    title = "Redds found, hatched and emerged"
    yield Figure(
        title,
        "Date",
        "Share of redds",
        weeks,
        series,
        "date",
        "%0",
        has_table=False,
        key="emergence-chart",
        caption="Cumulative share of redds found, and estimated to have hatched and emerged",
    )
    headings = [text_column("Stage"), *(text_column(f"{share:.0%} by") for share in _SHARES)]
    rows: list[list[Cell]] = [[name, *_quantiles(days)] for name, days in stages.items()]
    yield Table(
        "Timing of hatching and emergence",
        headings,
        rows,
        key="emergence",
        caption="Dates by which 5%, 50% and 95% of redds were found, or are estimated to have hatched or emerged",
    )


def _quantiles(days: list[date]) -> Iterator[str]:
    for share in _SHARES:
        yield day(next(each for n, each in enumerate(days, 1) if n / len(days) >= share))


def _dewatering(outlook: Outlook) -> Iterator[Block]:
    dry = [fate for fate in outlook.fates if fate.verdict.outcome is Outcome.DEWATERED]
    watched = sum(fate.nest.dewatering_cfs is not None for fate in outlook.fates)
    if not (dry or watched):
        return
    at = f" at {outlook.flows.station}" if outlook.flows.station else ""
    yield Text(
        f"A redd counts as dewatered if it was seen dry, or if the daily flow{at} fell under its "
        f"dewatering flow, which is known for {watched:,}. Dewatering before emergence affected "
        f"{len(dry):,} of {counted(len(outlook.fates), 'single redd')} "
        f"({len(dry) / len(outlook.fates):.1%}).",
        cites=["dewatered-redds"] if dry else [],
    )
    yield from _notes(about_dewatering(outlook), outlook.season)
    if dry:
        labels = ("Redd", "Reach", "First visit", "Dry from", "Emergence")
        flows = (Heading("Dewatering flow (cfs)"), Heading("Lowest flow (cfs)"))
        rows: list[list[Cell]] = [
            [
                fate.redd.name,
                fate.redd.reach,
                *(
                    when and day(when)
                    for when in (fate.nest.found, fate.verdict.dry_on, fate.nest.emergence)
                ),
                *(fate.nest.dewatering_cfs, fate.verdict.lowest_cfs),
            ]
            for fate in dry[:_MOST_LISTED]
        ]
        note = f"These are the first {_MOST_LISTED}." if len(dry) > _MOST_LISTED else ""
        headings = [*map(text_column, labels), *flows]
        yield Table(
            "Dewatered redds",
            headings,
            rows,
            note,
            key="dewatered-redds",
            caption="Redds that were dewatered before emergence, with flows in cubic feet per second (cfs)",
        ).without_empty_columns()


def _notes(notices: Iterable[Notice], season: Season) -> Iterator[Text]:
    return (Text(season.units.restate(notice.message), "note") for notice in notices)
