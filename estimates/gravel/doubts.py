"""What an outlook rests on that was not measured."""

from collections import Counter
from collections.abc import Iterator

from estimates.gravel.outlook import Basis, Outlook
from estimates.gravel.water import Gauge
from estimates.methods.notices import Notice
from estimates.methods.redds.dewatering import Outcome
from surveys.sheets.dates import in_words
from surveys.sheets.problems import counted, some

_LONG_GAP = 7  # days in one redd's incubation
_SETTINGS = "the settings for emergence and dewatering"


def about_emergence(outlook: Outlook) -> Iterator[Notice]:
    bases = Counter(fate.basis for fate in outlook.fates)
    yield from _about_station(outlook.thermometer, "temperatures")
    if outlook.readings and not outlook.thermometer.days and bases.keys() - {Basis.OWN_ESTIMATE}:
        yield Notice(
            "survey-temperatures",
            f"There are no daily temperatures, so the crews' readings on "
            f"{counted(len(outlook.readings), 'day')} stand in. Daytime readings tend to be warm, which "
            "makes emergence early and can hide a dewatering.",
            "Upload daily temperatures under Data.",
        )
    if bases[Basis.PROJECTED]:
        yield _projection(outlook, bases[Basis.PROJECTED])
    if filled := [days for fate in outlook.fates if (days := fate.incubation.filled_days)]:
        yield Notice(
            "temperatures-filled",
            f"For {counted(len(filled), 'redd')}, up to {counted(max(filled), 'day')} had no "
            "temperature. A gap is filled by a straight line, and days before the first reading "
            "take that reading.",
            level="warning" if max(filled) > _LONG_GAP else "note",
        )
    if own := bases[Basis.OWN_ESTIMATE]:
        message = (
            "With no daily temperatures, the program's own estimate of emergence is used for "
            f"{counted(own, 'redd')}."
        )
        yield Notice("own-emergence", message, level="note")
    if unknown := bases[Basis.UNKNOWN]:
        why = "there is no temperature" if outlook.later_c is None else "the water is too cold"
        yield Notice(
            "no-emergence",
            f"There is no date of emergence for {counted(unknown, 'redd')}, since {why}. Their fry "
            "are taken to be in the gravel still.",
            "Upload daily temperatures under Data, or assume a temperature.",
        )


def about_dewatering(outlook: Outlook) -> Iterator[Notice]:
    yield from _about_station(outlook.flows, "flows")
    yield from _undated(outlook)
    if outlook.unjudged:
        where = " whose fry would be in the gravel" if outlook.proposal else ""
        yield Notice(
            "no-dewatering-flow",
            f"There is no dewatering flow for {counted(outlook.unjudged, 'redd')}{where}, so those "
            "cannot be judged, and more may go dry than are shown.",
            "Enter the flow at which each shallow redd would go dry.",
        )
    wet = (f.verdict for f in outlook.fates if f.verdict.outcome in (Outcome.WET, Outcome.NO_FLOWS))
    if gaps := [verdict for verdict in wet if verdict.days_without_flow]:
        days = outlook.flows.days
        ending = f"The last is of {in_words(max(days))}." if days else "There are none."
        yield Notice(
            "flows-missing",
            f"For {counted(len(gaps), 'redd')} not shown as dewatered, some days before emergence "
            f"have no daily flow. {ending} A low flow on those days would be missed.",
            "Upload daily flows under Data, or propose a flow for those days.",
        )


def _undated(outlook: Outlook) -> Iterator[Notice]:
    guessed = (fate.redd for fate in outlook.fates if fate.nest.seen_dry == fate.nest.found)
    if names := [redd.name for redd in guessed if redd.went_dry_undated]:
        yield Notice(
            "dewatering-undated",
            f"Marked as dewatered, but under water when found: {some(names)}. No visit or flow "
            "shows the day, so the first visit stands for it.",
            "Upload daily flows under Data, or enter the visit that found it dry.",
        )


def _projection(outlook: Outlook, redds: int) -> Notice:
    is_assumed = outlook.assumed_c is not None
    days = f"Days after {in_words(max(outlook.readings))}" if outlook.readings else "All days"
    how = "as was assumed" if is_assumed else "the mean of the last week's readings"
    return Notice(
        "emergence-projected",
        f"Emergence is projected for {counted(redds, 'redd')}. {days} are taken to be at "
        f"{outlook.later_c:.1f} °C, {how}. In colder water, fry stay in the gravel longer.",
        "" if is_assumed else "If the river will cool or warm, assume a temperature.",
    )


def _about_station(gauge: Gauge, what: str) -> Iterator[Notice]:
    if gauge.others:
        passed_over = ", ".join(name or "one with no name" for name in gauge.others)
        yield Notice(
            "several-stations",
            f"The {what} are from {gauge.station or 'the station with no name'}, which has the most "
            f"days, and not from {passed_over}.",
            f"Choose the station in {_SETTINGS}.",
        )
    elif gauge.station and not gauge.days:
        message = f"The station {gauge.station} has no {what} for these redds."
        yield Notice("empty-station", message, f"Upload them, or choose another in {_SETTINGS}.")
