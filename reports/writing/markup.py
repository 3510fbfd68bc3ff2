"""Read what someone typed: each line is a paragraph or a list's item, with emphasis and {names}.

Nothing else has a meaning. HTML, links, images and headings stay the characters that they are.
"""

import re
from collections.abc import Callable, Iterator
from typing import Literal, TypeAlias

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from reports.document import Paragraph, Prose, Span

Fill: TypeAlias = Callable[[str], str]  # gives the words for the name between a pair of braces

_NAME = re.compile(r"\{([^{}]{1,150})\}")
_BULLET = re.compile(r"[-*•]\s+(?=\S)")
_NUMBER = re.compile(r"([0-9]{1,3})[.)]\s+(?=\S)")
# One asterisk between two terms of a sum, or any number of them between two digits.
_TIMES = re.compile(r"(?<=[^\W_]|[)}])\*(?=[^\W_]|[({])|(?<=[0-9])\*+(?=[0-9])")
_MARKS = re.compile(r"[\\*_{]")


def _name(state: StateInline, silent: bool) -> bool:
    if not (found := _NAME.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        state.push("name", "", 0).content = found[1]
    state.pos = found.end()
    return True


def _times(state: StateInline, silent: bool) -> bool:
    """Markdown would read 2*3*4 as 234 with an italic 3, which is a wrong number."""
    if not (stars := _TIMES.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        state.pending += stars[0]
    state.pos = stars.end()
    return True


_READER = MarkdownIt("zero").enable(["emphasis", "escape"])
_READER.inline.ruler.before("emphasis", "times", _times)
_READER.inline.ruler.push("name", _name)


def to_prose(text: str, fill: Fill) -> Prose:
    """What `fill` returns is never read for marks, so a stream's name can hold anything."""
    return Prose([Paragraph(_spans(words, fill), marker) for marker, words in _lines(text)])


def names_in(text: str) -> list[str]:
    """Each name in braces, once."""
    names: dict[str, str] = {}
    to_prose(text, lambda name: names.setdefault(name, name))
    return list(names)


def from_plain(text: str) -> str:
    """Marked-up text that reads just as this plain text does."""
    lines = (_MARKS.sub(r"\\\g<0>", line.strip()) for line in text.splitlines())
    return "\n".join(_never_an_item(line) for line in lines if line)


def _never_an_item(line: str) -> str:
    if number := _NUMBER.match(line):
        return f"{number[1]}\\{line[number.end(1) :]}"
    if line.startswith("•"):  # Markdown has no escape for it, so `_lines` has its own
        return f"\\{line}"
    return f"\\{line}" if _BULLET.match(line) else line


def _lines(text: str) -> Iterator[tuple[Literal["", "bullet", "number"], str]]:
    count = 0
    for line in filter(None, map(str.strip, text.splitlines())):
        # An item is renumbered when it is shown, so "12. " out of turn has to stay as typed.
        number = _NUMBER.match(line)
        if number and int(number[1]) in (1, count + 1):
            count += 1
            yield "number", line[number.end() :]
            continue
        count = 0
        if bullet := _BULLET.match(line):
            yield "bullet", line[bullet.end() :]
        else:
            yield "", line[1:] if line.startswith("\\•") else line


def _spans(line: str, fill: Fill) -> list[Span]:
    spans: list[Span] = []
    depth = {"strong": 0, "em": 0}
    for token in _READER.parseInline(line)[0].children or []:
        if token.tag in depth:
            depth[token.tag] += token.nesting
        elif words := fill(token.content) if token.type == "name" else token.content:
            look = (depth["strong"] > 0, depth["em"] > 0)
            if spans and (spans[-1].is_bold, spans[-1].is_italic) == look:
                spans[-1].text += words
            else:
                spans.append(Span(words, *look))
    return spans
