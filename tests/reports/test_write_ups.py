"""Every estimator, base and step has its write-up, and every citation has its reference."""

import re
from dataclasses import replace

import pytest

from estimates.methods import registry
from estimates.methods.river.recipe import Component, Step
from estimates.methods.river.steps import STEPS
from estimates.river.bases import BASES
from estimates.run_parts import Part, StoredResult, TakenStep
from reports.document import Equation, Section, Text
from reports.formats.equations import spoken, typeset
from reports.references import WORKS, references
from reports.sections.assumptions import OF_COUNTS, SecondTags, Verdict, assumptions_of
from reports.sections.summary import SOURCES
from reports.write_ups.counts import COUNTS
from reports.write_ups.mark_recapture import ESTIMATORS
from reports.write_ups.steps import STEP_WRITE_UPS, step_in_words
from tests.estimates.methods.seasons import run, simulated
from tests.reports.citations import unreferenced

pytestmark = pytest.mark.no_database


@pytest.fixture(scope="module")
def result():
    return StoredResult.of(run("cjs", simulated(fish=1500), capture="1").to_dict())


def part_of(result, base="carcasses"):
    return Part(Component("Spawners", base), "", result, result.estimate)


def test_nothing_lacks_its_write_up():
    assert ESTIMATORS.keys() == registry.METHODS.keys() - {registry.AUTO}
    assert COUNTS.keys() == OF_COUNTS.keys() == SOURCES.keys() == BASES.keys() - {"carcasses"}
    assert STEP_WRITE_UPS.keys() == STEPS.keys()


@pytest.mark.slow
def test_every_equation_can_be_set_and_every_citation_has_its_reference(result):
    details = {"survey_life": 10, "efficiency": 0.7, "factor": 2, "days_filled": 1, "trapped": 1}
    counted = replace(result, details=details, lower=1.0)
    blocks = [block for write_up in ESTIMATORS.values() for block in write_up(result)]
    blocks += [b for base, (_, write) in COUNTS.items() for b in write(part_of(counted, base))]
    for write_up in STEP_WRITE_UPS.values():
        blocks += [Text(write_up.done), Equation(write_up.tex, write_up.where)]
    for equation in (block for block in blocks if isinstance(block, Equation)):
        assert equation.where
        assert typeset(equation.tex, "svg")
        assert not set(spoken(equation.tex)) & set("\\{}_^")
    sections = [Section("methods", "Methods", blocks)]
    listed = Section("references", "References", list(references(sections)))
    assert unreferenced([*sections, listed]) == []
    assert "Royle 2004" in unreferenced(sections)


@pytest.mark.parametrize(
    ("text", "first_author"),
    [
        ("as reported in Snider and others (1998)", "Snider"),
        ("Gough, Romberger and Som (2018)", "Gough"),
        ("(Seber 1982)", "Seber"),
        ("Schaefer, 2003, and Kano (2007)", None),
    ],
)
def test_the_references_are_exactly_the_works_cited(text, first_author):
    listed = [each.text for each in references([Section("methods", "Methods", [Text(text)])])]
    assert [entry.partition(",")[0] for entry in listed] == [first_author] * bool(first_author)


def test_each_work_is_found_as_the_write_ups_cite_it():
    assert all(work.is_cited_in(str(work)) and work.is_cited_in(work.by_name) for work in WORKS)


def test_a_typed_value_reads_as_a_phrase(result):
    def words(base, step):
        return step_in_words(part_of(result, base), TakenStep(step, "form's label: 2", 2))

    assert words("redds", Step("factor", value=2.5)) == "Each redd was taken to stand for 2.5 fish."
    assert re.search(r": 7.3% grilse\.$", words("carcasses", Step("grilse", value=0.073)))


@pytest.mark.parametrize(
    ("tags", "verdict"),
    [((0, 0), Verdict.UNTESTABLE), ((90, 0), Verdict.HOLDS), ((90, 9), Verdict.FAILS)],
)
def test_tag_loss_is_testable_only_with_second_tags(result, tags, verdict):
    first = assumptions_of(part_of(result), SecondTags(*tags))[0]
    assert (first.claim, first.verdict) == ("Tags stay on", verdict)
