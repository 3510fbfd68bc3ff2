"""Values that a form or a program gives, read as a sheet's cells would be."""

from typing import Any

from surveys.sheets.columns import Column, Reading


def read_given(column: Column, given: object) -> Any:
    """The value, or None if it is blank. Raises ValueError."""
    if isinstance(given, dict | list):
        raise ValueError("Give a single value.")
    text = "" if given is None else str(given).strip()
    if column.is_date and text and not text[:4].isdigit():
        raise ValueError(f"“{text}” is not a date. Write it as 2025-10-14.")
    return column.read(text, Reading())


def printable(text: str) -> str:
    """JSON can carry half of a character, which no reply could quote."""
    return text.encode(errors="replace").decode()
