"""What was seen: people, places, seasons, field records and file import."""
