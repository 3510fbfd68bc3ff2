"""Small seasons of one stream, for comparing years."""

from surveys import seasons
from surveys.models import Season
from tests.support import upload


def year_of(program, year, run="fall", stream="Alder Creek", species="chinook", **fields):
    season = seasons.start_season(program, stream, run, year, species=species)
    Season.objects.filter(pk=season.pk).update(**fields)
    season.refresh_from_db()
    return season


def filled(season, sheet, kind="carcasses"):
    done = upload(season, sheet, kind, create=True)
    assert done.state == "imported", done.report
    season.refresh_from_db()
    return season


def chops(season, by_day, reach="A"):
    rows = [f"{day},{reach},chopped,{count}" for day, count in by_day.items()]
    return filled(season, "\n".join(["date,reach,action,count", *rows]))
