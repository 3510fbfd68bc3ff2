"""One Document, as each kind of file."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple, TypeAlias

from reports.document import Document

Progress: TypeAlias = Callable[[float, str], None]


class Format(NamedTuple):
    label: str
    content_type: str
    module: str  # imported only when used, since some load slowly
    has_charts: bool = True


_OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {
    "pdf": Format("PDF", "application/pdf", "pdf"),
    "docx": Format("Word", f"{_OFFICE}.wordprocessingml.document", "word"),
    "xlsx": Format("Excel", f"{_OFFICE}.spreadsheetml.sheet", "excel", has_charts=False),
    "csv": Format("CSV", "text/csv; charset=utf-8", "plain", has_charts=False),
    "html": Format("HTML", "text/html; charset=utf-8", "web"),
}


def render(document: Document, kind: str, progress: Progress = lambda share, stage: None) -> bytes:
    return bytes(import_module(f"{__name__}.{FORMATS[kind].module}").render(document, progress))
