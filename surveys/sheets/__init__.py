"""Reading the files that agencies keep. Nothing here needs Django or a database."""
