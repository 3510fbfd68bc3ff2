"""What the tables of carcasses share: their headings, cells and notes."""

from collections.abc import Iterable, Iterator, Sized
from datetime import date

from estimates.composition import shares
from estimates.composition.fish import Frame, totals
from reports.document import Block, Cell, Heading, Table, in_words, shown
from reports.sections.subject import Subject
from surveys.models import Encounter, Tally
from surveys.sheets.problems import runs_of
from surveys.units import Unit

SEXES = {"F": "Females", "M": "Males"}
CONDITIONS = {"fresh": "Fresh", "decayed": "Decayed", "skeleton": "Skeletons", "": "Not recorded"}
PERIOD, TOTAL = Heading("Survey period", "id"), "Total"


def is_subsampled(fish: Frame) -> bool:
    return bool((fish["rate"] > 1).any())


def weighting_note(fish: Frame) -> str:
    return "A carcass from a period sampled 1 in k counts as k." if is_subsampled(fish) else ""


def sample_note(fish: Frame, weighted: str = "the season's percentages") -> str:
    """For a table whose numbers are of carcasses really handled."""
    if not is_subsampled(fish):
        return ""
    return (
        f"Numbers are of carcasses handled. In {weighted}, one from a period sampled 1 in k counts "
        "as k."
    )


def left_out(fish: Frame, why: str) -> str:
    """A note on these carcasses, if there are any."""
    number = handled(fish)
    return f"{carcasses(number)} {why} {'is' if number == 1 else 'are'} left out." if number else ""


def sentences(*each: str) -> str:
    return " ".join(filter(None, each))


def noting_exclusions(subject: Subject, blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks, with each table saying that excluded records are not in it."""
    season = subject.seen.carcass_season
    has_any = any(
        model.objects.filter(season=season, excluded=True).exists() for model in (Encounter, Tally)
    )
    for block in blocks:
        if has_any and isinstance(block, Table):
            block.note = sentences(block.note, "Excluded records are not counted.")
        yield block


def handled(fish: Frame) -> int:
    return int(fish["count"].sum())


def carcasses(number: float, kind: str = "") -> str:
    return sentences(f"{number:,.0f}", kind, "carcass" if round(number) == 1 else "carcasses")


def percent(part: float) -> str:
    """Whole, unless that would round a few fish to none or all."""
    return f"{part:.1%}" if 0 < min(part, 1 - part) < 0.01 else f"{part:.0%}"


def percent_with_limits(figure: shares.Figure) -> str:
    return (
        f"{figure.value:.1%} ({shares.LEVEL:.0%} interval {figure.lower:.1%} to {figure.upper:.1%})"
    )


def part_of(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def numbers_and_shares(
    fish: Frame, column: str, values: Iterable[str]
) -> dict[int | str, list[Cell]]:
    """For each period and then the total: the number with each value, and its share of them."""
    values = list(values)
    fish = fish[fish[column].isin(values)]
    counts = totals(fish, "period", column)
    rows: dict[int | str, list[Cell]] = {}
    for period in periods_of(fish):
        numbers = [counts[period, value] for value in values]
        rows[period] = [cell for n in numbers for cell in (n, part_of(n, sum(numbers)))]
    whole, weighted = totals(fish, column), totals(fish, column, of="fish")
    every = sum(weighted.values())
    rows[TOTAL] = [cell for v in values for cell in (whole[v], part_of(weighted[v], every))]
    return rows


def periods_of(fish: Frame) -> list[int]:
    return sorted(map(int, fish["period"].unique()))


def with_total(names: Iterable[int | str]) -> list[int | str]:
    return [*names, TOTAL]


def periods_in_words(numbers: Iterable[int]) -> str:
    """Such as "period 4", or "periods 2 and 5–7"."""
    spans = runs_of(numbers)
    names = [str(first) if first == last else f"{first}–{last}" for first, last in spans]
    return f"period{'' if spans[0][0] == spans[-1][1] else 's'} {in_words(names)}"


def highest(by_period: dict[int, float]) -> str:
    """The period with the largest value, or all that share it."""
    most = max(by_period.values())
    return periods_in_words(period for period, value in by_period.items() if value == most)


def span(low: float, high: float, kind: str = "0") -> str:
    return "–".join(dict.fromkeys((shown(low, kind), shown(high, kind))))


def days_in_words(first: date, last: date) -> str:
    """Such as "6–9 Oct", or "29 Sep–2 Oct"."""
    if first == last:
        return f"{last.day} {last:%b}"
    month = "" if (first.year, first.month) == (last.year, last.month) else f" {first:%b}"
    return f"{first.day}{month}–{last.day} {last:%b}"


def length_kind(unit: Unit) -> str:
    """Means are to the millimetre in either unit."""
    return "0" if unit.is_stored else "1"


def reach_name(code: str) -> str:
    """A bare number would be taken for a count or a period."""
    return f"Reach {code}" if code.isdigit() else code or "No reach"


def ending_in_total(rows: Sized) -> list[int]:
    return [len(rows) - 1]
