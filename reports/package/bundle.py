"""Puts a season's tables and their metadata in one zip file."""

import zipfile
from itertools import chain
from typing import IO

from reports.package.about import about_season
from reports.package.choices import Choices
from reports.package.eml import eml_document
from reports.package.estimate import estimate_source, published_estimate
from reports.package.privacy import Screen, names_known_to
from reports.package.sources import season_sources
from reports.package.tables import PublishedTable, write_table
from reports.publication import publication_of
from surveys.changes.writing import holding
from surveys.models import Season


def write_package(season: Season, output: IO[bytes], choices: Choices) -> list[PublishedTable]:
    """The season is held meanwhile, so that every file is of one moment."""
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive, holding(season):
        screen = Screen(names_known_to(season), _public_words(season), choices.exact_positions)
        estimate = published_estimate(season)
        sources = chain(
            season_sources(season, choices.own_fields, screen),
            [estimate_source(estimate)] if estimate else [],
        )
        tables = [table for source in sources if (table := write_table(archive, source, screen))]
        about = about_season(season, choices, tables, estimate, screen)
        archive.writestr(f"{season.slug}-eml.xml", eml_document(about, tables))
    return tables


def _public_words(season: Season) -> str:
    """What the metadata says in any case, so that no name in it needs hiding elsewhere."""
    publication = publication_of(season)
    return " ".join([season.stream.name, season.credit, publication.agency, *publication.people])
