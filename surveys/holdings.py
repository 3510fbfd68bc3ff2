"""What a season holds, by kind of record: how many, and how recent."""

from datetime import date
from typing import NamedTuple

from django.db.models import Count, Max, Q
from django.urls import reverse
from django.utils import timezone

from surveys.ledgers.base import Ledger
from surveys.ledgers.kinds import LEDGERS
from surveys.models import ReachUse, Season
from surveys.quick_reads import Counts
from surveys.sheets.problems import counted

_CARCASSES = "Carcass survey"
# The kind of record that a season expects, once it has reaches for that use.
_EXPECTED = {
    ReachUse.REDDS: "redd-counts",
    ReachUse.SNORKEL: "snorkel",
    ReachUse.LIVE: "live-counts",
}
_sizes = Counts(lambda season: [ledger.rows(season) for ledger in LEDGERS.values()])


class Holding(NamedTuple):
    group: str
    label: str
    url: str
    size: int
    noun: str
    last: date | None = None
    note: str = ""
    is_expected: bool = False

    @property
    def is_used(self) -> bool:
        return bool(self.size) or self.is_expected

    @property
    def amount(self) -> str:
        return counted(self.size, self.noun) if self.size else "None yet"


def holdings(season: Season) -> list[Holding]:
    """Every kind, used or not, with those of one group together."""
    uses = set(season.reach_uses.values_list("use", flat=True))
    expected = {kind for use, kind in _EXPECTED.items() if use in uses}
    sizes = dict(zip(LEDGERS, _sizes(season), strict=True))
    if sizes["redds"]:
        expected.discard("redd-counts")
    return [
        *_of_carcasses(season, ReachUse.CARCASSES in uses),
        *(
            _of_ledger(season, LEDGERS[kind], size, kind in expected)
            for kind, size in sizes.items()
        ),
        *_of_files(season),
    ]


def _of_carcasses(season: Season, is_expected: bool) -> list[Holding]:
    surveys = season.survey_set.aggregate(
        size=Count("pk"), proofed=Count("proofed_at"), last=Max("date")
    )
    tallies = season.tally_set.aggregate(size=Count("pk"), most=Max("count"))
    records = season.encounter_set.count() + tallies["size"]
    tallied = "some of them tallies of several fish" if (tallies["most"] or 0) > 1 else ""
    proofed = f"{surveys['proofed']:,} proofed" if surveys["size"] else ""
    url, grid = (reverse(name, args=[season.slug]) for name in ("records", "coverage"))
    last, tables = surveys["last"], season.recoverytable_set.count()
    return [
        Holding(_CARCASSES, "Carcasses", url, records, "record", last, tallied, is_expected),
        Holding(_CARCASSES, "Surveys", grid, surveys["size"], "survey", last, proofed, is_expected),
        Holding(_CARCASSES, "Mark-recovery tables", f"{url}#tables", tables, "table"),
    ]


def _of_ledger(season: Season, ledger: Ledger, size: int, is_expected: bool) -> Holding:
    last = None
    if size and "date" in ledger.names:
        last = ledger.rows(season).aggregate(last=Max(ledger.path("date")))["last"]
    url = reverse("ledger", args=[season.slug, ledger.kind])
    return Holding(ledger.group, ledger.label, url, size, "row", last, "", is_expected)


def _of_files(season: Season) -> list[Holding]:
    uploads = season.upload_set.filter(undone_at=None).aggregate(
        size=Count("pk"), waiting=Count("pk", filter=Q(imported_at=None)), last=Max("created_at")
    )
    photos = season.photographs.filter(removed_at=None).aggregate(
        size=Count("pk"), last=Max("received_at")
    )
    waiting = f"{uploads['waiting']:,} not imported" if uploads["waiting"] else ""
    return [
        Holding(
            "Files",
            label,
            reverse(route, args=[season.slug]),
            found["size"],
            noun,
            found["last"] and timezone.localdate(found["last"]),
            note,
        )
        for label, route, found, noun, note in (
            ("Uploads", "uploads", uploads, "upload", waiting),
            ("Photographs", "photos", photos, "photograph", ""),
        )
    ]
