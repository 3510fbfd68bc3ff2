"""Uploads: preview, import and undo, the same way for every kind of file."""
