"""The statistics. NumPy and SciPy only: no Django, files or clock."""
