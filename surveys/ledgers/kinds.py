"""Every ledger. A new kind of record is one model, one Ledger and one line here."""

from django.http import Http404

from surveys.ledgers.anglers import AnglerCounts, AnglerInterviews, EffortShares, SectionOpenings
from surveys.ledgers.base import Ledger
from surveys.ledgers.counts import FishCounts, ReportedFigures
from surveys.ledgers.flows import DailyFlows
from surveys.ledgers.live_counts import LiveCounts
from surveys.ledgers.passage import CounterLogs, CounterTrials, Passage, ReaderTests, SpeciesChecks
from surveys.ledgers.printed import PrintedFigures, YearlyResults
from surveys.ledgers.redd_trials import ReddTrials
from surveys.ledgers.redds import ReddCounts
from surveys.ledgers.samples import Hatcheries, HeadReadings, KnownAges, ScaleReadings, TagReleases
from surveys.ledgers.single_redds import Redds
from surveys.ledgers.snorkel import SnorkelCounts
from surveys.ledgers.temperatures import DailyTemperatures

LEDGERS: dict[str, Ledger] = {
    ledger.kind: ledger()
    for ledger in (
        ReddCounts,
        Redds,
        ReddTrials,
        FishCounts,
        ReportedFigures,
        PrintedFigures,
        YearlyResults,
        LiveCounts,
        SnorkelCounts,
        Passage,
        CounterLogs,
        CounterTrials,
        SpeciesChecks,
        ReaderTests,
        AnglerCounts,
        AnglerInterviews,
        EffortShares,
        SectionOpenings,
        ScaleReadings,
        KnownAges,
        HeadReadings,
        TagReleases,
        Hatcheries,
        DailyFlows,
        DailyTemperatures,
    )
}


def find_ledger(kind: str) -> Ledger:
    if kind not in LEDGERS:
        raise Http404("There is no such kind of record.")
    return LEDGERS[kind]
