"""The columns of a GrandTab table that add up other streams, and must not be stored as one."""

from collections.abc import Iterator

import numpy as np

from surveys.sheets import summaries
from surveys.sheets.bookkeeping import Books, cell
from surveys.sheets.grandtab_columns import Stream
from surveys.sheets.grandtab_words import ALL_STREAMS, WATER
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem
from surveys.sheets.summaries import Figures, Fit

_PROOF = 3  # years that agree. Fewer may be chance
_WIDEST_SUBTOTAL = 30
_SMALLEST_AVERAGE = 10  # below it, rounding makes anything agree


class Sums:
    def __init__(self, books: Books, years: dict[int, Row], streams: list[Stream]) -> None:
        self.books, self.streams = books, list(streams)
        self.years = [str(year) for year in years]
        self.cells = {
            index: summaries.figures(cell(row, index) for row in years.values())
            for stream in streams
            for _, index in stream.columns
        }

    def true_streams(self) -> list[Stream]:
        """The streams that are no summary. The others are checked, and entered in the books."""
        for stream in list(self.streams):
            self._detach_wider_total(stream)
        # A grand total shows itself only once the subtotals are known.
        while [stream for stream in self._plain() if self._unmask(stream)]:
            pass
        for stream in self.streams:
            if stream.summary:
                self._leave_out(stream)
            else:
                self._warn_if_doubtful(stream)
        return [stream for stream in self.streams if not stream.summary]

    def _plain(self) -> list[Stream]:
        return [s for s in self.streams if not s.summary and s.name != ALL_STREAMS]

    def _figures(self, stream: Stream, part: str = "total") -> Figures:
        """A year's total is the stream's own, or else the sum of its parts."""
        wanted = {"total": ("alone", "in_river", "hatchery"), "in_river": ("alone", "in_river")}
        added = self._added(stream, wanted.get(part, (part,)))
        own = self._added(stream, ("total",)) if part == "total" else added
        return np.where(np.isnan(own), added, own)

    def _added(self, stream: Stream, parts: tuple[str, ...]) -> Figures:
        blank = np.full(len(self.years), np.nan)
        found = np.array([blank, *(self.cells[i] for part, i in stream.columns if part in parts)])
        return np.where(np.isnan(found).all(axis=0), np.nan, np.nansum(found, axis=0))

    def _groups(self, stream: Stream, part: str = "total") -> Iterator[Figures]:
        """What a column may sum: all the other streams, or a run of them on either side of it."""
        others = [other for other in self._plain() if other is not stream]
        place = sum(other.columns[0][1] < stream.columns[0][1] for other in others)
        found = np.array([self._figures(other, part) for other in others])
        earlier = self.streams[: self.streams.index(stream)]
        block = next((n for n, other in enumerate(reversed(earlier)) if other.summary), place)
        if stream is not self.streams[-1]:
            yield found[place - block : place]
        yield from (found, found[:place], found[place:])
        for length in range(1, min(len(others), _WIDEST_SUBTOTAL)):
            yield from (found[max(place - length, 0) : place], found[place : place + length])

    def _fit(self, stream: Stream, kind: str) -> Fit:
        several = (group for group in self._groups(stream) if len(group) > 1)
        return summaries.best_fit(self._figures(stream), several, kind)

    def _detach_wider_total(self, stream: Stream) -> None:
        """A bare “Total” after a stream's parts may be the total of all the streams."""
        part, index = stream.columns[-1]
        header = self.books.name(index).casefold()
        if part != "total" or len(stream.columns) < 2 or not header.startswith("total"):
            return
        parts = Stream(columns=stream.columns[:-1])
        own = summaries.best_fit(self.cells[index], [np.array([self._figures(parts)])], "total")
        if not own.differs.any():
            return
        wider = Stream(columns=[stream.columns.pop()], summary=summaries.TOTAL)
        self.streams.insert(self.streams.index(stream) + 1, wider)
        if self._fit(wider, summaries.TOTAL).agrees.sum() <= own.agrees.sum():
            self.streams.remove(wider)
            stream.columns += wider.columns

    def _unmask(self, stream: Stream) -> bool:
        """Mark a summary that only its arithmetic gives away."""
        is_water = bool(WATER.search(stream.name)) and stream.parts != {"total"}
        is_affirmed = stream.parts == {"in_river"}
        fit = self._fit(stream, summaries.TOTAL if is_water else "")
        is_mostly = fit.evidence >= max(4 * fit.differs.sum(), 1)
        if fit.kind == summaries.AVERAGE:
            is_mostly &= bool(np.nanmax([0, *fit.given]) >= _SMALLEST_AVERAGE)
            is_mostly &= fit.evidence >= _PROOF or stream is self.streams[-1]
        if is_affirmed or not is_mostly or (is_water and fit.evidence < _PROOF):
            return False
        stream.summary = fit.kind
        if is_water or fit.evidence < _PROOF:
            self._warn(
                stream,
                f"This is the {fit.kind} of other columns, and was left out. If it is a stream of "
                f"its own, head it “{stream.name} In-River”.",
            )
        return True

    def _leave_out(self, stream: Stream) -> None:
        for part, index in stream.columns:
            groups = self._groups(stream, "total" if part == "alone" else part)
            fit = summaries.best_fit(self.cells[index], groups, stream.summary)
            self.books.ignore_summary(index, fit, self.years)

    def _warn_if_doubtful(self, stream: Stream) -> None:
        if stream.name == ALL_STREAMS or stream.parts == {"in_river"} or len(self._plain()) < 3:
            return
        fit = self._fit(stream, summaries.TOTAL)
        is_lone_total = [s for s in self._plain() if s.parts == {"total"}] == [stream]
        if is_lone_total or (fit.evidence and fit.evidence >= fit.differs.sum()):
            self._warn(
                stream,
                "This was read as a stream, but may be the total of other columns. If so, head it "
                "“Total”, or its fish will be counted twice.",
            )

    def _warn(self, stream: Stream, message: str) -> None:
        column = self.books.name(stream.columns[-1][1])
        self.books.warnings.append(Problem("possible-total", message, column=column))
