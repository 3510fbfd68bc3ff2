"""The parts of Word's XML that python-docx has no calls for. Text goes in only as an element's text."""

import re
from typing import TypeAlias

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement

from reports.formats.paper import clean

Element: TypeAlias = BaseOxmlElement
BRAND, QUIET = "12404D", "52646A"


def element(tag: str, *children: Element, **attributes: object) -> Element:
    made: Element = OxmlElement(f"w:{tag}", {qn(f"w:{k}"): str(v) for k, v in attributes.items()})
    made.extend(children)
    return made


def twips(points: float) -> int:
    return round(20 * points)


def run(text: str, is_bold: bool = False, is_italic: bool = False) -> Element:
    looks = [element(tag) for tag, is_on in (("b", is_bold), ("i", is_italic)) if is_on]
    made = element("r", element("rPr", *looks)) if looks else element("r")
    for number, line in enumerate(clean(text).split("\n")):
        made.extend([element("br"), _holding("t", line)] if number else [_holding("t", line)])
    return made


def tab() -> Element:
    return element("r", element("tab"))


def paragraph(style: str, *content: Element, stays: bool = False) -> Element:
    """One that `stays` is kept on a page with the next."""
    options = element("pPr", element("pStyle", val=style.replace(" ", "")))
    if stays:
        options.append(element("keepNext"))
    return element("p", options, *content)


def field_start(code: str) -> list[Element]:
    return [_mark("begin"), element("r", _holding("instrText", f" {code} ")), _mark("separate")]


def field_end() -> Element:
    return _mark("end")


def field(code: str, shown: str, is_bold: bool = False) -> list[Element]:
    """It shows `shown` until Word works it out again."""
    start, end = field_start(code), field_end()
    for part in (*start, end) if is_bold else ():
        part.insert(0, element("rPr", element("b")))
    return [*start, run(shown, is_bold), end]


def bookmark(name: str, number: int, *content: Element) -> list[Element]:
    start, end = element("bookmarkStart", id=number, name=name), element("bookmarkEnd", id=number)
    return [start, *content, end]


def name_of(number: str) -> str:
    """The bookmark around “Table A1”."""
    return "_Ref_" + re.sub(r"\W", "_", number)


def reference_to(number: str, is_bold: bool = False) -> list[Element]:
    """It keeps the look of the text around it."""
    return field(rf"REF {name_of(number)} \h \* MERGEFORMAT", number, is_bold)


def counted(series: str, number: str, is_bold: bool = False) -> list[Element]:
    """“Table A1”, whose last digits are a field that Word keeps in order."""
    before = number.rstrip("0123456789")
    count = number.removeprefix(before)
    restart = r" \r 1" if count == "1" and before[-1:].isalpha() else ""  # in an appendix
    return [run(before, is_bold), *field(rf"SEQ {series} \* ARABIC{restart}", count, is_bold)]


def _holding(tag: str, text: str) -> Element:
    made = element(tag)
    made.text = text
    made.set(qn("xml:space"), "preserve")
    return made


def _mark(kind: str) -> Element:
    return element("r", element("fldChar", fldCharType=kind))
