"""How long carcasses stayed to be found, and how far they drifted."""

from collections.abc import Iterator

import numpy as np

from estimates import inputs
from estimates.composition import persistence, shares
from estimates.composition.fish import Frame
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.subsets import Subset
from reports.document import Block, Cell, Heading, Table, Text, text_column, with_interval
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    SEXES,
    carcasses,
    ending_in_total,
    left_out,
    noting_exclusions,
    sentences,
    span,
)
from surveys.sheets.problems import InputError, counted
from surveys.unit_factors import KM_PER_MILE

_ALL = "All"


def survey_life(subject: Subject) -> Iterator[Block]:
    seen_again = subject.fish[subject.fish["last_period"].notna()]
    if not seen_again.empty:
        blocks = [*_recaptures(seen_again), *_life(subject), *_drift(subject, seen_again)]
        yield from noting_exclusions(subject, blocks)


def _by_sex(fish: Frame) -> dict[str, Frame]:
    parts = {name: fish[fish["sex"] == sex] for sex, name in (SEXES | {"": "Not sexed"}).items()}
    known = (fish["sex"] != "").any()
    return {name: part for name, part in parts.items() if known and not part.empty} | {_ALL: fish}


def _recaptures(seen_again: Frame) -> Iterator[Block]:
    """The Upper Sacramento's "survival time"."""
    fish, unit = persistence.times_to_recapture(seen_again)
    if fish.empty:
        return
    # Where every recapture is chopped, the last is the first.
    is_repeated = bool((fish["recaptures"] > 1).any() or (fish["to_last"] > fish["to_first"]).any())
    columns = {"to_first": f"{unit.title()} to {'first' if is_repeated else 'recapture'}"}
    if is_repeated:
        columns |= {"to_last": f"{unit.title()} to last", "recaptures": "Times found again"}
    rows: list[list[Cell]] = []
    for name, part in _by_sex(fish).items():
        rows.append([name, len(part)])
        for values in (part[column] for column in columns):
            rows[-1] += [values.mean(), span(values.min(), values.max())]
    first, last = (fish[column].mean() for column in ("to_first", "to_last"))
    to = f"the first recapture and {last:.1f} to the last" if is_repeated else "recapture"
    yield Text(
        f"For the {carcasses(len(fish))} recaptured by tag number, the mean time from tagging was "
        f"{first:.1f} {unit} to {to}, and the longest was "
        f"{counted(fish['to_last'].max(), unit.removesuffix('s'))}.",
        cites=["time-to-recapture"],
    )
    headings = [text_column("Sex"), Heading("Carcasses")]
    for what in columns.values():
        headings += [Heading(f"{what}: mean", "1"), Heading(f"{what}: range")]
    recaptured = seen_again[seen_again["recaptures"].notna()]
    yield Table(
        f"{unit.title()} to recapture",
        headings,
        rows,
        sentences(
            "A recapture is a sighting in a later period. Tallied colour tags are not included.",
            "No carcass was recaptured twice." * (not is_repeated),
            left_out(recaptured.drop(fish.index), "with an undated sighting"),
            "Time is in survey periods because the sightings have no dates." * (unit == "periods"),
        ),
        ending_in_total(rows),
        key="time-to-recapture",
        caption=f"{unit.title()} from tagging to {'first and last ' * is_repeated}recapture of "
        "individually tagged carcasses"
        + ", and the number of times that each was found again"
        * is_repeated,
    )


def _life(subject: Subject) -> Iterator[Block]:
    recipe = subject.seen.recipe
    try:
        dates = Subset(start_date=recipe.start_date, end_date=recipe.end_date)
        data = dates.apply(inputs.from_season(subject.seen.carcass_season))
    except (EstimateError, InputError):
        return
    assert isinstance(data, Carcasses)
    steps = np.diff(data.schedule.days) / data.schedule.intervals
    days = float(np.median(steps)) if len(steps) and not np.isnan(steps).any() else None
    lives = {
        name: _scaled(life, days or 1)
        for name, is_female in ((SEXES["F"], True), (SEXES["M"], False), (_ALL, None))
        if (life := persistence.survey_life(data, is_female)).value is not None
    }
    if not lives:
        return
    unit = "days" if days else "periods"
    yield Text(
        "Allowing for those that crews missed, a carcass stayed in the study area for "
        f"{_means_in_words(lives, unit, 1)}.",
        cites=["survey-life"],
    )
    yield Table(
        "Carcass survey life",
        [text_column("Sex"), Heading("Recaptures"), *with_interval(f"Survey life ({unit})", "1")],
        [[name, *life] for name, life in lives.items()],
        "Each row is from its own Cormack-Jolly-Seber model, with constant survival and capture.",
        key="survey-life",
        caption=f"Survey life, the mean time in {unit} that a carcass stayed to be found, with 90% "
        "confidence limits",
    )


def _drift(subject: Subject, fish: Frame) -> Iterator[Block]:
    far = subject.units.far
    drifts = {
        name: _scaled(moved, far.of(KM_PER_MILE))
        for name, part in _by_sex(fish).items()
        if (moved := persistence.drift(part)).size
    }
    if not drifts:
        return
    yield Text(
        "Between its first and last sighting, a carcass drifted downstream by "
        f"{_means_in_words(drifts, far.symbol, 2)}.",
        cites=["carcass-drift"],
    )
    unplaced = fish[fish["river_mile"].isna() | fish["last_mile"].isna()]
    headings = [text_column("Sex"), Heading("Carcasses")]
    yield Table(
        "Carcass drift",
        [*headings, *with_interval(f"Mean drift ({far.symbol})", "2")],
        [[name, *moved] for name, moved in drifts.items()],
        left_out(unplaced, "without a river mile at both sightings"),
        key="carcass-drift",
        caption=f"Mean distance ({far.symbol}) that tagged carcasses drifted downstream between "
        "their first and last sighting, with 90% confidence limits",
    )


def _scaled(figure: shares.Figure, scale: float) -> shares.Figure:
    return shares.Figure(figure.size, *(None if v is None else v * scale for v in figure[1:]))


def _means_in_words(figures: dict[str, shares.Figure], unit: str, places: int) -> str:
    """Such as "a mean of 12.0 days: 13.1 for females and 10.4 for males"."""
    means = {name: f"{figure.value:,.{places}f}" for name, figure in figures.items()}
    sexes = " and ".join(f"{means[n]} {unit} for {n.lower()}" for n in SEXES.values() if n in means)
    if _ALL not in means:
        return f"a mean of {sexes}"
    has_both = all(name in means for name in SEXES.values())
    return f"a mean of {means[_ALL]} {unit}" + f": {sexes}" * has_both
