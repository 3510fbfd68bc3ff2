"""Every kind of upload. A new kind is one Importer and one line here."""

from surveys.imports.base import Importer
from surveys.imports.carcasses import CarcassImporter
from surveys.imports.escapemr import EscapeMRImporter
from surveys.imports.tables import TableImporter

_IMPORTERS: list[type[Importer]] = [
    CarcassImporter,
    EscapeMRImporter,
    TableImporter,
]

KINDS = {importer.kind: importer for importer in _IMPORTERS}
ONE_FILE_KINDS = {
    kind: importer for kind, importer in KINDS.items() if importer is not EscapeMRImporter
}
