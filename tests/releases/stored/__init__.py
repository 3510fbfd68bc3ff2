"""What a release stores: its data folder and its backup, and what it showed of them.

`python -m tests.releases.stored` makes them, by using the release as people do. All their data
are invented or simulated.
"""

DATA_FOLDER, BACKUP, SHOWN = "data-folder.zip", "backup.zip", "shown.json.gz"
