"""Fork lengths: by period, by sex and size, and their frequencies."""

from collections.abc import Iterator
from typing import NamedTuple

from estimates.composition import shares
from estimates.composition.fish import Cutoffs, Frame, cutoffs_of, fresh
from estimates.composition.lengths import BIN_MM, bin_edges, frequencies
from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    in_words,
    shown,
    text_column,
)
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    PERIOD,
    SEXES,
    carcasses,
    ending_in_total,
    is_subsampled,
    left_out,
    length_kind,
    noting_exclusions,
    periods_of,
    sample_note,
    sentences,
    span,
    with_total,
)
from surveys.sheets.problems import counted
from surveys.units import Unit

_ALL = "All"
_COLUMNS = ["period", "sex", "age_class", "condition", "length", "count", "rate", "fish"]


class _Lengths(NamedTuple):
    """Of some measured fish, in the program's unit."""

    number: int
    mean: float
    shortest: float
    longest: float

    @property
    def range(self) -> str:
        """To the unit in which crews measure, which is seldom finer than a whole one."""
        are_whole = all(round(end, 1).is_integer() for end in (self.shortest, self.longest))
        return span(self.shortest, self.longest, "0" if are_whole else "1")


def _lengths_of(fish: Frame, unit: Unit) -> _Lengths:
    values, weights = fish["length"].to_numpy(), fish["fish"].to_numpy()
    figures = (values @ weights / weights.sum(), values.min(), values.max())
    return _Lengths(len(values), *(unit.of(float(figure)) for figure in figures))


def season_cutoffs(subject: Subject) -> Cutoffs:
    return cutoffs_of(subject.season) or cutoffs_of(subject.seen.carcass_season)


def grilse_rule(subject: Subject) -> str:
    origins, unit = {"": "", "yes": "ad-clipped ", "no": "unclipped "}, subject.units.length
    rules = [
        f"{origins[clip]}{SEXES[sex].lower()} under {unit.words(mm)}"
        for (sex, clip), mm in sorted(season_cutoffs(subject).items())
    ]
    return f"Grilse are {in_words(rules)} in fork length." if rules else ""


def lengths(subject: Subject) -> Iterator[Block]:
    fish = subject.fish.loc[subject.fish["length"].notna(), _COLUMNS]
    if fish.empty:
        return
    unit = subject.units.length
    by_sex = {name: fish[fish["sex"] == sex] for sex, name in reversed(SEXES.items())}
    by_sex = {name: each for name, each in by_sex.items() if not each.empty}
    groups = by_sex or {"All fish": fish}
    for name, each in groups.items():
        subject.facts[f"{name.lower()}_length"] = shares.mean(each, each["length"]).value
    by_period = [figure for item in groups.items() for figure in _period_figure(*item, unit)]
    cutoffs = season_cutoffs(subject)
    histograms = [_histogram(fish, *item, unit, cutoffs) for item in groups.items()]
    blocks = [
        Text(
            _in_words(fish, by_sex, unit),
            cites=["lengths-by-period", *(figure.key for figure in (*histograms, *by_period))],
        ),
        _by_period(subject, fish, by_sex),
        *histograms,
        *by_period,
        *_by_size(subject, fish),
    ]
    yield from noting_exclusions(subject, blocks)


def _mean_in_words(fish: Frame, unit: Unit) -> str:
    return f"{shown(_lengths_of(fish, unit).mean, length_kind(unit))} {unit.symbol}"


def _in_words(fish: Frame, by_sex: dict[str, Frame], unit: Unit) -> str:
    words = (
        f"The {carcasses(len(fish))} measured had a mean fork length of "
        f"{_mean_in_words(fish, unit)} (range {_lengths_of(fish, unit).range} {unit.symbol})."
    )
    if len(by_sex) < 2:
        return words
    means = [f"{_mean_in_words(each, unit)} for {name.lower()}" for name, each in by_sex.items()]
    words += f" The mean was {in_words(means)}"
    only_fresh = [fresh(each) for each in by_sex.values()]
    if len(fresh(fish)) < len(fish) and not any(each.empty for each in only_fresh):
        of_fresh = [_mean_in_words(each, unit) for each in only_fresh]
        if of_fresh != [_mean_in_words(each, unit) for each in by_sex.values()]:
            words += f", or {in_words(of_fresh)} among fresh carcasses alone"
    return f"{words}."


def _each_period(fish: Frame, unit: Unit) -> dict[int, _Lengths]:
    parts = fish[["period", "length", "fish"]].groupby("period")
    return {int(period): _lengths_of(part, unit) for period, part in parts}


def _unusual_note(subject: Subject, fish: Frame) -> str:
    """One slip of the pen can set a range, so a reader is told of any that may have."""
    season, unit = subject.seen.carcass_season, subject.units.length
    low, high = season.shortest_mm, season.longest_mm
    if not (number := int((~fish["length"].between(low, high)).sum())):
        return ""
    return (
        f"The figures include {counted(number, 'length')} outside the usual {unit.words(low)} to "
        f"{unit.words(high)}."
    )


def _by_period(subject: Subject, fish: Frame, by_sex: dict[str, Frame]) -> Table:
    """Snider's table 4."""
    unit = subject.units.length
    is_one_sex = any(len(each) == len(fish) for each in by_sex.values())
    periods, headings = periods_of(fish), [PERIOD]
    rows: list[list[Cell]] = [[name] for name in with_total(periods)]
    for name, each in (by_sex if is_one_sex else {_ALL: fish} | by_sex).items():
        mean = Heading(f"{name}: mean", length_kind(unit))
        headings += [Heading(f"{name}: number"), mean, Heading(f"{name}: range")]
        found = _each_period(each, unit)
        for row, own in zip(rows, [*map(found.get, periods), _lengths_of(each, unit)], strict=True):
            row += [own.number, own.mean, own.range] if own else [0, None, None]
    unsexed = len(fish) - sum(map(len, by_sex.values()))
    return Table(
        unit.label("Fork length by period (mm)"),
        headings,
        rows,
        sentences(
            f"“All” includes {carcasses(unsexed)} of unknown sex." * bool(unsexed and by_sex),
            "Fresh and decayed carcasses are both included." * (0 < len(fresh(fish)) < len(fish)),
            _unusual_note(subject, fish),
            sample_note(fish, "the season's means"),
        ),
        ending_in_total(rows),
        key="lengths-by-period",
        caption=f"Number of carcasses measured, and their mean and range of fork length "
        f"({unit.symbol}), by survey period{' and sex' * bool(by_sex)}",
    )


def _by_size(subject: Subject, fish: Frame) -> Iterator[Block]:
    """Snider's table 5."""
    unit, kind = subject.units.length, length_kind(subject.units.length)
    sized = fish[(fish["sex"] != "") & (fish["age_class"] != "")]
    groups = {
        f"{name.removesuffix('s')} {label}": part
        for sex, name in SEXES.items()
        for size, label in (("grilse", "grilse"), ("adult", "adults"))
        if not (part := sized[(sized["sex"] == sex) & (sized["age_class"] == size)]).empty
    }
    if not groups:
        return
    means = [f"{_mean_in_words(part, unit)} for {name.lower()}" for name, part in groups.items()]
    yield Text(
        sentences(grilse_rule(subject), f"Mean fork length was {in_words(means)}."),
        cites=["lengths-by-size"],
    )
    names = ("Number", "Mean", "90% interval of the mean", "Range", "Standard deviation")
    columns = [_size_column(part, unit) for part in groups.values()]
    yield Table(
        unit.label("Fork length of grilse and adults (mm)"),
        [text_column(unit.label("Fork length (mm)")), *(Heading(name, kind) for name in groups)],
        [list(row) for row in zip(names, *columns, strict=True)],
        sentences(
            left_out(fish.drop(sized.index), "of unknown sex or size class"),
            sample_note(sized, "the means and deviations"),
        ),
        key="lengths-by-size",
        caption=f"Number and fork length ({unit.symbol}) of the grilse and adults measured, by sex",
    )


def _size_column(fish: Frame, unit: Unit) -> list[Cell]:
    values, own = unit.of(fish["length"]), _lengths_of(fish, unit)
    _, mean, lower, upper = shares.mean(fish, values)
    interval = None if lower is None or upper is None else span(lower, upper, length_kind(unit))
    # The column has a mean's decimals, which a count must not take.
    return [f"{own.number:,}", mean, interval, own.range, shares.deviation(fish, values)]


def _slug(name: str) -> str:
    return name.lower().replace(" ", "-")


def _histogram(every: Frame, name: str, fish: Frame, unit: Unit, cutoffs: Cutoffs) -> Figure:
    """Snider's figures 5 and 6. Both sexes are on the classes of `every` fish."""
    edges, cutoff = bin_edges(every), cutoffs.get((name[0], ""))
    return Figure(
        f"Length frequency: {name.lower()}",
        f"Fork length ({unit.symbol}, middle of {unit.words(BIN_MM)} classes)",
        "Carcasses",
        [unit.shown(edge + BIN_MM / 2) for edge in edges[:-1]],
        [Series(name, list(frequencies(fish, edges)))],
        marks=[(unit.shown(cutoff), f"Cut-off, {unit.words(cutoff)}")] if cutoff else [],
        has_table=False,
        key=f"length-frequency-{_slug(name)}",
        caption=f"Distribution of fork length ({unit.symbol}) among {name.lower()} measured "
        f"(n = {len(fish):,}){', allowing for subsampling' * is_subsampled(fish)}"
        + ". The dotted line divides grilse from adults"
        * bool(cutoff),
    )


def _period_figure(name: str, fish: Frame, unit: Unit) -> Iterator[Figure]:
    """Snider's figures 7 and 8."""
    found = _each_period(fish, unit)
    if len(found) < 2:
        return
    _, means, shortest, longest = map(list, zip(*found.values(), strict=True))
    yield Figure(
        f"Fork length by period: {name.lower()}",
        "Survey period",
        unit.label("Fork length (mm)"),
        list(found),
        [Series(name, means, "points", shortest, longest)],
        from_zero=False,
        key=f"length-by-period-{_slug(name)}",
        caption=f"Mean (points) and range (bars) of fork length ({unit.symbol}) among "
        f"{name.lower()} measured in each survey period",
    )
