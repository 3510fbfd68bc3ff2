"""The whole database in one file, which either kind of database can restore."""
