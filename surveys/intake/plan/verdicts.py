"""What the sheet is to each stored source: a version of it, another crew's work, or in doubt."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Generic

from surveys.intake.kind import R
from surveys.intake.plan import passes
from surveys.intake.plan.comparison import Item, Source
from surveys.intake.plan.evidence import Evidence, Scales
from surveys.intake.plan.pairing import Pair, Pairing
from surveys.intake.plan.shifts import Shift
from surveys.intake.plan.types import Doubt


class Standing(Enum):
    UNPROVED = auto()
    ANOTHER_CREWS = auto()  # each side has tags in their surveys, and none in common
    REPEATED = auto()  # what they share is identical, but too little to correct anything by
    VERSION = auto()
    # On the user's word:
    ADDED_TO = auto()
    EXTENDED = auto()  # its rows are repeated, and the sheet's others are new
    CORRECTED = auto()
    REPLACED = auto()  # over the sheet's dates
    REPLACED_WHOLE = auto()


PROVED = {Standing.REPEATED, Standing.VERSION}
FURTHER_WORK = {Standing.ADDED_TO, Standing.EXTENDED}
REPLACING = {Standing.REPLACED, Standing.REPLACED_WHOLE}
OVERRULING = {Standing.CORRECTED, *REPLACING}
RESTATING = {*PROVED, Standing.EXTENDED, *OVERRULING}


class Verdicts(Generic[R]):
    """Judges each source in turn. One that the sheet restates claims its identical rows at once."""

    def __init__(
        self, pairing: Pairing[R], named: list[Pair[R]], rulings: Mapping[Source[R], Standing]
    ) -> None:
        self.pairing, self.comparison, self.rulings = pairing, pairing.comparison, rulings
        self.standings: dict[Source[R], Standing] = {}
        self.evidence: dict[Source[R], Evidence] = {}
        self.shifts: dict[Source[R], Shift[R]] = {}
        self.doubts: dict[Source[R], Doubt[R]] = {}
        self.corrected: set[Source[R]] = set()
        self._scales = Scales(pairing, named)
        for source in sorted(self.comparison.sources, key=self._likelihood, reverse=True):
            self.evidence[source] = self._scales.weigh(source)
            self._stand(source, rulings.get(source) or self._standing_of(source))
        self._judge_families()

    def is_related(self, source: Source[R]) -> bool:
        """Whether anything of the source is in the sheet."""
        evidence = self.evidence[source]
        return bool(evidence.names or evidence.same or evidence.same_zeros)

    def may_correct(self, source: Source[R]) -> bool:
        """A sheet with record IDs has said which rows it corrects."""
        return source in self.rulings or not self.pairing.goes_by_ids

    def doubt(self, source: Source[R], old: Item[R], new: Item[R] | None) -> None:
        if source not in self.rulings:
            self.doubts.setdefault(source, self.pairing.doubt(old, new))

    def _likelihood(self, source: Source[R]) -> tuple[int, ...]:
        is_chosen = source.upload is not None and source.upload == self.comparison.terms.replaces
        names = len(self._scales.named.get(source, ()))
        return (
            is_chosen,
            source not in self.rulings,
            names,
            source.has_same_name,
            source.upload or 0,
        )

    def _standing_of(self, source: Source[R]) -> Standing:
        evidence = self.evidence[source]
        if evidence.is_strong(source.has_same_name) or self._restates_its_totals(source):
            return Standing.VERSION
        if evidence.names_lacking and not evidence.names:
            return Standing.ANOTHER_CREWS
        is_repeated = evidence.is_repeated and not self._is_one_fish_alike(source)
        return Standing.REPEATED if is_repeated else Standing.UNPROVED

    def _restates_its_totals(self, source: Source[R]) -> bool:
        """Where a survey has one total, the same sheet or observer giving another is correcting it."""
        kind, evidence = self.comparison.kind, self.evidence[source]
        if not (kind.identity.one_a_survey and source.has_same_name):
            return False
        rows = self.pairing.new_in({item.survey for item in source.items})
        who = kind.identity.survey.index(kind.identity.who)
        is_theirs = evidence.same >= max(evidence.lost, 1) or all(row.survey[who] for row in rows)
        is_summed = any(len(kind.rows_of(row.record)) > 1 for row in rows)
        return bool(rows) and is_theirs and not is_summed

    def _is_one_fish_alike(self, source: Source[R]) -> bool:
        """One fish of the same sex and length does not make a longer sheet cumulative."""
        first, *others = source.items
        is_one_fish = (
            not others and not first.name and self.comparison.kind.amount_of(first.record) == 1
        )
        return is_one_fish and not source.has_same_name and len(self.comparison.new) > 1

    def _stand(self, source: Source[R], standing: Standing) -> None:
        self.standings[source] = standing
        if standing in RESTATING:
            passes.same_rows(self.pairing, source)

    def _judge_families(self) -> None:
        """A cumulative sheet owns only its last week's rows, so it is weighed with those before it."""
        by_upload = {source.upload: source for source in self.comparison.sources}
        for pk, earlier in self.comparison.past.uploads.items():
            family = [by_upload[each] for each in (pk, *earlier.builds_on) if each in by_upload]
            weak = [source for source in family if self._needs_its_family(source)]
            if len(family) < 2 or not weak or earlier.was_further_work:
                continue
            pooled = Evidence.pooled(self.evidence[source] for source in family)
            if pooled.is_strong(all(source.has_same_name for source in family)):
                for source in weak:
                    self._stand(source, Standing.VERSION)

    def _needs_its_family(self, source: Source[R]) -> bool:
        """A source that has nothing in the sheet may be another boat's, which one sheet once joined."""
        is_weak = self.standings[source] in (Standing.UNPROVED, Standing.REPEATED)
        return is_weak and self.is_related(source) and not self.evidence[source].names_lacking
