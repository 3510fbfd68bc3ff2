"""Numbers, captions and citations."""

import json

import pytest

from reports.document import Document, Equation, Figure, Section, Series, Table, Text
from reports.numbering import numbered

pytestmark = pytest.mark.no_database
ABOUT = "coho salmon, Elk Creek, 2025"


def table(key, caption=""):
    return Table(key.title(), [("Fish", "0")], [[1]], key=key, caption=caption)


def report(*sections):
    return numbered(Document("Report", ["Draft"], list(sections)), ABOUT)


def test_sections_and_each_series_are_numbered_and_appendices_start_again():
    figure = Figure("Run", "Week", "Fish", [1], [Series("Fish", [2])])
    document = report(
        Section("summary", "Abstract", []),
        Section("methods", "Methods", [Equation("N"), table("a")]),
        Section("results", "Results", []),
        Section("one", "Timing", [figure, table("b")], level=2),
        Section("two", "Length", [Equation("L")], level=2),
        Section("references", "References", []),
        Section("x", "Matrix", [table("c"), figure], is_appendix=True),
        Section("y", "Tags", [], is_appendix=True),
        Section("z", "Codes", [table("d")], level=2),
    )
    assert "|".join(section.heading for section in document.sections) == (
        "Abstract|1 Methods|2 Results|2.1 Timing|2.2 Length|References|"
        "Appendix A. Matrix|Appendix B. Tags|B.1 Codes"
    )
    assert "|".join(block.number for block in document.blocks()) == (
        "1|Table 1|Figure 1|Table 2|2|Table A1|Figure A1|Table B1"
    )


@pytest.mark.parametrize(
    ("caption", "expected"),
    [
        ("", f"Fish, {ABOUT}."),
        ("Fish by week. NS is not surveyed.", f"Fish by week, {ABOUT}. NS is not surveyed."),
        ("Fish below Mt. Ida and Hwy. Nine", f"Fish below Mt. Ida and Hwy. Nine, {ABOUT}."),
    ],
)
def test_a_captions_first_sentence_says_what_the_report_is_about(caption, expected):
    [block] = report(Section("a", "A", [table("fish", caption)])).blocks()
    assert block.caption == expected


def test_a_text_cites_what_is_there_and_follows_it_when_numbered_again():
    text = Text("Most were fresh.", cites=["b", "absent", "a"])
    first = report(Section("s", "S", [text, table("a"), table("b")]))
    assert next(first.blocks()).text == "Most were fresh (Table 2; Table 1)."
    assert text.text == "Most were fresh."

    stored = Document.from_dict(json.loads(json.dumps(first.to_dict())))
    assert stored == first == numbered(stored, ABOUT)
    del stored.sections[0].blocks[1]
    assert next(numbered(stored, ABOUT).blocks()).text == "Most were fresh (Table 1)."
