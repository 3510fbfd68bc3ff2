"""From the study area to the whole river: bases, ordered steps, and their interval."""
