"""Bring a program's earlier years in from GrandTab's tables, or from a list of its own."""

from dataclasses import dataclass, field

from django.db import transaction

from surveys.changes.writing import log_in_bulk, save
from surveys.models import AnnualFigure, Coverage, Program, Species, Stream, User
from surveys.seasons import stream_slug
from surveys.sheets.grandtab import ALL_STREAMS, History
from surveys.sheets.grandtab_figures import Place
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
    outcome, reason = Outcome(), f"Imported from {source}"
    with transaction.atomic():
        Program.objects.select_for_update().get(pk=program.pk)
        streams = {stream.slug: stream for stream in program.streams.all()}
        figures = AnnualFigure.objects.filter(stream__program=program, species=species)
        stored = {(figure.stream_id, figure.run, figure.year): figure for figure in figures}
        new = []
        for past in history.figures:
            if (slug := stream_slug(past.stream)) not in streams:
                streams[slug] = Stream(
                    program=program,
                    name=past.stream,
                    slug=slug,
                    is_total=past.stream == ALL_STREAMS,
                )
                save(streams[slug], user, reason)
                outcome.new_streams.append(past.stream)
            values = {name: getattr(past, name) for name in _COMPARED}
            own_source = history.sources.get(Place(past.stream, past.run, past.year))
            cited = (f"{own_source} ({source})" if own_source else source)[:300]
            old = stored.get((streams[slug].pk, past.run, past.year))
            if old is None:
                place = {
                    "stream": streams[slug],
                    "species": species,
                    "run": past.run,
                    "year": past.year,
                }
                new.append(AnnualFigure(**place, **values, source=cited))
            elif changed := [name for name, value in values.items() if getattr(old, name) != value]:
                words = "; ".join(
                    f"{n.replace('_', ' ')} {getattr(old, n)} → {values[n]}" for n in changed
                )
                outcome.differences.append(
                    f"{past.stream} {past.run} {past.year}: {words}".replace("None", "blank")
                )
                if "total" in changed:  # these described the old total
                    values |= dict.fromkeys(("lower", "upper", "grilse")) | {"method": ""}
                vars(old).update(values, coverage=Coverage.ESTIMATED, source=cited)
                save(old, user, reason)
            else:
                outcome.unchanged += 1
        if made := AnnualFigure.objects.bulk_create(new, batch_size=500):
            log_in_bulk(figures.filter(pk__gte=made[0].pk), "+", user, reason)
        outcome.added = len(made)
        transaction.set_rollback(dry_run)
    return outcome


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
