"""Kinds of record that are one flat row each: redds, counts, ages, flows and the rest.

A Ledger names a model and its columns. Upload, entry, editing, export and the API all follow
from that, and all save through `surveys.intake`.
"""
