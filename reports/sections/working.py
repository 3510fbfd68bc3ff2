"""The sections of a run's own page: a recipe's steps, counts, and how far to trust an estimate."""

from estimates.models import EstimateRun
from reports.document import Section, adding_up
from reports.sections.counts import count_blocks
from reports.sections.estimate import egg_blocks, recipe_blocks
from reports.sections.live import live_blocks
from reports.sections.trust import trust_blocks


def working_of(run: EstimateRun) -> list[Section]:
    if not run.result:
        return []
    steps = [*recipe_blocks(run), *egg_blocks(run)] if run.is_recipe else []
    sections = [Section("steps", "Step by step", steps)]
    for base in run.parts().values() if run.is_recipe else [run]:
        name = base.label.partition(": ")[0]
        blocks = [*map(adding_up, count_blocks(base.result)), *live_blocks(base.result)]
        sections.append(Section(f"part-{base.part}", name, blocks))
        title = "How far to trust " + (f"“{name}”" if run.is_recipe else "it")
        sections.append(Section(f"trust-{base.part}", title, list(trust_blocks(base.result))))
    return [section for section in sections if section.blocks]
