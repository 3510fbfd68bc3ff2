"""A zip of files, and which of them hold tables. Nothing is written to disk."""

import io
import posixpath
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from surveys.sheets.problems import InputError, counted, refusal, some
from surveys.sheets.unpacking import MOST_UNPACKED_BYTES, Notice

MOST_FILES = 500

_TABLES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".mdb", ".accdb")  # fmt: skip
_ARCHIVES = (".zip", ".7z", ".rar", ".gz", ".tgz", ".tar")
_PROSE = ("readme", "read me", "read_me", "license", "licence")
_WORKBOOK_PARTS = {"[content_types].xml", "_rels/.rels", "xl/workbook.xml", "content.xml"}
_ENCRYPTED = 0x1


def opened(content: bytes) -> ZipFile | None:
    """None unless it is a zip of files. Most workbooks are zips too, of their own parts."""
    if not content.startswith(b"PK"):
        return None
    try:
        archive = ZipFile(io.BytesIO(content))
    except Exception:
        raise refusal(
            "unreadable",
            "The workbook or zip cannot be opened. It may be damaged, or cut short by a download. "
            "Save it again, or use CSV.",
        ) from None
    paths = {path_of(entry).lower() for entry in archive.infolist()}
    return None if paths & _WORKBOOK_PARTS else archive


def path_of(entry: ZipInfo) -> str:
    return entry.filename.replace("\\", "/")


def sort_members(archive: ZipFile) -> tuple[list[ZipInfo], list[str]]:
    """The files that hold tables, and the paths of the others."""
    files = [entry for entry in archive.infolist() if not is_clutter(path_of(entry))]
    tables = [entry for entry in files if _holds_tables(path_of(entry))]
    others = [path_of(entry) for entry in files if not _holds_tables(path_of(entry))]
    if not tables:
        found = f" {passed_over(others).message}" if others else ""
        raise refusal("empty-file", f"The zip holds no CSV file, workbook or database.{found}")
    if len(tables) > MOST_FILES:
        raise too_large(f"{MOST_FILES} files of tables")
    if sum(entry.file_size for entry in tables) > MOST_UNPACKED_BYTES:
        raise too_large(f"{MOST_UNPACKED_BYTES // 2**20} MB once unpacked")
    return tables, others


def is_clutter(path: str) -> bool:
    """A folder, or what macOS and Office leave beside a person's files."""
    steps = [step for step in path.split("/") if step not in (".", "..")]
    return path.endswith("/") or any(step.startswith((".", "__MACOSX", "~$")) for step in steps)


def _holds_tables(path: str) -> bool:
    name = posixpath.basename(path).lower()
    return name.endswith(_TABLES) and not (name.endswith(".txt") and name.startswith(_PROSE))


def passed_over(paths: list[str]) -> Notice:
    archives = [path for path in paths if path.lower().endswith(_ARCHIVES)]
    rest = [path for path in paths if not path.lower().endswith(_ARCHIVES)]
    sentences = []
    if archives:
        sentences.append(
            f"A zip within a zip is not opened, so upload it by itself if it holds records: {some(archives)}."
        )
    if rest:
        sentences.append(
            f"Not read, as no table: {counted(len(rest), 'file')} in the zip ({some(rest, 10)})."
        )
    return Notice("ignored-files", " ".join(sentences))


def read(archive: ZipFile, entry: ZipInfo) -> bytes:
    path = path_of(entry)
    if entry.flag_bits & _ENCRYPTED:
        raise refusal("password", f"“{path}” in the zip has a password. Zip it again without one.")
    # Python cannot limit what the other methods unpack to.
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise refusal(
            "unreadable",
            f"“{path}” in the zip is compressed in an unusual way. Zip it again by the "
            "ordinary method, Deflate.",
        )
    try:
        with archive.open(entry) as file:
            # No more than the size that it declares. If that is false, its checksum fails.
            return file.read(entry.file_size + 1)
    except MemoryError:
        raise
    except Exception:
        raise refusal("unreadable", f"“{path}” in the zip is damaged. Zip it again.") from None


def too_large(limit: str) -> InputError:
    return refusal("too-large", f"The zip holds more than {limit}. Split it into smaller ones.")
