"""The working of a run that is not a mark-recapture estimate, for its own page."""

from estimates.models import EstimateRun
from reports.document import Section
from reports.sections.estimate import egg_blocks, recipe_blocks


def working_of(run: EstimateRun) -> list[Section]:
    if not run.is_recipe:
        return []
    return [Section("steps", "Step by step", [*recipe_blocks(run), *egg_blocks(run)])]
