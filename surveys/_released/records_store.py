"""surveys.records.store, as 0.1.0 had it."""

from surveys.carcasses.store import unproof as unproof
from surveys.intake.commit import commit as commit
