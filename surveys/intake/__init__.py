"""The one way in for a sheet, whatever kind of record it holds.

A row moves forward through these stages, and never back:

1. `tables`: find the header, and give each column its fate.
2. `rows`: spell out dittos and blanks, and leave out totals and other seasons' rows.
3. `records`: read each row's cells as typed records.
4. `checks`: place each record in the season's reaches and periods.
5. `plan`: compare the records with what is stored, or ask.
6. `commit`: save the plan, in one transaction.

`sources` joins the tables of a file that has several, and takes each through stages 1 and 2.
The first three need no database. A row that stops at any stage is entered in the sheet's account.
What differs between kinds of record is declared in a `Kind`.
"""
