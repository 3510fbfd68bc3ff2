"""Photographs of records: checked, drawn afresh, and kept in the database."""
