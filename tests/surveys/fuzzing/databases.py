"""A simulated season, kept as a program might keep it: in header, detail and look-up tables."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from tests.surveys.fuzzing.reading import grid
from tests.surveys.fuzzing.seeds import shuffled

_KEY_STYLES = [str, "{:03}".format, "S-{}".format, lambda n: f"{{{n * 7919:08X}-AB}}"]


class Handling(NamedTuple):
    date: date
    reach: str
    tag: str
    sex: str
    count: int


@dataclass
class Database:
    tables: dict[str, list[dict]]
    truth: list[Handling]  # of the rows that have a header
    is_flawed: bool = False  # so that a question or an error is right

    def grids(self, random):
        grids = []
        for name, rows in shuffled(random, self.tables.items()):
            headers = list(rows[0]) if random.random() < 0.6 else shuffled(random, rows[0])
            body = [[row[header] for header in headers] for row in shuffled(random, rows)]
            grids.append(grid(name, [headers, *body]))
        return grids


def simulated(random):
    maker = _Maker(random)
    for change in (maker.look_up_sex, maker.look_up_reach, maker.split_off_days, maker.add_staff):
        if random.random() < 0.35:
            change()
    flaws = [
        maker.add_orphans,
        maker.repeat_a_key,
        maker.lose_a_header,
        maker.keep_one_books_headers,
        maker.add_copy,
        maker.add_summary,
    ]
    if random.random() < 0.5:
        maker.database.is_flawed = True
        random.choice(flaws)()
    return maker.database


class _Maker:
    def __init__(self, random):
        self.random, self.spelt = random, random.choice(_KEY_STYLES)
        stem = random.choice(["Survey", "Trip", "Visit", "Sheet"])
        self.key = stem + random.choice(["ID", "_id", " No", "Key"])
        self.surveys = random.choice([f"{stem}s", f"tbl{stem}", "Header", "Table1"])
        self.own_key = "ID" if stem in self.surveys and random.random() < 0.3 else self.key
        self.is_composite = self.own_key == self.key and random.random() < 0.25
        self.fish = random.choice(["Fish", "tblCarcass", "Detail", "Table2"])
        self.chops = random.choice(["Chops", "Tallies", "Table3"])
        self.database = Database({}, [])
        self.tables = self.database.tables
        self.parents = [(self.surveys, self.own_key)]
        self._fill()

    def _fill(self):
        random = self.random
        is_one_each, has_chops, has_row_ids = (random.random() < p for p in (0.2, 0.6, 0.4))
        for number in range(random.choice([2, 3, 6, 14, 24])):
            day, reach = date(2025, 10, 6) + timedelta(days=7 * (number // 2)), f"R{number % 2 + 1}"
            self._add(
                self.surveys, self._keys(number, self.own_key) | {"Date": day, "Reach": reach}
            )
            for _ in range(1 if is_one_each else random.randint(number == 0, 3)):
                tag, sex = str(500 + len(self.database.truth)), random.choice("MF")
                row_id = {"ID": len(self.tables.get(self.fish, ())) + 1} if has_row_ids else {}
                cells = {"Tag": tag, "Action": "T", "Sex": sex}
                self._add(self.fish, row_id | self._keys(number, self.key) | cells)
                self.database.truth.append(Handling(day, reach, tag, sex, 1))
            if has_chops and (number == 0 or random.random() < 0.8):
                count = random.randint(2, 90)
                self._add(self.chops, self._keys(number, self.key) | {"Chops": count})
                self.database.truth.append(Handling(day, reach, "", "", count))

    def _add(self, table, row):
        self.tables.setdefault(table, []).append(row)

    def _keys(self, number, header):
        """A composite key's second part starts again in each book."""
        if self.is_composite:
            return {"BookID": number // 3 + 1, header: self.spelt(number % 3 + 1)}
        return {header: self.spelt(number + 1)}

    def _move_out(self, table, column, name, key):
        """Put a column's values in a table of their own, and a key in their place."""
        rows = self.tables[table]
        found = shuffled(self.random, sorted({row[column] for row in rows}))
        self.tables[name] = [{key: n, column: value} for n, value in enumerate(found, 1)]
        for row in rows:
            row[key] = found.index(row.pop(column)) + 1

    def look_up_sex(self):
        self._move_out(self.fish, "Sex", self.random.choice(["luSex", "Sexes", "Codes"]), "SexID")

    def look_up_reach(self):
        self._move_out(self.surveys, "Reach", "Sites", "SiteID")
        self.parents.append(("Sites", "SiteID"))

    def split_off_days(self):
        self._move_out(self.surveys, "Date", "Days", "DayID")
        self.parents.append(("Days", "DayID"))

    def add_staff(self):
        self.tables["Staff"] = [
            {"ID": n, "Name": f"Person {n}", "Phone": 5550100 + n} for n in range(1, 30)
        ]

    # Flaws.

    def add_orphans(self):
        rows = self.tables[self.chops if self.chops in self.tables else self.fish]
        for number in range(self.random.choice([1, 1, 20])):
            tag = {"Tag": 900 + number} if "Tag" in rows[0] else {}
            rows.append(rows[0] | {self.key: self.spelt(700 + number)} | tag)

    def repeat_a_key(self):
        table, key = self.random.choice(self.parents)
        row = self.random.choice(self.tables[table])
        other = {"Date": date(2025, 9, 29), "Reach": "R9", "DayID": 99, "SiteID": 99}
        self._add(
            table, row | {header: other[header] for header in other if header in row.keys() - {key}}
        )

    def lose_a_header(self):
        rows = self.tables[self.random.choice(self.parents)[0]]
        if len(rows) > 1:
            rows.pop(self.random.randrange(len(rows)))

    def keep_one_books_headers(self):
        rows = self.tables[self.surveys]
        rows[:] = [row for row in rows if row.get("BookID", 1) == 1]

    def add_copy(self):
        table = self.random.choice(
            [name for name in (self.fish, self.chops, self.surveys) if name in self.tables]
        )
        name = self.random.choice([f"{table} old", f"{table}2", "Clean"])
        self.tables[name] = self.tables[table][self.random.randint(0, 1) :] or self.tables[table]

    def add_summary(self):
        if len(self.database.truth) < 3:
            return  # a total of two could as well be two chops
        totals = {}
        for handling in self.database.truth:
            totals[handling.date] = totals.get(handling.date, 0) + handling.count
        name, header = (
            self.random.choice(["Sheet9", "Totals"]),
            self.random.choice(["Count", "Chops"]),
        )
        self.tables[name] = [{"Date": day, header: count} for day, count in totals.items()]
