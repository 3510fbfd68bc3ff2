"""Open a file for a season, with the profile that suits it and the answers that were given."""

from dataclasses import replace
from typing import Any, NamedTuple

from surveys.imports import profiles
from surveys.intake.kind import Kind
from surveys.intake.scope import Scope
from surveys.intake.sources.opening import open_source
from surveys.intake.sources.source import Source
from surveys.models import Season
from surveys.sheets.columns import Reading
from surveys.sheets.grid import read_grids
from surveys.sheets.profiles import Profile


class Opened(NamedTuple):
    source: Source
    found: profiles.Found


def open_file(
    kind: Kind[Any], content: bytes, answers: Reading, season: Season, scope: Scope
) -> Opened:
    if converted := kind.as_sheet(content):
        source = open_source(kind, read_grids(converted[0]), Reading(), Profile(), scope)
        source.warnings += converted[1]
        return Opened(source, profiles.Found())
    grids = read_grids(content, answers.encoding)
    found = profiles.find(season.stream.program, kind.kind, grids, answers.profile)
    reading = profiles.reading_with(answers, found, season, kind.kind)
    # An answer about a column takes the place of the profile's filter on it.
    answered = answers.over(Reading())
    only = {
        h: values
        for h, values in reading.only.items()
        if h in answered.only or h not in answered.columns
    }
    source = open_source(kind, grids, replace(reading, only=only), found.profile, scope)
    source.warnings += profiles.assumptions(found, answers, season, kind.layout)
    return Opened(source, found)
