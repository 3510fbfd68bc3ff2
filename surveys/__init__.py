"""What was seen: people, places, seasons, field records and file import."""

from surveys._released import forward_old_paths

forward_old_paths()
