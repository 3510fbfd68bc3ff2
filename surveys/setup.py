"""Changes to a season's set-up that bear on its records."""

from collections.abc import Mapping

from django.db.models import ProtectedError

from surveys.carcasses import flags
from surveys.changes.journal import Journal
from surveys.changes.writing import conflict, mark_changed, writing
from surveys.models import LengthCutoff, Reach, Season, SeasonReach, SurveyPeriod, User
from surveys.rivers import flags as position_flags
from surveys.rivers.reaches import take_up_river
from surveys.seasons import check_period_order


def save_protocol(
    season: Season, cutoffs: Mapping[tuple[str, str], float | None], user: User | None
) -> None:
    journal = Journal(user, "The protocol was changed.")
    with writing(season):
        journal.save(season)
        for (sex, ad_clip), length in cutoffs.items():
            cutoff = season.cutoffs.filter(sex=sex, ad_clip=ad_clip).first()
            if length is not None and (cutoff is None or cutoff.length_mm != length):
                cutoff = cutoff or LengthCutoff(season=season, sex=sex, ad_clip=ad_clip)
                cutoff.length_mm = length
                journal.save(cutoff)
            elif length is None and cutoff:
                journal.delete(cutoff)
        flags.refresh_everything(season, journal)
        mark_changed(season)


def save_reach(
    season: Season, reach: Reach, uses: list[str], in_study_area: bool, user: User | None
) -> None:
    journal = Journal(user, "The season's reaches were changed.")
    with writing(season):
        journal.save(reach)
        stored = {use.use: use for use in season.reach_uses.filter(reach=reach)}
        for name in stored.keys() - uses:
            if stored[name].in_use:
                raise conflict(
                    "in-use",
                    f"The season has records of {stored[name].use_in_words} in this reach, so it must stay in use.",
                )
            journal.delete(stored[name])
        for name in uses:
            use = stored.get(name) or SeasonReach(season=season, reach=reach, use=name)
            use.in_study_area = in_study_area
            journal.save(use)
        flags.refresh_season(season, journal)
        position_flags.refresh(season, journal)
        mark_changed(season)
    if season.stream.lines.exists():  # a reach's bounds bear on every season that shares it
        for other in (
            Season.objects.filter(reach_uses__reach=reach).exclude(pk=season.pk).distinct()
        ):
            take_up_river(other, journal)


def save_period(period: SurveyPeriod, user: User | None) -> None:
    season = period.season
    with writing(season):
        renumbered = season.periods.filter(pk=period.pk).exclude(number=period.number).exists()
        if renumbered and (period.encounter_set.exists() or period.tally_set.exists()):
            raise conflict(
                "in-use", "A period with records keeps its number, since the crews' sheets use it."
            )
        check_period_order([*season.periods.exclude(pk=period.pk), period])
        Journal(user).save(period)
        mark_changed(season)


def remove_period(period: SurveyPeriod, user: User | None) -> None:
    with writing(period.season):
        try:
            Journal(user).delete(period)
        except ProtectedError:
            raise conflict(
                "in-use", "This period has surveys or records, so it cannot be removed."
            ) from None
        mark_changed(period.season)
