"""Send a true season with slips, repeats, cumulative copies, totals and undos, and see what is stored."""

import csv
import io
import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.db import transaction

from surveys import jobs, seasons
from surveys.carcasses import loading
from surveys.imports import uploads
from surveys.imports.undo import undo
from surveys.ledgers.kinds import LEDGERS
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import File
from surveys.sheets.problems import InputError
from tests.surveys.dealing.truth import FIRST_DAY, KINDS, true_sheets

_NAMES = ("tag", "redd_id", "scale_sample", "head_tag", "name")
_FIXED = {
    "action",
    "kind",
    "method",
    "source",
    "tag_code",
    "target",
    "first_day",
    "last_day",
    "hour",
}
_ALSO_SUMMED = ("device_count", "target", "kept", "dead", "reported")
_TOTALS = ("Total", "TOTAL:", "Week total", "Sum", "Subtotal", "All", "")
# A warning that names the doubt, where the evidence was too slight for a question.
DOUBTS = {"may-correct", "taken-for-repeat", "same-file", "not-in-sheet"}


@dataclass
class Outcome:
    uploads: int = 0
    undos: int = 0
    questions: int = 0
    # "right", "warned" or "silent" if it went wrong, or "unanswerable" if no answer gave the truth.
    result: str = "right"
    story: list = field(default_factory=list)


class Dealer:
    def __init__(self, program, kind, seed):
        self.kind, self.records, self.rng = kind, KINDS[kind], random.Random(f"{kind} {seed}")
        self.season = seasons.start_season(program, "Simulated Creek", "fall", 2025)
        seasons.add_periods(self.season, FIRST_DAY - timedelta(days=1), 5, 7, None)
        truth = true_sheets(kind, self.rng)
        self.header = list(
            dict.fromkeys(name for rows in truth.values() for row in rows for name in row)
        )
        self.versions = {key: [*self._slip(rows), rows] for key, rows in truth.items()}
        self.one_name = self.rng.random() < 0.5
        self.current, self.sent, self.outcome = {}, {}, Outcome()

    def run(self):
        order = self.rng.sample(list(self.versions), len(self.versions))
        for key in order:
            for step in (lambda key=key: self._send([key], {key: 0}), self._follow_up):
                step()
                if self.outcome.result != "right":
                    return self.outcome
        return self.outcome

    def _follow_up(self):
        key, draw = self.rng.choice(list(self.current)), self.rng.random()
        wrong = [
            each for each, version in self.current.items() if version < len(self.versions[each]) - 1
        ]
        if draw < 0.45 and wrong:
            key = self.rng.choice(wrong)
            self._send(self._alone_or_cumulative(key), {key: 1})
        elif draw < 0.8:
            self._send(self._alone_or_cumulative(key), {})
        else:
            self._undo()

    def _alone_or_cumulative(self, key):
        own = [each for each in self.current if each[0] == key[0]]
        return sorted(self.rng.choice([[key], [key], own, list(self.current)]))

    def _slip(self, rows):
        """The sheet as it is first sent, if that is wrong: in a cell, a whole column, or a row."""
        rng, at = self.rng, self.rng.randrange(len(rows))
        columns = [name for name in rows[at] if name not in _FIXED and rows[at][name] != ""]
        name, draw = rng.choice(columns), rng.random()
        is_recapture = rows[at].get("tag") and rows[at]["action"] != "tagged"
        if draw < 0.4:
            return []
        if draw < 0.5 and "date" in rows[at]:
            days = timedelta(days=rng.choice([-1, 1]))
            return [[row | {"date": row["date"] + days} for row in rows]]
        if draw < 0.57:
            return [rows[:at] + rows[at + 1 :]]
        if draw < 0.64 and not any(rows[at].get(name) for name in _NAMES) and self.records.total:
            return [[*rows, rows[at]]]
        slipped = rows[at] | {name: self._wrong(name, rows[at][name])}
        return [] if is_recapture and name == "tag" else [[*rows[:at], slipped, *rows[at + 1 :]]]

    def _wrong(self, name, value):
        if isinstance(value, date):
            return value + timedelta(days=4)
        if name in _NAMES:
            return f"{value}7"
        if isinstance(value, str):
            return {"F": "M", "M": "F", "yes": "no", "no": "yes"}.get(value, f"{value}x")
        return value / 2 if name == "share" else value + (-1 if value == 24 else 1)

    def _send(self, keys, changes):
        self.current |= changes
        rows = [
            row for key in keys for row in self._with_total(self.versions[key][self.current[key]])
        ]
        name = (
            "data.csv"
            if self.one_name
            else f"{len(keys)} of boat {keys[0][0]} week {keys[-1][1]}.csv"
        )
        standing = self._expected({key: self.current[key] for key in keys})
        self.outcome.uploads += 1
        self.outcome.story.append(f"{name} {keys} {changes}\n{self._text(rows)}")
        upload = self._upload(name, rows, standing)
        if upload.state != "imported":
            self.outcome.result = "unanswerable"
            self.outcome.story.append(str(upload.report.get("errors") or upload.error))
            return
        self.sent[upload.pk] = {key: self.current[key] for key in keys}
        self._check({warning["code"] for warning in upload.report["warnings"]})

    def _upload(self, name, rows, expected):
        """Answer each question truthfully, if that can be done."""
        reading, upload = Reading(), self._import(name, rows)
        if "bare-total" in {error["code"] for error in upload.report["errors"]}:
            self.outcome.questions += 1
            doubted = {error["row"] for error in upload.report["errors"]}
            are_totals = all(rows[number - 2].get("is_total") for number in doubted)
            reading = Reading(bare_totals="leave-out" if are_totals else "count")
            upload = self._import(name, rows, reading)
        if upload.state == "imported":
            return upload
        self.outcome.questions += 1
        # Only to save time: the answer whose total is nearest the truth is tried first.
        answers = sorted(upload.report["answers"], key=lambda a: abs(a["total"] - expected.total()))
        for answer in answers:
            with transaction.atomic():
                options = {"overlap": answer["overlap"], "replaces": answer["replaces"]}
                tried = self._import(name, rows, reading, **options)
                if tried.state == "imported" and self._stored() == expected:
                    assert tried.report["total"]["after"] == answer["total"]
                    self.outcome.story.append(f"answered {options}")
                    return tried
                transaction.set_rollback(True)
        return upload

    def _import(self, name, rows, reading=None, **options):
        files = {"sheet": File(name, self._text(rows).encode())}
        upload = uploads.receive(
            self.season,
            self.kind,
            files,
            None,
            reading=reading,
            options=options | {"create": True},
            confirmed=True,
        )
        jobs.execute(upload)
        assert not upload.error, "\n".join(self.outcome.story)
        return upload

    def _with_total(self, rows):
        rng, records = self.rng, self.records
        rows = rng.sample(rows, len(rows)) if rng.random() < 0.5 else list(rows)
        label = rng.choice(_TOTALS if records.total else _TOTALS[:5])
        if rng.random() < 0.3 and records.label_in and len(rows) > 1:
            sums = (records.total, *_ALSO_SUMMED) if records.total else ()
            total = {
                name: sum(row.get(name, 0) for row in rows) for name in sums if name in self.header
            }
            rows.append(total | {records.label_in: label, "is_total": True})
        return rows

    def _text(self, rows):
        text = io.StringIO()
        writer = csv.DictWriter(text, self.header, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return text.getvalue()

    def _undo(self):
        upload = self.rng.choice(list(uploads.standing(self.season, self.kind)))
        with suppress(InputError):  # a later sheet builds on it
            undo(upload, None)
            self.outcome.undos += 1
            self.outcome.story.append(f"undid {self.sent[upload.pk]}")
            self._check(set())

    def _check(self, warnings):
        if (stored := self._stored()) != (expected := self._expected({})):
            self.outcome.result = "warned" if warnings & DOUBTS else "silent"
            self.outcome.story.append(
                f"{warnings} extra {stored - expected} lacks {expected - stored}"
            )

    def _expected(self, coming):
        """Each sheet counts once, in the latest version that a standing upload has."""
        latest = {}
        standing = uploads.standing(self.season, self.kind).values_list("pk", flat=True)
        for versions in (*(self.sent[pk] for pk in standing if pk in self.sent), coming):
            latest |= {key: max(version, latest.get(key, 0)) for key, version in versions.items()}
        rows = [row for key, version in latest.items() for row in self.versions[key][version]]
        if self.records.is_daily_mean:
            rows = list({tuple(row.values()): row for row in rows}.values())
        return self._totals(rows)

    def _stored(self):
        if self.kind == "carcasses":
            return self._totals(entry.values() for entry in loading.whole_season(self.season))
        return self._totals(LEDGERS[self.kind].values(self.season))

    def _totals(self, rows):
        """By day and place, or by ID."""
        places = ("date", "reach", "section", "counter", "station", "file", *_NAMES[1:])
        totals = Counter()
        for row in rows:
            place = tuple(str(row.get(name) or "") for name in places if name in self.header)
            totals[place] += row.get(self.records.total, 1)
        return +totals


def deal(program, kind, seed):
    """One season's outcome. Nothing of it stays in the database."""
    with transaction.atomic():
        outcome = Dealer(program, kind, seed).run()
        transaction.set_rollback(True)
    return outcome
