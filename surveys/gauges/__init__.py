"""Fetch a stream's daily flow and temperature from USGS or CDEC. Nothing else here goes online."""
