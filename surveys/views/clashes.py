"""Settle a record from a device that was held, since it clashes with what is stored."""

from contextlib import suppress
from typing import NamedTuple

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect

from surveys.access import Request
from surveys.carcasses import loading
from surveys.carcasses.kind import CARCASSES
from surveys.changes.writing import conflict, writing
from surveys.devices import submissions
from surveys.devices.field_kinds import FIELD_KINDS
from surveys.devices.keeper import Fields, Way, shown
from surveys.devices.settling import HeldRecord
from surveys.devices.stored_rows import StoredRows, values_of
from surveys.forms.ledgers import RowForm
from surveys.forms.records import EntryForm
from surveys.ledgers.base import Line
from surveys.models import Season, Submission
from surveys.sheets.problems import InputError
from surveys.views.base import form_page, posted, warn


class Choice(NamedTuple):
    way: str
    label: str


def held_fish(request: Request, season: Season, submission: Submission) -> HttpResponse:
    entry = submissions.held_entry(submission)
    form = EntryForm(
        season,
        entry.values(),
        posted(request),
        is_tally=entry.is_tally,
        needs_reason=True,
        own=entry.own,
    )

    def state() -> str:
        stored = loading.by_uuid(season, [submission.uuid])
        return str([submission.revision, *(CARCASSES.origin_of(each).version for each in stored)])

    def act() -> HttpResponse:
        with writing(season):
            _check_unchanged(form, state())
            return _settle(
                request, submission, form, form.entry_fields() | (entry.conditions or {})
            )

    _remember(form, state())
    return form_page(
        request,
        form,
        act,
        f"From {submission.user}: {entry.describe()}",
        "Save the corrected record",
        "review/held.html",
        submission=submission,
        entry=entry,
    )


def held_row(request: Request, season: Season, submission: Submission) -> HttpResponse:
    rows = StoredRows(FIELD_KINDS[submission.kind].ledger, season)
    held = HeldRecord(rows, submission)
    proposal = held.proposal()
    form = RowForm(rows.ledger, season, posted(request), proposal.values, own=proposal.own)
    form.fields["reason"] = forms.CharField(label="Reason", max_length=2000)

    def stored() -> list[Line]:
        own_row = rows.row_of(submission)
        return [line for line in (own_row, rows.rival_of(proposal, own_row)) if line]

    def state() -> str:
        return str([submission.revision, *((line.pk, line.version) for line in stored())])

    def act() -> HttpResponse:
        with writing(season):
            _check_unchanged(form, state())
            return _settle(request, submission, form, form.row())

    _remember(form, state())
    return form_page(
        request,
        form,
        act,
        f"From {submission.user}: {rows.describe(submission)}",
        template="review/held_count.html",
        submission=submission,
        stored=stored(),
        compared=_side_by_side(rows, [*stored(), rows.as_sent(submission.fields)]),
        choices=_choices(held, proposal),
    )


def _remember(form: forms.Form, state: str) -> None:
    form.fields["seen"] = forms.CharField(widget=forms.HiddenInput, required=False, initial=state)


def _check_unchanged(form: forms.Form, state: str) -> None:
    if form.cleaned_data["seen"] not in ("", state):
        raise conflict("stale-edit", "One of these has changed since you opened it. Open it again.")


def _settle(
    request: Request, submission: Submission, form: forms.Form, fields: Fields
) -> HttpResponse:
    way = next((way for way in Way if way == request.POST.get("way")), Way.SAVE)
    kept, reason = None if "discard" in request.POST else fields, form.cleaned_data["reason"]
    warn(
        request,
        submissions.settle(submission, kept, request.user, reason, way, submission.revision),
    )
    return redirect("review", submission.season.slug)


def _side_by_side(rows: StoredRows, lines: list[Line]) -> list[tuple[str, list[object]]]:
    """Each column that any of the lines has a value for."""
    values = [values_of(line) for line in lines]
    names = [*rows.ledger.names, *(column.name for column in rows.own_columns)]
    return [
        (rows.title(name), [each.get(name) for each in values])
        for name in names
        if any(each.get(name) not in (None, "") for each in values)
    ]


def _choices(held: HeldRecord, line: Line) -> list[Choice]:
    """The first is what Enter does, so it is the one that overwrites no other row."""
    rows, own_row = held.rows, held.own_row
    rival = rows.rival_of(line, own_row)
    repeat = "Keep both, as repeats" if rival and not rows.ledger.unique else "Save as its own row"
    choices = [Choice(Way.SAVE, "Save the row as above" if own_row and not rival else repeat)]
    if rival:
        choices.append(Choice(Way.REPLACE, "Replace the stored one"))
    if rows.counters and (rival or own_row):
        with suppress(InputError):  # the stored count is too small to hold the device's share
            choices.append(Choice(Way.ADD, _sum_in_words(held, line)))
    return choices


def _sum_in_words(held: HeldRecord, line: Line) -> str:
    if held.own_row and held.row_to_add_to(line) is None:
        left = held.without_share(held.own_row).values()
        return f"Move only this count, leaving {' and '.join(map(shown, left))}"
    return f"Add them up, to {' and '.join(map(shown, held.totals_if_added(line).values()))}"
