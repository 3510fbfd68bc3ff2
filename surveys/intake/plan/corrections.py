"""Pair what is left of each version with the sheet's unclaimed rows, as corrections."""

from collections.abc import Collection
from typing import Any, Generic

from surveys.intake.kind import R
from surveys.intake.plan import passes
from surveys.intake.plan.comparison import Item, Source
from surveys.intake.plan.pairing import Pair
from surveys.intake.plan.verdicts import OVERRULING, PROVED, Standing, Verdicts


class Corrections(Generic[R]):
    """`vacated` are the surveys that tagged fish have moved out of. Their tallies may follow."""

    def __init__(self, verdicts: Verdicts[R], vacated: Collection[tuple[Any, ...]]) -> None:
        self.verdicts, self.pairing = verdicts, verdicts.pairing
        self.comparison, self.vacated = verdicts.comparison, vacated
        self.olds = {
            source: [
                old for old in self.pairing.left(source.items) if self._is_in_reach(old, standing)
            ]
            for source, standing in verdicts.standings.items()
            if standing in PROVED | OVERRULING and verdicts.may_correct(source)
        }

    def find(self) -> None:
        """Each pass goes through every version before a looser one begins."""
        steps = [self._whole_column, self._in_place, self._moved, self._loosely]
        if self.comparison.identity.one_a_survey:  # no row may move onto a survey that has a total
            steps = [self._in_place, self._loosely, self._whole_column, self._moved]
        for step in steps:
            for source, olds in self.olds.items():
                step(source, olds)

    def _is_in_reach(self, old: Item[R], standing: Standing) -> bool:
        is_covered = standing is Standing.REPLACED_WHOLE or self.comparison.covers(old)
        return not old.is_removed and (is_covered or old.survey in self.vacated)

    def _whole_column(self, source: Source[R], olds: list[Item[R]]) -> None:
        if source in self.verdicts.rulings and (shift := self.verdicts.shifts.get(source)):
            self._take(source, passes.place_corrected(self.pairing, shift.olds, shift.columns))

    def _in_place(self, source: Source[R], olds: list[Item[R]]) -> None:
        self._take(source, passes.same_name_anywhere(self.pairing, source.items))
        if source.upload is None:
            self._take(source, passes.regrouped_taps(self.pairing, olds))
        self._take(source, passes.one_value_corrected(self.pairing, olds))

    def _moved(self, source: Source[R], olds: list[Item[R]]) -> None:
        """A row that leaves a survey which the sheet does not have may only be absent from it."""
        if source not in self.verdicts.rulings and not source.has_same_name:
            olds = [old for old in olds if old.name is None or self._has_its_survey(old)]
        is_version = source.has_same_name and self.verdicts.evidence[source].is_strong(True)
        for columns in self.comparison.survey_columns:
            self._take(source, pairs := passes.place_corrected(self.pairing, olds, columns))
            is_plain = is_version and columns != self.comparison.identity.when
            for old, new in pairs:
                if not self._has_its_survey(old) and (old.name or not is_plain):
                    self.verdicts.doubt(source, old, new)

    def _has_its_survey(self, old: Item[R]) -> bool:
        return old.survey in self.comparison.surveys or old.survey in self.vacated

    def _loosely(self, source: Source[R], olds: list[Item[R]]) -> None:
        self._take(source, passes.same_shape(self.pairing, olds))

    def _take(self, source: Source[R], pairs: list[Pair[R]]) -> None:
        self.pairing.settle(pairs)
        if pairs:
            self.verdicts.corrected.add(source)
            if self.verdicts.standings[source] is Standing.REPEATED:
                self.verdicts.doubt(source, *pairs[0])
        for pair in pairs:
            if self.comparison.is_joint_total(pair.old) and self.pairing.differs(pair):
                self.verdicts.doubt(source, *pair)
