"""Hatchery fish by hatchery, and those that strayed."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from estimates.composition.hatchery import Contribution
from estimates.composition.shares import LEVEL
from estimates.composition.strays import Origin, origins
from estimates.methods.arrays import Array, divide
from estimates.methods.river.figures import with_limits
from reports.document import Block, Cell, Heading, Table, Text, in_words, text_column, with_interval
from surveys.models import Season

_BY_HATCHERY, _RATES = "hatchery-by-origin", "stray-rates"
_STANDING = {True: "Local", False: "Stray", None: "Not stated"}


def strays(season: Season, found: Contribution) -> Iterator[Block]:
    every = origins(season, found)
    if not any(origin.name for origin in every):
        return
    yield Text(_strays_in_words(found, every), cites=[_BY_HATCHERY])
    yield _by_hatchery(found, every)
    yield from _stray_rates(found, every)


def _strays_in_words(found: Contribution, every: list[Origin]) -> str:
    if all(origin.is_home is None for origin in every):
        most = max((o for o in every if o.name), key=lambda origin: len(origin.tags))
        return (
            "Strays were not counted, as it is not recorded which hatcheries' fish are at home "
            f"here. Of the {len(found.read):,} tags read, {len(most.tags):,} came from {most.name}."
        )
    unsettled = sum(len(origin.tags) for origin in every if origin.is_home is None)
    doubt = (
        f" The true share may be higher: {unsettled:,} of the tags are from no known hatchery, or "
        "from one whose home is not recorded."
    ) * bool(unsettled)
    if not (astray := [origin.tags for origin in every if origin.is_home is False]):
        return f"None of the {len(found.read):,} tags read was known to be a stray's.{doubt}"
    tags = pd.concat(astray)
    share = with_limits(found.share(tags), LEVEL)
    of_hatchery = divide(found.in_sample(tags), found.in_sample(found.read))[0]
    return (
        f"Strays from other streams' hatcheries made up {share['estimate']:.1%} of the spawners"
        f"{_limits(share['lower'], share['upper'])}, and {of_hatchery:.1%} of those of hatchery "
        f"origin.{doubt}"
    )


def _limits(lower: float | None, upper: float | None) -> str:
    return "" if lower is None else f" (90% interval {lower:.1%} to {upper:.1%})"


def _by_hatchery(found: Contribution, every: list[Origin]) -> Table:
    rows = [
        [
            origin.name or "Not known",
            _STANDING[origin.is_home],
            len(origin.tags),
            *_cells(found.share(origin.tags)),
            *_cells(found.in_run(origin.tags)),
        ]
        for origin in every
    ]
    headings = [text_column("Hatchery"), text_column("Here it is"), Heading("Tags")]
    return Table(
        "Hatchery fish by hatchery",
        [*headings, *with_interval("Share", "%1"), *with_interval("Fish")],
        rows,
        key=_BY_HATCHERY,
        caption=(
            "Local and stray hatchery fish among the in-river spawners, from coded-wire tags: each "
            "hatchery's share of all spawners and its number of fish, with 90% intervals"
        ),
    ).without_empty_columns()


def _stray_rates(found: Contribution, every: list[Origin]) -> Iterator[Block]:
    rows: list[list[Cell]] = []
    said = []
    for origin in every:
        here = found.in_run(origin.tags)
        if here is not None and (rate := origin.stray_rate(here)) is not None:
            others = [origin.others_at_home, origin.others_astray]
            rows.append([origin.name, here[0], *others, *_cells(rate), origin.source])
            said.append(f"{rate[0]:.1%} for {origin.name}")
    if not rows:
        yield Text(
            "These shares are not the hatcheries' own stray rates. Those need each hatchery's "
            "returns at home and in every other stream, which one survey cannot give.",
            "note",
        )
        return
    yield Text(
        "The stray rate, or the share of a hatchery's returning fish that were found away from "
        f"its own stream, was {in_words(said)}.",
        cites=[_RATES],
    )
    headings = [text_column("Hatchery"), Heading("In this survey"), Heading("Others at home")]
    headings += [Heading("Others astray"), *with_interval("Stray rate", "%1")]
    yield Table(
        "Stray rates",
        [*headings, text_column("Source of the others")],
        rows,
        "The interval holds only this survey's error. Strays to streams that nobody sampled are "
        "missed, so a rate is likelier to be low than high.",
        key=_RATES,
        caption=(
            "Each hatchery's stray rate in this year's return: its fish found away from its own "
            "stream, as a share of all its fish found at hatcheries and on spawning grounds"
        ),
    )


def _cells(values: Array | None) -> list[Cell]:
    return [None] * 3 if values is None else list(with_limits(np.asarray(values), LEVEL).values())
