"""Any profile, and any answers, give a report or a refusal, on any file."""

import json
from collections import Counter
from contextlib import suppress
from copy import deepcopy

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from surveys.imports import profile_files
from surveys.imports.importers import KINDS
from surveys.imports.sheets import SheetImporter
from surveys.models import SourceProfile, Upload
from surveys.sheets.problems import InputError
from surveys.sheets.profiles import FORMAT, Profile, from_data, from_json, shipped
from surveys.sheets.settings import SETTINGS
from tests.surveys.fuzzing.databases import simulated
from tests.surveys.fuzzing.reading import grid, read
from tests.surveys.fuzzing.seeds import for_each_seed, mistyped, odd_text

SHEET_KINDS = {name: each.of for name, each in KINDS.items() if issubclass(each, SheetImporter)}
HEADERS = [
    "Year", "Month", "Day", "Julian", "Total", "Female Chops", "Male Chops", "Recap ID", "Tag", "Coho",
    "North Count", "South Count", "North Hours", "Easting", "Northing", "Zone", "SurveyID", "", "#ERROR",
]  # fmt: skip
CELLS = [
    "", "", "0", "1", "2", "7", "31", "2025", "2025-10-14", "10/11/2025", "7-Oct", "2025-10-15T01:30:00Z",
    "R1", "T", "C", "F", "r/c", "no fish", '"', "Total", "n/a", "500000", "4982950", "121 15 18", "-122.3",
    "coho", "#ERROR",
]  # fmt: skip
SOUND_SETTINGS = {"hemisphere": "W", "utm_zone": "10", "times": "utc", "time_zone": "Asia/Tokyo"}
ABOUT_THE_FILE = [
    *[{}] * 8,
    *({"encoding": name} for name in ("hex", "utf-7", "unicode_escape", "utf-16")),
    *({"profile": name} for name in ("none", "Theirs", "Survey123", "?")),
    {"sheet": "Fish"},
]
NOT_TEXT = [None, True, 1, 1e999, [], {}, [[]], {"": {}}, "\x00", "\ud800", "x" * 1001, "#ERROR"]


class Case:
    """A file of some kind, and answers that name its own tables, headers and cells."""

    def __init__(self, random, is_one_table=False):
        self.random = random
        self.kind = random.choice(["carcasses"] * 12 + ["passage", "redds"] * 3 + [*SHEET_KINDS])
        self.layout = SHEET_KINDS[self.kind].layout
        if is_one_table or random.random() < 0.6:
            self.grids = [self._odd_table("")]
        elif random.random() < 0.5:
            self.grids = [self._odd_table(name) for name in ("Surveys", "Week 2", "Chops")]
        else:
            self.grids = simulated(random).grids(random)
        self.headers = [header for each in self.grids for header in next(each.rows()).cells]

    def _odd_table(self, name):
        random = self.random
        headers = [
            random.choice(group[:3]) for group in self.layout.required if random.random() < 0.9
        ]
        headers += [*random.sample(HEADERS, random.randint(0, 4)), self.column()]
        columns = [[header, *self._cells(header)] for header in headers]
        return grid(name, zip(*columns, strict=True))

    def _cells(self, header):
        column = self.layout.by_name.get(header)
        usual = self._sound_cells(column) if column else self.random.sample(CELLS, 2)
        return [
            self.random.choice(usual) if self.random.random() < 0.9 else self.cell()
            for _ in range(4)
        ]

    def _sound_cells(self, column):
        sound = list(column.choices)
        for text in CELLS:
            with suppress(ValueError):
                sound += [text] * (column.codes is None and column.parse(text) is not None)
        return sound or CELLS

    def cell(self):
        return self.random.choice(CELLS) if self.random.random() < 0.8 else odd_text(self.random)

    def column(self):
        names = [*self.layout.by_name]
        return self.random.choice(names[:8] if self.random.random() < 0.5 else names)

    def header(self):
        return self.random.choice(self.headers)

    def table(self):
        return self.random.choice([each.name or "Fish" for each in self.grids] + ["T*"])

    def some(self, make):
        return [make() for _ in range(self.random.randint(1, 3))]

    def value(self):
        if self.random.random() < 0.4:
            name = self.random.choice([*SETTINGS])
            return name, SOUND_SETTINGS[name]
        column = self.layout.by_name[self.column()]
        return column.name, self.random.choice(self._sound_cells(column))

    def target(self):
        name, (other, text) = self.column(), self.value()
        kept = f"keep:{self.random.choice(['text', 'number', 'date', 'choice'])}"
        return self.random.choice(
            ["", name, name, f"{name}+", f"{name}, {other}: {text}", kept, "own:x"]
        )

    def code(self):
        column = self.layout.by_name[self.column()]
        return column.name, {self.cell(): self.random.choice(["", *column.choices])}

    def _shared_parts(self):
        target = self.target()
        return {
            "columns": dict(
                self.some(lambda: (self.header(), self.random.choice([target, self.target()])))
            ),
            "codes": dict(self.some(self.code)),
            "values": dict(self.some(self.value)),
            "tables": {self.table(): self.random.choice(["read", "skip"])},
            "links": {self.table(): [self.header() or "A", self.table(), self.header() or "A"]},
            "length_unit": self.random.choice(["mm", "cm", "in"]),
        }

    def _some_of(self, parts):
        return {name: part for name, part in parts.items() if self.random.random() < 0.4}

    def answers(self):
        own = {
            "only": {self.header(): self.some(self.cell)},
            "date_order": "dmy",
            "bare_totals": "count",
        }
        answers = self._some_of(self._shared_parts() | self._some_of(own))
        if self.random.random() < 0.2:
            answers["columns"] = {self.header(): mistyped(self.random, self.target())}
        return answers

    def profile(self):
        own = {
            "headers": [self.headers],
            "asks_about_new_columns": True,
            "records": [self.some(self.header), []],
            "keys": self.some(lambda: {self.header(): self.header()}),
            "look_ups": dict(self.some(lambda: (self.header(), self.table()))),
            "ignore": [self.header()],
            "group_mark": self.random.choice("-/_"),
            "date_fallbacks": self.some(self.header),
            "only": {"Trial Creek": {self.header(): self.some(self.cell)}},
            "without": {self.header(): self.some(self.cell)},
            "many_years": True,
        }
        known = {
            "format": FORMAT,
            "name": "Theirs",
            "kind": self.kind,
            "known_by": [self.headers[:1]],
        }
        return known | self._some_of(self._shared_parts() | own)


def mutated(random, data):
    """With one of its parts, at any depth, renamed or replaced."""
    inner = data = deepcopy(data)
    while True:
        key = random.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
        if not (isinstance(inner[key], dict | list) and inner[key] and random.random() < 0.7):
            break
        inner = inner[key]
    if isinstance(inner, dict) and random.random() < 0.3:
        inner[mistyped(random, key)] = inner.pop(key)
    else:
        inner[key] = random.choice([*NOT_TEXT, odd_text(random)])
    return data


@pytest.mark.no_database
def test_a_mutated_profile_is_refused_or_comes_back_from_its_export():
    outcomes = Counter()

    def check(random):
        text = json.dumps(mutated(random, random.choice(shipped()).to_data()))
        try:
            profile = from_json(
                (mistyped(random, text) if random.random() < 0.2 else text).encode()
            )
        except InputError as error:
            outcomes["refused"] += bool(str(error).encode())
        else:
            outcomes["read"] += 1
            assert from_json(profile.trimmed().to_json().encode()).to_json() == profile.to_json()

    for_each_seed(check, 300)
    assert min(outcomes["refused"], outcomes["read"]) > 20


@pytest.mark.no_database
@pytest.mark.parametrize(
    "text", ["#ERROR", "'=A1", "\x00", "x" * 1001], ids=lambda text: ascii(text[:6])
)
def test_whatever_was_answered_a_stored_profile_loads_again(text):
    many = dict.fromkeys([text, *map(str, range(2001))], "")
    profile = Profile(
        "Ours", headers=[list(many)] * 2, columns=many, codes={"sex": many, text: {}}, tables={text: "skip"},
        links={"A": [text, "B", "C"]}, values={"kind": text}, only={"Mill Creek": {"Boat": list(many)}},
    ).trimmed()  # fmt: skip
    assert from_data(profile.to_data()).to_data() == profile.to_data()
    assert "7" in profile.columns


@pytest.mark.no_database
def test_any_profile_and_answers_read_any_file_or_refuse_it():
    outcomes = Counter()

    def check(random):
        case = Case(random)
        with suppress(InputError):
            profile = from_data(case.profile()) if random.random() < 0.5 else Profile()
            profile_files.check(profile, case.layout)
            found = read(case.grids, SHEET_KINDS[case.kind], profile, **case.answers())
            outcomes[bool(found.records)] += 1

    for_each_seed(check, 300)
    assert min(outcomes[True], outcomes[False]) > 20


@pytest.mark.no_database
def test_a_profile_too_large_for_its_page_is_refused():
    headers = [[f"{table}-{n}" for n in range(500)] for table in range(100)]
    content = json.dumps(Profile("Theirs", "carcasses", headers=headers).to_data()).encode()
    with pytest.raises(InputError, match="at most 2,000 headers"):
        profile_files.add(None, content, None)


def test_a_profile_can_be_added_edited_and_used_in_an_upload(season, biologist, signed_in):
    client, uploads = signed_in(biologist), f"{season.get_absolute_url()}uploads/"
    states = Counter()

    def add_and_edit(profile):
        file = SimpleUploadedFile("theirs.json", json.dumps(profile).encode())
        if (added := client.post(f"{uploads}profiles/new/", {"file": file})).status_code == 302:
            form = client.get(added.url).context["form"]
            saved = client.post(added.url, {f.name: f.initial for f in form if f.initial})
            assert saved.status_code == 302, saved.context["form"].errors

    def check(random):
        case = Case(random, is_one_table=True)
        SourceProfile.objects.all().delete()
        add_and_edit(case.profile())
        sent = {
            "kind": case.kind,
            "file": SimpleUploadedFile("week.csv", case.grids[0].text.encode()),
            "reading": json.dumps(case.answers() | random.choice(ABOUT_THE_FILE)),
            "profile_name": random.choice(["", odd_text(random)]),
        }
        options = dict.fromkeys(("confirm", "create", "hold"), True)
        reply = client.post(f"/api/v1/seasons/{season.slug}/uploads/", sent | options)
        if reply.status_code == 400 and "id" not in reply.json():
            return  # the answers themselves were refused
        upload = Upload.objects.get(pk=reply.json()["id"])
        assert not upload.error
        assert client.get(upload.get_absolute_url()).status_code == 200
        states[upload.state] += 1
        assert all(stored.profile.name == stored.name for stored in SourceProfile.objects.all())

    for_each_seed(check, 12)
    assert states.keys() == {"imported", "refused"}
