"""Save one day's redd counts at once, as the reach grid does."""

from collections.abc import Mapping
from dataclasses import replace

from surveys.changes.journal import Journal
from surveys.changes.writing import conflict, writing
from surveys.ledgers import saving
from surveys.ledgers.base import Line, Values
from surveys.ledgers.checking import check_date
from surveys.ledgers.kinds import LEDGERS
from surveys.models import ReddFlight, Season, User
from surveys.sheets.problems import refusal


def state_of(flight: ReddFlight | None) -> str:
    """Changes whenever any of the flight's counts does."""
    versions = flight.counts.order_by("pk").values_list("pk", "version") if flight else []
    return " ".join(f"{pk}.{version}" for pk, version in versions)


def save_flight(
    season: Season,
    flight: ReddFlight | None,
    seen: str,
    details: Values,
    counts: Mapping[str, int],
    user: User | None,
) -> None:
    """`counts` are by reach code. A stored count that is not among them is removed."""
    ledger = LEDGERS["redd-counts"]
    check_date(season, details["date"])
    if not counts and not flight:
        raise refusal("missing-value", "Give a count for each reach that was surveyed, even if 0.")
    with writing(season):
        if state_of(flight) != seen:
            raise conflict("stale-edit", "Someone changed these counts meanwhile. Open them again.")
        day = {name: details[name] for name in ("date", "method", "observer")}
        if season.reddflight_set.filter(**day).exclude(pk=flight.pk if flight else 0).exists():
            raise conflict("already-stored", "This day has such a survey already. Edit that one.")
        rows = ledger.rows(season).filter(flight=flight.pk if flight else 0)
        stored = {line.values["reach"]: line for line in ledger.lines(rows)}
        plan = saving.empty_plan(ledger, season)
        for code, count in counts.items():
            old = stored.pop(code, None)
            values = (old.values if old else ledger.blanks) | details
            values |= {"reach": code, "new_redds": count}
            if old is None:
                plan.added.extend(plan.placement.place([Line(values)]))
            elif values != old.values:
                plan.changed.append((old, replace(old, values=values)))
        plan.removed.extend(stored.values())
        saving.commit(plan, Journal(user))
