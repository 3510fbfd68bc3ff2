"""Import paths of earlier releases, forwarded to today's code. Nothing in the project uses them.

A module that moved whole is the same object under both names. One that was split or reshaped has
a small adapter in this package.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_REMOVED_PACKAGES = {"surveys.records"}
MOVED = {
    "surveys.carcasses.submissions": "surveys.devices.submissions",
    "surveys.imports.kinds": "surveys.imports.importers",
    "surveys.ledgers.matching": "surveys._released.ledgers_matching",
    "surveys.ledgers.reading": "surveys._released.ledgers_reading",
    "surveys.records.audit": "surveys.changes.audit",
    "surveys.records.browsing": "surveys.carcasses.browsing",
    "surveys.records.editing": "surveys.carcasses.editing",
    "surveys.records.flags": "surveys.carcasses.flags",
    "surveys.records.histories": "surveys.carcasses.histories",
    "surveys.records.journal": "surveys.changes.journal",
    "surveys.records.loading": "surveys.carcasses.loading",
    "surveys.records.matching": "surveys.intake.plan.types",
    "surveys.records.overview": "surveys.carcasses.overview",
    "surveys.records.placement": "surveys.intake.checks",
    "surveys.records.plan": "surveys._released.records_plan",
    "surveys.records.setup": "surveys.setup",
    "surveys.records.store": "surveys._released.records_store",
    "surveys.records.submissions": "surveys.devices.submissions",
    "surveys.records.writing": "surveys.changes.writing",
    "surveys.sheets.carcass_sheet": "surveys.carcasses.sheet",
}


class _Forwarder(MetaPathFinder, Loader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in MOVED or fullname in _REMOVED_PACKAGES:
            return ModuleSpec(fullname, self, is_package=fullname in _REMOVED_PACKAGES)
        return None

    def exec_module(self, module: ModuleType) -> None:
        # Python gives the importer whatever stands in sys.modules when this returns.
        if module.__name__ in MOVED:
            sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def forward_old_paths() -> None:
    sys.meta_path.insert(0, _Forwarder())
