"""Put entries in a season's periods and reaches, making those that are missing if allowed."""

from collections.abc import Iterable
from datetime import date, timedelta
from statistics import median_low

from surveys.changes.journal import Journal
from surveys.models import Reach, ReachUse, Season, SeasonReach, SurveyPeriod
from surveys.seasons import check_period_order, reaches_of
from surveys.sheets.entries import TAGGED, Entry, Place
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.values import tag_key

_GRACE = timedelta(days=7)  # a survey may slip this far outside the periods and only be questioned
_LONGEST_REACH = timedelta(days=200)  # from the middle of a season, when its periods are being made
_WEEK = timedelta(days=7)
_CREATE = "A biologist can add it under Set-up, or upload the sheet and have it created."


class Reaches:
    """A season's reaches for one use, found by code or name."""

    def __init__(self, season: Season, use: str = ReachUse.CARCASSES, create: bool = False) -> None:
        self.season, self.use, self.create = season, use, create
        self.known = {reach.code: reach for reach in reaches_of(season, use)}
        self.new: list[Reach] = []

    def find(self, text: str) -> Reach:
        key = tag_key(text)
        for field in ("code", "name"):
            for reach in self.known.values():
                if tag_key(getattr(reach, field)) == key:
                    return reach
        if not self.create:
            known = f" It has: {some(self.known)}." if self.known else ""
            raise refusal(
                "unknown-reach",
                f"The season has no reach “{text}”.{known} {_CREATE}",
                column="reach",
            )
        if len(self.known) >= 200:
            raise refusal(
                "unknown-reach",
                "That makes over 200 reaches. Is this the right column?",
                column="reach",
            )
        stream = self.season.stream
        reach = stream.reaches.filter(code__iexact=text).last() or Reach(stream=stream, code=text)
        self.known[reach.code] = reach
        self.new.append(reach)
        return reach

    def save(self, journal: Journal) -> None:
        for reach in self.new:
            if reach.pk is None:
                journal.save(reach)
            journal.save(SeasonReach(season=self.season, reach=reach, use=self.use))


class Placement:
    def __init__(self, season: Season, create: bool = False) -> None:
        self.season = season
        self.create = create
        self.periods = {period.number: period for period in season.periods.all()}
        self.reaches = Reaches(season, create=create)
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self._changed: dict[int, SurveyPeriod] = {}

    @property
    def new_periods(self) -> list[int]:
        return sorted(number for number, period in self._changed.items() if period.pk is None)

    def place(self, entries: list[Entry]) -> list[Entry]:
        """The entries that fit, each with its period's number and its reach's own code."""
        if self.create:
            self._make_periods(entries)
        outcomes: dict[Place, tuple[Place, str] | InputError] = {}
        placed = []
        for entry in entries:
            try:
                if entry.place not in outcomes:
                    outcomes[entry.place] = self._resolve(entry.place)
                outcome = outcomes[entry.place]
                if isinstance(outcome, InputError):
                    raise InputError(*outcome.problems)
            except InputError as error:
                outcomes[entry.place] = error
                self._note(error, entry)
                continue
            entry.place, doubt = outcome
            if doubt:
                self.warnings.append(Problem("date-outside-period", doubt, entry.row, "date"))
            placed.append(entry)
        self._check_sampling(placed)
        return self._match_colours(placed)

    def save(self, journal: Journal) -> None:
        self.reaches.save(journal)
        for number in sorted(self._changed):
            journal.save(self._changed[number])

    def _note(self, error: InputError, entry: Entry) -> None:
        self.errors += [Problem(p.code, p.message, entry.row, p.column) for p in error.problems]

    def _spans(self) -> list[tuple[int, date, date]]:
        return [
            (n, p.start_date, p.end_date)
            for n, p in sorted(self.periods.items())
            if p.start_date and p.end_date
        ]

    def _resolve(self, place: Place) -> tuple[Place, str]:
        number, day, doubt = place.period, place.date, ""
        spans = self._spans()
        if day and not self._in_season(day, number, spans):
            dates = f" ({spans[0][1]} to {spans[-1][2]})" if spans else ""
            raise refusal(
                "date-outside-season", f"{day} is outside the season{dates}.", column="date"
            )
        if number is None:
            holding = [n for n, first, last in spans if day and first <= day <= last]
            if len(holding) != 1:
                cause = (
                    "falls in two periods. Give the period's number."
                    if holding
                    else f"is in no period. {_CREATE}"
                )
                raise refusal("unknown-period", f"{day} {cause}", column="date")
            number = holding[0]
        if number not in self.periods:
            raise refusal(
                "unknown-period", f"The season has no period {number}. {_CREATE}", column="period"
            )
        first, last = self.periods[number].start_date, self.periods[number].end_date
        if day and first and last and not first <= day <= last:
            doubt = f"{day} is outside period {number} ({first} to {last})."
        reach = self.reaches.find(place.reach).code if place.reach else ""
        return Place(number, day, reach, place.crew), doubt

    def _in_season(
        self, day: date, number: int | None, spans: list[tuple[int, date, date]]
    ) -> bool:
        if spans and (
            number is None or number not in self.periods or self.periods[number].start_date
        ):
            return spans[0][1] - _GRACE <= day <= spans[-1][2] + _GRACE
        return self._near_year(day)

    def _near_year(self, day: date) -> bool:
        """A late-fall run starts in the year before its own, and a fall run ends in the next."""
        year = self.season.year
        first = (
            date(year - 1, 9, 1) if self.season.run in ("late-fall", "winter") else date(year, 1, 1)
        )
        return first <= day <= date(year + 1, 6, 30)

    def _make_periods(self, entries: list[Entry]) -> None:
        spans = self._spans()
        days = [
            entry.place.date
            for entry in entries
            if entry.place.date and self._near_year(entry.place.date)
        ]
        middle = median_low([first for _, first, _ in spans] or days or [date.min])
        found: dict[int, list[date]] = {}
        loose = set()
        for entry in entries:
            number, day = entry.place[:2]
            sound = day is not None and self._near_year(day) and abs(day - middle) <= _LONGEST_REACH
            if number is not None and (sound or not day):
                found.setdefault(number, []).extend([day] if day else [])
            elif day and sound:
                loose.add(day)
        for number, dates in found.items():
            self._cover(number, dates)
        self._add_weeks(sorted(loose))
        try:
            check_period_order(self.periods.values())
        except InputError as error:
            self.errors += error.problems

    def _cover(self, number: int, dates: list[date]) -> None:
        """Make a period, or stretch it. A date far from the rest is a slip, and stretches nothing."""
        period = self.periods.get(number) or SurveyPeriod(season=self.season, number=number)
        before = (period.pk or 0, period.start_date, period.end_date)
        if dates:
            anchor = period.start_date or median_low(dates)
            near = [day for day in dates if abs(day - anchor) < _WEEK]
            near += [day for day in (period.start_date, period.end_date) if day]
            period.start_date, period.end_date = min(near), max(near)
        if before != (period.pk, period.start_date, period.end_date):
            self.periods[number] = self._changed[number] = period

    def _add_weeks(self, days: list[date]) -> None:
        """Weekly periods for rows that have only a date, in step with those that exist."""
        for day in days:
            spans = self._spans()
            if any(first <= day <= last for _, first, last in spans) or (
                self.periods and not spans
            ):
                continue
            # The week starts a day early, so that a survey brought forward stays in its own week.
            base, origin = next(
                ((n, a) for n, a, _ in reversed(spans) if a <= day), (1, day - timedelta(days=1))
            )
            weeks = (day - origin) // _WEEK
            number = base + weeks
            if number not in self.periods and number <= 366:
                self._cover(
                    number,
                    [origin + weeks * _WEEK, origin + (weeks + 1) * _WEEK - timedelta(days=1)],
                )
            elif weeks == 0 and spans and spans[0][1] <= day:
                self._cover(number, [day])

    def _check_sampling(self, entries: Iterable[Entry]) -> None:
        settled = set()
        for entry in entries:
            rate, number = (entry.conditions or {}).get("sampling_rate"), entry.place.period
            if rate and number is not None:
                period = self.periods[number]
                if period.pk is None and number not in settled:
                    period.sampling_rate = rate
                settled.add(number)
                if rate != period.sampling_rate:
                    message = (
                        f"Period {number} is set up as 1 in {period.sampling_rate:g}, not 1 in "
                        f"{rate:g}. Correct one of them."
                    )
                    self.errors.append(
                        Problem("sampling-rate", message, entry.row, "sampling_rate")
                    )

    def _match_colours(self, entries: list[Entry]) -> list[Entry]:
        """A recovered colour belongs to the latest earlier period that used it."""
        if not any(entry.colour or entry.tagged_in is not None for entry in entries):
            return entries
        used = {(p.tag_colour.casefold(), n) for n, p in self.periods.items() if p.tag_colour}
        used |= set(
            self.season.tally_set.filter(action=TAGGED).values_list("colour", "period__number")
        )
        used |= {
            (entry.colour, entry.place.period or 0) for entry in entries if entry.action == TAGGED
        }
        sound = []
        for entry in entries:
            now = entry.place.period or 0
            if entry.action == TAGGED:
                entry.tagged_in = None
            elif entry.colour or entry.tagged_in is not None:
                if entry.tagged_in is None:
                    entry.tagged_in = max(
                        (n for colour, n in used if colour == entry.colour and n < now),
                        default=None,
                    )
                if entry.tagged_in not in self.periods or (entry.tagged_in or 0) >= now:
                    message = f"No period before {now} has these colour tags. Give the period in tagged_in."
                    self.errors.append(Problem("unknown-colour", message, entry.row, "colour"))
                    continue
            sound.append(entry)
        return sound
