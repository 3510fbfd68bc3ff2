import pytest
from hypothesis import given
from hypothesis import strategies as st

from reports.document import Paragraph, Span
from reports.writing.markup import from_plain, to_prose

pytestmark = pytest.mark.no_database


def read(text):
    return to_prose(text, lambda name: f"*{name.upper()}*")


def test_emphasis_lists_and_names():
    assert read("A **big *run*** of {fish}\n\n- one\n1. two\n2) three").paragraphs == [
        Paragraph([Span("A "), Span("big ", True), Span("run", True, True), Span(" of *FISH*")]),
        Paragraph([Span("one")], "bullet"),
        Paragraph([Span("two")], "number"),
        Paragraph([Span("three")], "number"),
    ]


@pytest.mark.parametrize(
    "line",
    ["<b>a</b> &amp; &#35;", "[a](b) ![c](d)", "# Title", "> said", "`code`", "---", "2*3*4", "2**3 + 4**5",
     "(M+1)*(C+1)*2", "5 * 3 * 2", "tag_loss_rate", "1997. A flood year", "12. Not first", "-5 °C",
     "C:\\data", "{", "{}", "P < 0.05*"],
)  # fmt: skip
def test_everything_else_stays_as_typed(line):
    assert read(line).paragraphs == [Paragraph([Span(line)])]


@given(st.text("*_{}\\-•1.) a\n\r#<", max_size=30))
def test_plain_text_reads_as_it_always_did(text):
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    assert read(from_plain(text)).paragraphs == [Paragraph([Span(line)]) for line in lines]
