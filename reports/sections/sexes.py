"""The shares of each sex, and of grilse and adults, for the season and by period."""

from collections import defaultdict
from collections.abc import Iterator

from estimates.composition.fish import Frame, fresh, totals
from estimates.composition.shares import share
from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    in_words,
    text_column,
    with_interval,
)
from reports.sections.sizes import grilse_rule
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    PERIOD,
    SEXES,
    carcasses,
    ending_in_total,
    handled,
    highest,
    is_subsampled,
    left_out,
    numbers_and_shares,
    percent,
    percent_with_limits,
    periods_of,
    sample_note,
    sentences,
    with_total,
)

_SIZES = {"adult": "Adults", "grilse": "Grilse"}
_MALES_FIRST = dict(reversed(SEXES.items()))
_COLUMNS = ["period", "sex", "age_class", "condition", "ad_clip", "length", "count", "rate", "fish"]


def composition_blocks(subject: Subject) -> Iterator[Block]:
    fish = subject.fish[_COLUMNS]
    yield from _season(subject, fish)
    yield from _ages_by_period(subject, fish)
    yield from _sexes_by_period(fish)


def _season(subject: Subject, fish: Frame) -> Iterator[Block]:
    sexed, sized = fish[fish["sex"] != ""], fish[fish["age_class"] != ""]
    # As in the hatchery's share, a skeleton cannot show its adipose fin.
    examined = fish[(fish["ad_clip"] != "") & (fish["condition"] != "skeleton")]
    questions = {
        "Females, of all sexed carcasses": (sexed, "sex", "F"),
        "Females, of adults": (sexed[sexed["age_class"] == "adult"], "sex", "F"),
        "Females, of grilse": (sexed[sexed["age_class"] == "grilse"], "sex", "F"),
        "Grilse, of all sized carcasses": (sized, "age_class", "grilse"),
        "Grilse, of females": (sized[sized["sex"] == "F"], "age_class", "grilse"),
        "Grilse, of males": (sized[sized["sex"] == "M"], "age_class", "grilse"),
        "Ad-clipped, of those examined": (examined, "ad_clip", "yes"),
    }
    rows = [
        [name, handled(part[chosen]), *share(part, chosen)]
        for name, (part, column, value) in questions.items()
        if not (chosen := part[column] == value).empty
    ]
    if not rows:
        return
    females, grilse = (
        share(sexed, sexed["sex"] == "F"),
        share(sized, sized["age_class"] == "grilse"),
    )
    subject.facts |= {"females": females.value, "grilse": grilse.value}
    findings = [
        f"{name} made up {percent_with_limits(figure)} of the {carcasses(figure.size)} {which}."
        for name, figure, which in (
            ("Females", females, "that were sexed"),
            ("Grilse", grilse, "of known size class"),
            (
                "Ad-clipped fish",
                share(examined, examined["ad_clip"] == "yes"),
                "examined for a clip",
            ),
        )
        if figure.size
    ]
    yield Text(sentences(*findings), cites=["composition"])
    yield from _other_samples(subject, sexed)
    headings = [text_column("Group"), Heading("Carcasses"), Heading("Out of")]
    yield Table(
        "Sex, size and ad-clips",
        [*headings, *with_interval("Share", "%1")],
        rows,
        sentences(
            "Each share is of the carcasses in which the trait was recorded.",
            sample_note(fish, "the shares"),
        ),
        key="composition",
        caption=f"{_shares_of(sexed, sized, examined)} among the carcasses, with 90% confidence limits",
    )


def _shares_of(sexed: Frame, sized: Frame, examined: Frame) -> str:
    known = {"females": sexed, "grilse": sized, "fish with an adipose fin clip (ad-clip)": examined}
    groups = [name for name, fish in known.items() if not fish.empty]
    return f"Share{'s' * (len(groups) > 1)} of {in_words(groups)}"


def _other_samples(subject: Subject, sexed: Frame) -> Iterator[Block]:
    """Decayed carcasses, and males that leave before they die, can bias the share of females."""
    words = []
    if 0 < len(only_fresh := fresh(sexed)) < len(sexed):
        part = share(only_fresh, only_fresh["sex"] == "F").value or 0
        words.append(f"Among fresh carcasses alone, {part:.1%} were females.")
    returned = [r for r in subject.seen.rows("counts") if r["kind"] == "hatchery" and r["sex"]]
    if total := sum(row["count"] for row in returned):
        part = sum(row["count"] for row in returned if row["sex"] == "F") / total
        subject.facts["hatchery_females"] = part
        words.append(f"At the hatchery, {part:.1%} of {total:,} sexed fish were females.")
    if sexed["sex"].nunique() > 1:
        words.append("Carcasses understate males if males leave the study area before they die.")
    if words:
        yield Text(sentences(*words))


def _ages_by_period(subject: Subject, every: Frame) -> Iterator[Block]:
    """Snider's table 6 and figure 9."""
    fish = every[every["age_class"] != ""]
    periods, found = periods_of(fish), totals(fish, "period", "age_class", of="fish")
    if len(periods) < 2:
        return
    peaks: dict[str, list[str]] = defaultdict(list)
    for size, name in _SIZES.items():
        if any((by_period := {n: found[n, size] for n in periods}).values()):
            peaks[highest(by_period)].append(name.lower())
    words = in_words(f"{in_words(names)} in {when}" for when, names in peaks.items())
    yield Text(
        f"{words.replace(' in ', ' were most numerous in ', 1).capitalize()}.",
        cites=["ages-by-period", "ages-by-period-figure"],
    )
    rows = [[name, *cells] for name, cells in numbers_and_shares(fish, "age_class", _SIZES).items()]
    judged = handled(fish[fish["length"].isna()])
    yield Table(
        "Adults and grilse by period",
        [PERIOD, *(h for name in _SIZES.values() for h in (Heading(name), Heading("%", "%0")))],
        rows,
        sentences(
            grilse_rule(subject),
            f"Crews judged the size of {carcasses(judged)} without measuring." * (judged > 0),
            left_out(every[every["age_class"] == ""], "of unknown size class"),
            sample_note(fish),
        ),
        ending_in_total(rows),
        key="ages-by-period",
        caption="Age composition (adults and grilse) of carcasses, by survey period",
    )
    yield _figure(fish, "age_class", _SIZES, "ages-by-period-figure", "adult and grilse carcasses")


def _sexes_by_period(every: Frame) -> Iterator[Block]:
    """Snider's table 7, and figures 10 and 11."""
    fish = every[every["sex"] != ""]
    periods = periods_of(fish)
    if len(periods) < 2:
        return
    sizes = {"adult": "adult", "grilse": "grilse", "": "unsized"}
    parts = {n: f for size, n in sizes.items() if not (f := fish[fish["age_class"] == size]).empty}
    parts = {"": fish} if list(parts) == ["unsized"] else parts
    headings = [PERIOD]
    rows: list[list[Cell]] = [[name] for name in with_total(periods)]
    for size, part in parts.items():
        for name in _MALES_FIRST.values():
            headings += [Heading(f"{size} {name}".strip().capitalize()), Heading("%", "%0")]
        found = numbers_and_shares(part, "sex", _MALES_FIRST)
        for row, period in zip(rows, with_total(periods), strict=True):
            row += found.get(period, [0, None, 0, None])
    drawn = {size: part for size, part in parts.items() if size != "unsized"}
    figures = [
        _figure(
            part,
            "sex",
            _MALES_FIRST,
            f"sex-of-{size or 'all'}",
            f"male and female {sentences(size, 'carcasses')}",
        )
        for size, part in drawn.items()
        if part["period"].nunique() > 1
    ]
    yield Text(
        sentences(*(_ratio_in_words(size, part) for size, part in drawn.items())),
        cites=["sexes-by-period", *(figure.key for figure in figures)],
    )
    yield Table(
        "Sex by period",
        headings,
        rows,
        sentences(
            "Percentages are within each size class." * (len(parts) > 1),
            left_out(every[every["sex"] == ""], "of unknown sex"),
            sample_note(fish),
        ),
        ending_in_total(rows),
        key="sexes-by-period",
        caption=f"Sex composition of {sentences(in_words(drawn), 'carcasses')}, by survey period",
    )
    yield from figures


def _ratio_in_words(size: str, fish: Frame) -> str:
    found, among = totals(fish, "sex", of="fish"), _SIZES.get(size, "Sexed carcasses")
    fewer, more = sorted(SEXES, key=found.__getitem__)
    commoner, rarer = SEXES[more].lower(), SEXES[fewer].lower()
    if not found[fewer]:
        return f"{among} were all {commoner}."
    if (ratio := found[more] / found[fewer]) < 1.05:
        return f"{among} were about evenly divided between the sexes."
    return (
        f"Among {among.lower()}, {commoner} ({percent(ratio / (1 + ratio))}) outnumbered {rarer} "
        f"by {ratio:.1f} to 1."
    )


def _figure(fish: Frame, column: str, names: dict[str, str], key: str, what: str) -> Figure:
    periods, found = periods_of(fish), totals(fish, "period", column, of="fish")
    return Figure(
        f"{what.capitalize()} by period",
        "Survey period",
        "Carcasses",
        periods,
        [Series(name, [found[n, value] for n in periods]) for value, name in names.items()],
        has_table=not is_subsampled(fish),
        key=key,
        caption=f"Numbers of {what} in each survey period"
        + ", allowing for subsampling" * is_subsampled(fish),
    )
