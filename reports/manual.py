"""The README and docs/ as pages. They are written for a repository's viewer, whose anchors we keep."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from django.conf import settings
from django.urls import reverse

if TYPE_CHECKING:
    from markdown_it.token import Token

ABOUT = "about"  # the README's name as a page
_FRONT_SECTIONS = ("First steps", "The manual")
_SCROLLS = 'tabindex="0" role="group"'  # so that a keyboard can reach what is off the screen


class Heading(NamedTuple):
    level: int
    text: str
    anchor: str


class Page(NamedTuple):
    html: str  # without its title
    headings: list[Heading]

    @property
    def title(self) -> Heading:
        return self.headings[0]

    @property
    def contents(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.level == 2]


@cache
def sources() -> dict[str, str]:
    """Each page's file, by the page's name. A folder's README stands for the folder."""
    names = {path.removesuffix(".md").removesuffix("/README"): path for path in _files("*.md")}
    return {name: f"docs/{path}" for name, path in names.items()} | {ABOUT: "README.md"}


@cache
def images() -> dict[str, Path]:
    return {path.removesuffix(".png"): _root() / "docs" / path for path in _files("*.png")}


@cache
def page(name: str) -> Page:
    return _rendered(_read(sources()[name]), sources()[name])


@cache
def front_page() -> Page:
    """What the README has for someone whose server is running already."""
    sections = re.split(r"^(?=## )", _read("README.md"), flags=re.MULTILINE)
    wanted = [text for text in sections if text.split("\n")[0][3:] in _FRONT_SECTIONS]
    return _rendered("".join(["# Manual\n", *wanted]), "README.md")


def _root() -> Path:
    return Path(settings.MANUAL_ROOT)


def _files(pattern: str) -> list[str]:
    docs = _root() / "docs"
    return sorted(path.relative_to(docs).as_posix() for path in docs.rglob(pattern))


def _read(source: str) -> str:
    return (_root() / source).read_text(encoding="utf-8")


def _rendered(text: str, source: str) -> Page:
    from markdown_it import MarkdownIt

    markdown = MarkdownIt("commonmark").enable("table")
    tokens = markdown.parse(text)
    headings = list(_anchor_headings(tokens))
    inline = [child for block in tokens for child in block.children or ()]
    for token in (*tokens, *inline):
        _adapt(token, source)
    after_title = tokens[3:]  # a heading is three tokens
    html = markdown.renderer.render(after_title, markdown.options, {})
    html = html.replace("<table>", f'<div class="scroll" {_SCROLLS} aria-label="Table"><table>')
    html = html.replace("</table>", "</table></div>").replace("<th></th>", "<td></td>")
    return Page(html.replace("<pre>", f'<pre {_SCROLLS} aria-label="Example">'), headings)


def _anchor_headings(tokens: Sequence["Token"]) -> Iterator[Heading]:
    used: Counter[str] = Counter()
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            text = "".join(part.content for part in tokens[index + 1].children or ())
            slug = re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")
            anchor = f"{slug}-{used[slug]}" if used[slug] else slug
            used[slug] += 1
            token.attrSet("id", anchor)
            yield Heading(int(token.tag[1]), text, anchor)


def _adapt(token: "Token", source: str) -> None:
    for name in token.attrs.keys() & {"href", "src"}:
        token.attrSet(name, _address(str(token.attrs[name]), source))
    # The content security policy allows no inline style.
    if token.attrs.pop("style", "") == "text-align:right":
        token.attrSet("class", "number")


def _address(link: str, source: str) -> str:
    """A link between files, as one between pages. Any other is left as it is."""
    path, mark, anchor = link.partition("#")
    target = posixpath.normpath(posixpath.join(posixpath.dirname(source), path)) if path else ""
    for name, file in sources().items():
        if file == target:
            return reverse("manual-page", args=[name]) + mark + anchor
    image = target.removeprefix("docs/").removesuffix(".png")
    return reverse("manual-image", args=[image]) if image in images() else link
