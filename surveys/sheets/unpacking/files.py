"""The tables in a workbook or a database, or in each file of a zip."""

import base64
from zipfile import ZipFile, ZipInfo

from surveys.sheets.problems import InputError, refusal
from surveys.sheets.unpacking import (
    MOST_TEXT,
    UNREADABLE_WORKBOOK,
    Book,
    Contents,
    Member,
    Notice,
    cells,
    is_database,
    is_packed,
    zips,
)


def contents(content: bytes) -> Contents:
    archive = zips.opened(content)
    return _one_file("", content) if archive is None else _zipped_files(archive)


def is_too_large(error: BaseException) -> bool:
    # Newer workbook parsers refuse a far-off cell themselves.
    return isinstance(error, MemoryError) or "limit exceeded" in str(error).lower()


def _one_file(path: str, content: bytes) -> Contents:
    if is_database(content):
        from surveys.sheets.unpacking import access  # slow to import, and workbooks need none of it

        book, warnings = access.convert(content)
        return Contents([Member(path, book, is_database=True)], warnings)
    return Contents([Member(path, cells.convert(content))], [])


def _zipped_files(archive: ZipFile) -> Contents:
    tables, others = zips.sort_members(archive)
    found = Contents([], [zips.passed_over(others)] if others else [])
    room = MOST_TEXT
    for entry in tables:
        [member], warnings = _zipped_file(archive, entry)
        found.members.append(member)
        found.warnings.extend(
            Notice(code, f"In “{member.path}”: {message}") for code, message in warnings
        )
        room -= (
            entry.file_size if member.text_file else sum(len(s.text) for s in member.book.sheets)
        )
        if room < 0:
            raise zips.too_large(f"{MOST_TEXT // 2**20} MB of text")
    return found


def _zipped_file(archive: ZipFile, entry: ZipInfo) -> Contents:
    """Its content says how it is read, as that of a lone file does."""
    path, content = zips.path_of(entry), zips.read(archive, entry)
    if not is_packed(content):
        if len(content) > MOST_TEXT:
            raise zips.too_large(f"{MOST_TEXT // 2**20} MB of text")
        text_file = base64.b64encode(content).decode()
        return Contents([Member(path, Book([], []), text_file=text_file)], [])
    try:
        return _one_file(path, content)
    except InputError as error:
        problem = error.problems[0]
        raise refusal(problem.code, f"In “{path}”: {problem.message}") from None
    except BaseException as error:  # the parser's panics are not Exceptions
        if is_too_large(error) or isinstance(error, ImportError):
            raise
        raise refusal("unreadable", f"In “{path}”: {UNREADABLE_WORKBOOK}") from None
