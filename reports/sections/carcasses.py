"""When and where carcasses were found."""

from collections.abc import Iterator

import numpy as np

from estimates.composition.fish import Frame, totals
from estimates.composition.shares import quantile_with_limits, share
from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    day,
    in_words,
    text_column,
    with_interval,
)
from reports.sections.carcass_life import survey_life as survey_life
from reports.sections.subject import Subject
from reports.sections.survey import surveys_by_period
from reports.sections.tabulating import (
    CONDITIONS,
    PERIOD,
    TOTAL,
    carcasses,
    ending_in_total,
    handled,
    highest,
    is_subsampled,
    left_out,
    noting_exclusions,
    part_of,
    percent,
    periods_of,
    reach_name,
    sentences,
)
from reports.sections.tabulating import SEXES as SEXES
from reports.sections.tabulating import weighting_note as weighting_note
from surveys.models import Action, Encounter, Tally
from surveys.rivers.reaches import of_carcass_records
from surveys.seasons import reaches_of
from surveys.sheets.problems import counted
from surveys.unit_factors import KM_PER_MILE

_MOST_REACHES_NAMED = 5


def distribution(subject: Subject) -> Iterator[Block]:
    if not subject.fish.empty:
        yield from noting_exclusions(subject, _distribution(subject))


def _distribution(subject: Subject) -> Iterator[Block]:
    columns = ["period", "date", "reach", "river_mile", "action", "condition", "count", "rate"]
    fish = subject.fish[[*columns, "fish"]]
    by_period = totals(fish, "period", of="fish")
    subject.profiles["carcasses-by-period"] = {str(n): float(v) for n, v in by_period.items()}
    yield from _by_period(fish)
    yield from _timing(fish)
    yield from _tagged_and_chopped(subject, fish)
    if (fish["reach"] != "").any():
        yield from _by_reach(subject, fish)
    yield from _by_mile(subject, fish[fish["river_mile"].notna()])


def reach_codes(subject: Subject, fish: Frame) -> list[str]:
    """The season's reaches in order, any others with carcasses, and last a blank if some have none."""
    found = set(fish["reach"])
    if found == {""}:
        return [""]
    return [*dict.fromkeys([*subject.reach_lengths, *sorted(found - {""})]), *(found & {""})]


def _by_period(fish: Frame) -> Iterator[Block]:
    """Snider's figure 3."""
    periods, every = periods_of(fish), totals(fish, "period", of="fish")
    if len(periods) < 2:
        return
    expanded = ", allowing for subsampling" * is_subsampled(fish)
    yield Text(
        f"Carcass recovery peaked in {highest({n: every[n] for n in periods})}, at "
        f"{carcasses(max(every.values()), 'new')}{expanded}, which is "
        f"{percent(max(every.values()) / sum(every.values()))} of the season's total.",
        cites=["carcasses-by-period"],
    )
    found, recorded = totals(fish, "period", "condition", of="fish"), set(fish["condition"])
    names = {"": "Carcasses"} if recorded == {""} else CONDITIONS
    yield Figure(
        "Carcasses by period",
        "Survey period",
        "New carcasses",
        periods,
        [Series(names[c], [found[n, c] for n in periods]) for c in names if c in recorded],
        has_table=not expanded,
        key="carcasses-by-period",
        caption="Carcasses found for the first time in each survey period"
        + ", by condition" * (len(recorded) > 1)
        + expanded,
    )


def _timing(fish: Frame) -> Iterator[Block]:
    """Fresh carcasses date the deaths best."""
    is_fresh = fish["condition"] == "fresh"
    dead, what = (fish[is_fresh], "fresh carcasses") if is_fresh.any() else (fish, "carcasses")
    is_dated = dead["date"].notna().all()
    values, name = (dead["date"], day) if is_dated else (dead["period"], "period {}".format)
    rows = [
        [f"{part:.0%}", *map(name, quantile_with_limits(dead, values, part))]
        for part in (0.1, 0.5, 0.9)
    ]
    early, middle, late = (row[1] for row in rows)
    words = f"Crews had found 10% of the {what} by {early}, half by {middle} and 90% by {late}."
    if early == late:
        words = f"Crews had found at least 90% of the {what} by {late}."
    yield Text(words, cites=["carcass-timing"])
    why_periods = "" if is_dated else "Periods are given because not every record has a date."
    yield Table(
        "Timing",
        [text_column(f"Share of {what}"), *with_interval("Found by", "text")],
        rows,
        sentences(why_periods, weighting_note(dead)),
        key="carcass-timing",
        caption=f"When 10%, 50% and 90% of the {what} had been found, with 90% confidence limits",
    )


def _tagged_and_chopped(subject: Subject, fish: Frame) -> Iterator[Block]:
    """Snider's table 3."""
    fish = fish.assign(is_chopped=fish["action"] == Action.CHOPPED)
    codes, by_period = reach_codes(subject, fish), surveys_by_period(subject)
    found = totals(fish, "period", "reach", "is_chopped")
    rows: list[list[Cell]] = []
    for number, surveys in by_period.items():
        surveyed = {"", *(survey.reach.code for survey in surveys if survey.reach)}
        row: list[float | None] = []
        for code in codes:
            pair = [found[number, code, is_chopped] for is_chopped in (False, True)]
            row += pair if any(pair) or code in surveyed else [None, None]
        rows.append([number, *row, sum(filter(None, row))])
    has_gaps = any(None in row for row in rows)
    rows.append([TOTAL, *(sum(filter(None, c)) for c in list(zip(*rows, strict=True))[1:])])
    names = [""] if codes == [""] else [f"{reach_name(code)}: " for code in codes]
    headings = [Heading(n + a if n else a.title()) for n in names for a in ("tagged", "chopped")]
    chopped, every = handled(fish[fish["is_chopped"]]), handled(fish)
    said = (
        f"Of the {carcasses(every)} examined, {every - chopped:,} ({percent(1 - chopped / every)}) "
        f"were tagged and released, and {chopped:,} were chopped untagged."
    )
    untagged = "Every carcass that was examined was chopped, and none was tagged."
    yield Text(untagged if chopped == every else said, cites=["tagged-and-chopped"])
    yield Table(
        "Carcasses tagged and chopped",
        [PERIOD, *headings, Heading("All")],
        rows,
        sentences(
            "Each carcass counts where it was first found: recaptures are not included.",
            "A dash marks a reach with no survey recorded." * has_gaps,
            "Numbers are not expanded for subsampling." * is_subsampled(fish),
            _positions_note(subject),
        ),
        ending_in_total(rows),
        key="tagged-and-chopped",
        caption="Numbers of carcasses tagged, and of untagged carcasses chopped, by survey period"
        + " and reach" * (codes != [""]),
    )


def _positions_note(subject: Subject) -> str:
    season = subject.seen.carcass_season
    found = sum(len(of_carcass_records(season, model)) for model in (Encounter, Tally))
    return f"The reach of {counted(found, 'record')} was worked out from the position." * (
        found > 0
    )


def _by_reach(subject: Subject, every: Frame) -> Iterator[Block]:
    fish = every[every["reach"] != ""]
    codes, found = reach_codes(subject, fish), totals(fish, "reach", of="fish")
    per_km = {c: found[c] / km for c in codes if (km := subject.reach_lengths.get(c))}
    subject.profiles["density-by-reach"] = dict(per_km)
    if len(codes) < 2 and not per_km:
        return
    figures = list(_shares_by_period(fish, codes))
    yield Text(
        _reaches_in_words(subject, {code: found[code] for code in codes}, per_km),
        cites=["carcasses-by-reach", *(figure.key for figure in figures)],
    )
    density, total = subject.units.density, sum(found.values())
    headings = [text_column("Reach"), Heading("Carcasses"), *with_interval("Share", "%1")]
    rows: list[list[Cell]] = [[c, found[c], *share(fish, fish["reach"] == c)[1:]] for c in codes]
    rows.append([TOTAL, total, 1, "", ""])
    for name, part in by_freshness(fish).items():
        headings += [Heading(name), Heading("%", "%1")]
        here, whole = totals(part, "reach", of="fish"), part["fish"].sum()
        for row, number in zip(rows, [*(here[code] for code in codes), whole], strict=True):
            row += [number, part_of(number, whole)]
    overall = total / sum(filter(None, map(subject.reach_lengths.get, codes))) if per_km else None
    densities = [*map(per_km.get, codes), overall if len(per_km) == len(codes) else None]
    yield Table(
        "Carcasses by reach",
        [*headings, Heading(f"Carcasses {density.symbol}", "1")],
        [[*row, density.of(value)] for row, value in zip(rows, densities, strict=True)],
        sentences(left_out(every[every["reach"] == ""], "with no reach"), weighting_note(fish)),
        ending_in_total(rows),
        key="carcasses-by-reach",
        caption="Distribution of carcasses among reaches, with 90% confidence limits on each share",
    ).without_empty_columns()
    yield from figures


def by_freshness(fish: Frame) -> dict[str, Frame]:
    """The parts that have any carcasses, or none where condition does not divide them."""
    is_fresh, is_unknown = fish["condition"] == "fresh", fish["condition"] == ""
    parts = {
        "Fresh": is_fresh,
        "Not fresh": ~is_fresh & ~is_unknown,
        "Condition unknown": is_unknown,
    }
    found = {name: fish[chosen] for name, chosen in parts.items() if chosen.any()}
    return found if len(found) > 1 else {}


def _reaches_in_words(subject: Subject, found: dict[str, float], per_km: dict[str, float]) -> str:
    total, ranked = sum(found.values()), sorted(found, key=found.__getitem__, reverse=True)
    shares = [
        f"{percent(found[code] / total)} in {_in_a_sentence(code)}"
        for code in ranked[:_MOST_REACHES_NAMED]
        if found[code]
    ]
    words = f"Crews found {in_words(shares).replace(' in ', ' of the carcasses in ', 1)}."
    if len(per_km) > 1:
        densest, density = max(per_km, key=per_km.__getitem__), subject.units.density
        words += (
            f" Carcasses were densest in {_in_a_sentence(densest)}, at "
            f"{density.of(per_km[densest]):,.1f} {density.symbol}."
        )
    return words


def _in_a_sentence(code: str) -> str:
    return code if "reach" in code.lower() else f"reach {code}"


def _shares_by_period(fish: Frame, codes: list[str]) -> Iterator[Figure]:
    """Snider's figure 4."""
    periods = periods_of(fish)
    if len(periods) < 2 or fish["reach"].nunique() < 2:
        return
    found, every = totals(fish, "period", "reach"), totals(fish, "period")
    yield Figure(
        "Share of carcasses in each reach, by period",
        "Survey period",
        "Share of carcasses (%)",
        periods,
        [Series(reach_name(c), [found[n, c] / every[n] for n in periods]) for c in codes],
        y_kind="%0",
        has_table=False,
        key="reach-shares-by-period",
        caption="Distribution (%) among reaches of the carcasses first found in each survey period",
    )


def _by_mile(subject: Subject, fish: Frame) -> Iterator[Block]:
    """Along the river's own markers, which are kilometres where all its reaches are set in them."""
    is_km = {reach.unit for reach in reaches_of(subject.seen.carcass_season)} == {"km"}
    name, scale = ("river kilometre", KM_PER_MILE) if is_km else ("river mile", 1)
    fish = fish.assign(marker=np.floor((fish["river_mile"] * scale).round(3)))
    markers, every = sorted(set(fish["marker"])), totals(fish, "marker", of="fish")
    if len(markers) < 2:
        return
    peak = max(markers, key=every.__getitem__)
    yield Text(
        f"Of the {carcasses(handled(fish))} with a {name}, the largest share, "
        f"{percent(every[peak] / sum(every.values()))}, lay between {name}s {peak:g} and {peak + 1:g}.",
        cites=["carcasses-by-mile"],
    )
    parts = {
        label: totals(part, "marker", of="fish")
        for label, part in (by_freshness(fish) or {"Carcasses": fish}).items()
    }
    yield Figure(
        f"Carcasses by {name}",
        name.capitalize(),
        "Carcasses",
        markers,
        [Series(label, [found[marker] for marker in markers]) for label, found in parts.items()],
        has_table=False,
        key="carcasses-by-mile",
        caption=f"Carcasses by the {name} in which they were first found"
        + ", allowing for subsampling" * is_subsampled(fish),
    )
