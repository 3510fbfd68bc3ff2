"""Put entries in a season's periods and reaches, making those that are missing if allowed."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cached_property
from statistics import median_low

from surveys.changes.journal import Journal
from surveys.intake.checks import HOW_TO_CREATE, Placement, Spellings
from surveys.models import Encounter, ReachUse, Season, SurveyPeriod, Tally
from surveys.seasons import check_period_order
from surveys.sheets.entries import TAGGED, Entry, Place
from surveys.sheets.problems import InputError, Problem, refusal, some

_GRACE = timedelta(days=7)  # a survey may slip this far outside the periods and only be questioned
_LONGEST_REACH = timedelta(days=200)  # from the middle of a season, when its periods are being made
_WEEK = timedelta(days=7)


class PeriodPlacement(Placement[Entry]):
    def __init__(self, season: Season, create: bool = False) -> None:
        super().__init__(season, ReachUse.CARCASSES, create)
        self.periods = {period.number: period for period in season.periods.all()}
        self._changed: dict[int, SurveyPeriod] = {}

    @property
    def creates(self) -> list[str]:
        new = sorted(number for number, period in self._changed.items() if period.pk is None)
        return [f"periods {some(new)}"] * bool(new) + super().creates

    def place(self, records: list[Entry]) -> list[Entry]:
        """The entries that fit, each with its period's number and its reach's own code."""
        if self.create:
            self._make_periods(records)
        outcomes: dict[Place, tuple[Place, str] | InputError] = {}
        placed = []
        for entry in records:
            if (outcome := outcomes.get(entry.place)) is None:
                try:
                    outcome = self._resolve(entry.place)
                except InputError as error:
                    outcome = error
                outcomes[entry.place] = outcome
            if isinstance(outcome, InputError):
                self.refuse(outcome, [entry.row])
                continue
            entry.place, doubt = outcome
            if doubt:
                self.warnings.append(Problem("date-outside-period", doubt, entry.row, "date"))
            placed.append(entry)
        self._check_sampling(placed)
        self._drop_foreign_ids(placed)
        return self._match_colours(placed)

    def save(self, journal: Journal) -> None:
        super().save(journal)
        for number in sorted(self._changed):
            journal.save(self._changed[number])

    @cached_property
    def _crews(self) -> Spellings:
        return Spellings(
            self.season.survey_set.order_by().values_list("crew", flat=True).distinct()
        )

    def _drop_foreign_ids(self, entries: list[Entry]) -> None:
        """An ID that is another season's came with an export, and says nothing here."""
        given = [entry.uuid for entry in entries if entry.uuid]
        taken = {
            uuid
            for start in range(0, len(given), 500)
            for model in (Encounter, Tally)
            for uuid in model.objects.filter(uuid__in=given[start : start + 500])
            .exclude(season=self.season)
            .values_list("uuid", flat=True)
        }
        for entry in entries if taken else ():
            if entry.uuid in taken:
                entry.uuid = None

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
                    else f"is in no period. {HOW_TO_CREATE}"
                )
                raise refusal("unknown-period", f"{day} {cause}", column="date")
            number = holding[0]
        if number not in self.periods:
            raise refusal(
                "unknown-period",
                f"The season has no period {number}. {HOW_TO_CREATE}",
                column="period",
            )
        first, last = self.periods[number].start_date, self.periods[number].end_date
        if day and first and last and not first <= day <= last:
            doubt = f"{day} is outside period {number} ({first} to {last})."
        reach = self.reaches.find(place.reach).code if place.reach else ""
        return Place(number, day, reach, place.crew and self._crews.of(place.crew)), doubt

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
        places = Counter(entry.place for entry in entries)
        days = [
            day
            for (_, day, _, _), rows in places.items()
            if day and self._near_year(day)
            for _ in range(rows)
        ]
        middle = median_low([first for _, first, _ in spans] or days or [date.min])
        found: dict[int, list[date]] = {}
        loose = set()
        for (number, day, _, _), rows in places.items():
            sound = day is not None and self._near_year(day) and abs(day - middle) <= _LONGEST_REACH
            if number is not None and (sound or not day):
                found.setdefault(number, []).extend([day] * rows if day else [])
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
