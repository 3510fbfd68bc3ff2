"""Bring a program's earlier years in from GrandTab's tables, or from a list of its own."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.db import transaction

from surveys.changes.writing import log_in_bulk, save
from surveys.extents import slot_of
from surveys.models import AnnualFigure, Coverage, Program, Species, Stream, User
from surveys.seasons import stream_slug
from surveys.sheets.grandtab import ALL_STREAMS, History
from surveys.sheets.grandtab_figures import PastFigure
from surveys.sheets.problems import refusal

_COMPARED = ("total", "in_river", "hatchery", "is_preliminary")


@dataclass
class Outcome:
    added: int = 0
    unchanged: int = 0
    differences: list[str] = field(default_factory=list)
    new_streams: list[str] = field(default_factory=list)


def import_history(
    program: Program,
    history: History,
    source: str,
    user: User | None,
    dry_run: bool,
    species: str = Species.CHINOOK,
) -> Outcome:
    """All or nothing. A dry run rehearses the real write."""
    _check_names(history)
    _check_extents(history)
    outcome, reason = Outcome(), f"Imported from {source}"
    with transaction.atomic():
        Program.objects.select_for_update().get(pk=program.pk)
        streams = {stream.slug: stream for stream in program.streams.all()}
        figures = AnnualFigure.objects.filter(stream__program=program, species=species)
        stored = defaultdict[tuple[int, str, int], list[AnnualFigure]](list)
        for figure in figures:
            stored[figure.stream_id, figure.run, figure.year].append(figure)
        in_file = {
            (stream_slug(p.stream), p.run, p.year, slot_of(p.extent)) for p in history.figures
        }
        new = []
        for past in history.figures:
            if (slug := stream_slug(past.stream)) not in streams:
                is_total = past.stream == ALL_STREAMS
                streams[slug] = Stream(
                    program=program, name=past.stream, slug=slug, is_total=is_total
                )
                save(streams[slug], user, reason)
                outcome.new_streams.append(past.stream)
            own_source = history.sources.get(past.place.source_key)
            cited = (f"{own_source} ({source})" if own_source else source)[:300]
            old = _stored_as(past, stored[streams[slug].pk, past.run, past.year], in_file)
            if old is None:
                place = {"stream": streams[slug], "run": past.run, "year": past.year}
                new.append(AnnualFigure(**place, **_values(past), species=species, source=cited))
            elif difference := _correct(old, past, cited):
                outcome.differences.append(difference)
                save(old, user, reason)
            else:
                outcome.unchanged += 1
        if made := AnnualFigure.objects.bulk_create(new, batch_size=500):
            log_in_bulk(figures.filter(pk__gte=made[0].pk), "+", user, reason)
        outcome.added = len(made)
        transaction.set_rollback(dry_run)
    return outcome


def _values(past: PastFigure) -> dict[str, object]:
    """A table that is silent on the extent leaves the stored one as it is."""
    stated = {"extent": past.extent} if past.extent else {}
    return {name: getattr(past, name) for name in _COMPARED} | stated


def _stored_as(
    past: PastFigure, of_its_year: list[AnnualFigure], in_file: set[tuple[str, str, int, str]]
) -> AnnualFigure | None:
    """The figure of like extent, or else the same number where only one side states an extent."""
    for old in of_its_year:
        if slot_of(old.extent) == slot_of(past.extent):
            return old
    for old in of_its_year:
        has_own_row = (
            stream_slug(past.stream),
            past.run,
            past.year,
            slot_of(old.extent),
        ) in in_file
        if old.total == past.total and not (old.extent and past.extent) and not has_own_row:
            return old
    return None


def _correct(old: AnnualFigure, past: PastFigure, source: str) -> str:
    """Give the stored figure the table's values, and say which differed."""
    values = _values(past)
    changed = [name for name, value in values.items() if getattr(old, name) != value]
    if not changed:
        return ""
    words = "; ".join(
        f"{name.replace('_', ' ')} {_said(getattr(old, name))} → {_said(values[name])}"
        for name in changed
    )
    if "total" in changed:  # these described the old total
        values |= dict.fromkeys(("lower", "upper", "grilse")) | {"method": ""}
    vars(old).update(values, coverage=Coverage.ESTIMATED, source=source)
    return f"{past.stream} {past.run} {past.year}: {words}"


def _said(value: object) -> str:
    return "blank" if value is None or value == "" else str(value)


def _check_extents(history: History) -> None:
    seen = set()
    for past in history.figures:
        if (slot := (past.stream, past.run, past.year, slot_of(past.extent))) in seen:
            raise refusal(
                "repeated-row",
                f"{past.stream} {past.run} {past.year} has two figures of the same extent. One "
                "that states none is taken for the whole river's.",
            )
        seen.add(slot)


def _check_names(history: History) -> None:
    """“Yuba” and “Yuba River” are one stream here, and a stream has one figure a year."""
    names: dict[tuple[str, str], str] = {}
    for past in history.figures:
        first = names.setdefault((stream_slug(past.stream), past.run), past.stream)
        if first != past.stream:
            raise refusal(
                "ambiguous-column",
                f"“{first}” and “{past.stream}” would be stored as one stream. Rename one of them.",
            )
