"""The monitoring program at a glance, after the Upper Sacramento's "Program information"."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Exists, Model, OuterRef, Q

from estimates.composition.fish import Frame
from estimates.composition.redds import AIR, GROUND
from estimates.methods.registry import METHODS
from reports.document import Block, Cell, Table, Text, day, in_words, text_column, years_in_words
from reports.publication import publication_of
from reports.sections.past_totals import figures_so_far
from reports.sections.subject import Subject
from reports.sections.survey import days_of, extent_of, surveys_by_period
from reports.sections.tabulating import handled, periods_in_words
from reports.sections.water import measures_of
from surveys.ledgers.kinds import LEDGERS
from surveys.models import (
    Action,
    Carcass,
    Encounter,
    ReachUse,
    RecoveryTable,
    ReddCount,
    ReddSighting,
    Season,
    Tally,
)
from surveys.seasons import reaches_of
from surveys.sheets.problems import counted

_Items = dict[str, str]
_TRAITS = {
    "sex": "sex",
    "condition": "condition",
    "ad_clip": "ad-clip",
    "spawn_status": "egg retention",
}
_SAMPLES = {
    "scale_sample": "scales",
    "otolith_sample": "otoliths",
    "tissue_sample": "tissue",
    "head_tag": "heads",
}
_REDD_METHODS = {AIR: "from the air", GROUND: "on the ground"}


def program_summary(subject: Subject) -> Iterator[Block]:
    surveys = {"Carcass survey": _carcass_survey(subject), "Redd survey": _redd_survey(subject)}
    surveys = {name: items for name, items in surveys.items() if items}
    if not surveys:
        return
    rows: list[list[Cell]] = []
    groups = []
    for name, items in ({"Program": _program(subject)} | surveys).items():
        groups.append(len(rows))
        rows.append([name, None])
        rows += [[item, words] for item, words in items.items() if words]
    kinds = in_words(f"a {name.lower()}" for name in surveys)
    yield Text(f"Monitoring in {subject.season.year} included {kinds}.", cites=["program-summary"])
    yield Table(
        "Program summary",
        [text_column("Item"), text_column("Description")],
        rows,
        "Years are those held in the program's database, up to this season.",
        groups=groups,
        key="program-summary",
        caption="Summary of the monitoring program: its surveys, their extent and the data collected",
    )


def _program(subject: Subject) -> _Items:
    season = subject.season
    years = {figure.year for figure in figures_so_far(subject)}
    publication = publication_of(season)
    kept = [
        each.label
        for each in LEDGERS.values()
        if each.model._default_manager.filter(season=season).exists()
    ]
    return {
        "Run by": ", ".join(dict.fromkeys((publication.program, publication.agency))),
        "Contact": ", ".join(filter(None, (*publication.address.splitlines(), publication.email))),
        "Years with an estimate": years_in_words(years) if years else "",
        "Records besides carcasses": "; ".join(kept),
    }


def _carcass_survey(subject: Subject) -> _Items:
    fish, by_period = subject.fish, surveys_by_period(subject)
    if fish.empty:
        return {}
    season = subject.seen.carcass_season
    days = [d for n, surveys in by_period.items() for d in days_of(subject.periods[n], surveys)]
    sampled = [n for n in by_period if subject.periods[n].sampling_rate > 1]
    physical = [measure.noun for measure in measures_of(subject, by_period)]
    physical += ["weather"] * any(s.weather for each in by_period.values() for s in each)
    methods = [
        METHODS[run.result["method"]].label for run in subject.bases if run.is_mark_recapture
    ]
    return {
        "Study area": _area(subject, season, ReachUse.CARCASSES),
        "Schedule": counted(len(by_period), "survey period") + _between(days),
        "Years of records": _years(season, (Encounter, Tally, RecoveryTable)),
        "Carcasses examined": f"{handled(fish):,}"
        + (f", subsampled in {periods_in_words(sampled)}" if sampled else ""),
        "Carcasses tagged": _tags(fish),
        "Biological data (carcasses)": _biological(fish),
        "Samples (carcasses)": _samples(subject),
        "Physical data": _listed(physical),
        "Estimator": _listed(list(dict.fromkeys(methods))),
    }


def _redd_survey(subject: Subject) -> _Items:
    redds, season = subject.seen.redds, subject.seen.redd_season
    if not redds:
        return {}
    days = next(each.days for each in subject.fieldwork if each.kind == "redds")
    methods = {each.method for each in redds}
    return {
        "Study area": _area(subject, season, ReachUse.REDDS),
        "Schedule": f"Counts on {counted(len(days), 'day')}{_between(days)}",
        "Years of records": _years(season, (ReddCount, ReddSighting)),
        "Counted": _listed([words for code, words in _REDD_METHODS.items() if code in methods]),
    }


def _area(subject: Subject, season: Season, use: str) -> str:
    reaches = reaches_of(season, use)
    return extent_of(subject, reaches) if reaches else ""


def _between(days: list[date]) -> str:
    return f", {' to '.join(dict.fromkeys((day(min(days)), day(max(days)))))}" if days else ""


def _years(season: Season, models: tuple[type[Model], ...]) -> str:
    """In which this run has records of any of these kinds."""
    has_records = Q()
    for model in models:
        has_records |= Q(Exists(model._default_manager.filter(season=OuterRef("pk"))))
    same_run = season.stream.seasons.filter(species=season.species, run=season.run, is_draft=False)
    years = same_run.filter(has_records, year__lt=season.year).values_list("year", flat=True)
    return years_in_words({*years, season.year})


def _tags(fish: Frame) -> str:
    tagged = fish[fish["action"] != Action.CHOPPED]
    numbered = handled(tagged[tagged["tag"] != ""])
    kinds = {
        "with numbered tags": numbered,
        "with colour tags": handled(tagged) - numbered,
    }
    return _listed([f"{number:,} {kind}" for kind, number in kinds.items() if number])


def _biological(fish: Frame) -> str:
    numbers = {name: fish["count"][fish[column] != ""].sum() for column, name in _TRAITS.items()}
    numbers |= {"fork length": fish["length"].count()}
    return _listed([f"{name} ({number:,.0f})" for name, number in numbers.items() if number])


def _samples(subject: Subject) -> str:
    """Of the carcasses that this report counts."""
    taken = Q()
    for column in _SAMPLES:
        taken |= ~Q(**{column: ""})
    sampled = Carcass.objects.filter(taken, season=subject.seen.carcass_season)
    ids = set(subject.fish["id"])
    rows = [row for pk, *row in sampled.values_list("pk", *_SAMPLES) if pk in ids]
    numbers = [sum(map(bool, column)) for column in zip(*rows, strict=True)]
    return _listed(
        [f"{name} ({n:,})" for name, n in zip(_SAMPLES.values(), numbers, strict=False) if n]
    )


def _listed(items: list[str]) -> str:
    words = in_words(items) if items else ""
    return words[:1].upper() + words[1:]
