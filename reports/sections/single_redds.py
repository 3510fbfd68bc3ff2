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
from reports.document import Block, Cell, Figure, Heading, Series, Table, Text, day, text_column
from reports.sections.redd_places import along_the_river
from surveys.ledgers.redd_visits import Redd
from surveys.models import Season
from surveys.models.redds import Extent, ReddStatus
from surveys.sheets.problems import counted
from surveys.units import Unit

_MEASURES = {"length_m": "Length (m)", "width_m": "Width (m)", "depth_m": "Depth (m)"}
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
    for name, label in _MEASURES.items():
        given = [unit.of(value) for redd in redds if (value := redd.first(name)) is not None]
        # Some programs write 0 for a redd that they did not measure.
        if values := given if name == "depth_m" else list(filter(None, given)):
            rows.append([unit.label(label), len(values), fmean(values), min(values), max(values)])
    if rows:
        figures = (Heading(name, "2") for name in ("Mean", "Least", "Most"))
        headings = [text_column("Measure"), Heading("Redds"), *figures]
        yield Table("Size of redds", headings, rows, "Each redd as it was first measured.")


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
        yield Table("Condition of redds", headings, rows, note, groups=heads)


def _most(redd: Redd, column: str) -> str:
    """The furthest that it went, on any visit."""
    seen = {visit.values[column] for visit in redd.visits}
    return next((str(each.label) for each in reversed(Extent) if each in seen), "")


def _emergence(outlook: Outlook) -> Iterator[Block]:
    if not (emerged := outlook.emergences):
        return
    season, readings = outlook.season, outlook.readings
    hatched = sorted(fate.incubation.hatch for fate in outlook.fates if fate.incubation.hatch)
    text = f"Fry emerge from {day(emerged[0])} to {day(emerged[-1])}."
    if hatched:
        sums = season.units.degree_days
        at = f" at {outlook.thermometer.station}" if outlook.thermometer.station else ""
        text += (
            f" Eggs are taken to hatch at {sums.of(season.hatch_degree_days):,.0f} degree-days "
            f"({season.units.temperature.symbol}{at}) after a "
            f"redd's first visit, and fry to emerge at {sums.of(season.emergence_degree_days):,.0f}."
        )
    if readings and max(readings) < emerged[-1]:
        share = outlook.share_emerged(max(readings))
        text += f" By the last reading, on {day(max(readings))}, {share:.0%} had emerged."
    yield Text(text)
    yield from (Text(season.units.restate(n.message), "note") for n in about_emergence(outlook))
    found = sorted(redd.found_on for redd in outlook.redds)
    stages = {"Found": found, "Hatched": hatched, "Emerged": emerged}
    stages = {name: days for name, days in stages.items() if days}
    weeks = [
        found[0] + timedelta(weeks=n) for n in range(-1, (emerged[-1] - found[0]).days // 7 + 2)
    ]
    series = [Series(n, [share_emerged(d, by) for by in weeks], "line") for n, d in stages.items()]
    title = "Redds found, hatched and emerged"
    yield Figure(title, "Date", "Share of redds", weeks, series, "date", "%0", has_table=False)
    headings = [text_column("Stage"), *(text_column(f"{share:.0%} by") for share in _SHARES)]
    rows: list[list[Cell]] = [[name, *_quantiles(days)] for name, days in stages.items()]
    yield Table("Timing of hatching and emergence", headings, rows)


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
        f"Dewatered before emergence: {len(dry):,} of {counted(len(outlook.fates), 'single redd')} "
        f"({len(dry) / len(outlook.fates):.1%}). A redd is dewatered if it was seen dry, or if the "
        f"daily flow{at} fell under its dewatering flow, which is known for {watched:,}."
    )
    yield from _notes(about_dewatering(outlook))
    if dry:
        labels = ("Redd", "Reach", "First visit", "Dry from", "Emergence")
        flows = (Heading("Dewatering flow (cfs)"), Heading("Lowest flow (cfs)"))
        rows: list[list[Cell]] = [
            [
                fate.redd.name,
                fate.redd.reach,
                *(fate.nest.found, fate.verdict.dry_on, fate.nest.emergence),
                *(fate.nest.dewatering_cfs, fate.verdict.lowest_cfs),
            ]
            for fate in dry[:_MOST_LISTED]
        ]
        note = f"These are the first {_MOST_LISTED}." if len(dry) > _MOST_LISTED else ""
        headings = [*map(text_column, labels), *flows]
        yield Table("Dewatered redds", headings, rows, note).without_empty_columns()


def _notes(notices: Iterable[Notice]) -> Iterator[Text]:
    return (Text(notice.message, "note") for notice in notices)
