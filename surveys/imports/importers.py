"""Every kind of upload. A new kind is one Importer and one line here."""

from surveys.imports.base import Importer
from surveys.imports.carcasses import CarcassImporter
from surveys.imports.escapemr import EscapeMRImporter
from surveys.imports.sheets import importer_for
from surveys.imports.tables import TableImporter
from surveys.ledgers.kinds import LEDGERS

_IMPORTERS: list[type[Importer]] = [
    CarcassImporter,
    EscapeMRImporter,
    TableImporter,
    *map(importer_for, LEDGERS.values()),
]

KINDS = {importer.kind: importer for importer in _IMPORTERS}
ONE_FILE_KINDS = {
    kind: importer for kind, importer in KINDS.items() if importer is not EscapeMRImporter
}
