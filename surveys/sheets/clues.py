"""What a file's cells and name suggest about its season, before there is a season to read it for."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from surveys.sheets import belonging
from surveys.sheets.columns import Layout, Reading
from surveys.sheets.dates import orders_that_fit, parse_date
from surveys.sheets.grid import Grid
from surveys.sheets.headers import find_header
from surveys.sheets.values import simplified

_DATE_HEADER = re.compile(r"date|^day$|^today$")
_OTHER_DATE = re.compile("creat|edit|modif|updat|entered|entry|releas|submi|qc|proof|emerg")
_HEADERS = {
    "stream": r"(stream|river|creek|tributary|waterbody|watershed)(name)?",
    "year": r"(run|survey|biological|spawn)?year",
    "species": r"species(name|code)?|commonname",
    "run": r"run(type)?|race",
}
_RUN_IN_NAME = re.compile(
    r"late[ _.-]?fall|fall|winter|spring(?![ _-]?creek)|summer", re.IGNORECASE
)
_SPECIES_IN_NAME = re.compile("chinook|coho|steelhead|chum|sockeye", re.IGNORECASE)
_NOT_A_STREAM = re.compile(
    r"(carcass|redd|survey|sheet|count|chop|tag|fish|file|flow|week|book|table|export|record)(e?s)?|"
    r"data(base)?|final|copy|of|the|raw|new|old|all|live|dead|daily|passage|summary|histories|"
    r"covariates|intervals|subsampling|upstream|estimates|snorkel|weir|trap|master|escapement|demo|"
    r"test|untitled|mark|recovery|recapture|capture|matrix|season|year|last|run|salmon|our|"
    r"usgs|cdec|cwt.*|releases|fresh|adults|grilse|and|for|from|with"
)
_WATER = ("river", "creek", "fork", "brook", "slough")


@dataclass
class Clues:
    """Each value with the number of rows that give it."""

    days: Counter[date] = field(default_factory=Counter)
    years: Counter[int] = field(default_factory=Counter)
    streams: Counter[str] = field(default_factory=Counter)
    runs: Counter[str] = field(default_factory=Counter)
    species: Counter[str] = field(default_factory=Counter)

    def read(self, grid: Grid, layout: Layout) -> None:
        for name, texts in _telling_columns(grid, layout):
            if name == "date":
                self.days += _days(texts)
            elif name == "year":
                self.years += _years(texts)
            elif name == "stream":
                self.streams += texts
            else:
                self._read_codes(name, texts)

    def _read_codes(self, name: str, texts: Counter[str]) -> None:
        column = belonging.RUN if name == "run" else belonging.SPECIES
        for text, rows in texts.items():
            code = (column.codes or {}).get(text.casefold(), "")
            if code and code not in ("other", "unknown"):
                (self.runs if name == "run" else self.species)[code] += rows
            if name == "species" and text.casefold() in belonging.SPECIES_AND_RUN:
                self.runs[belonging.SPECIES_AND_RUN[text.casefold()][1]] += rows


def _telling_columns(grid: Grid, layout: Layout) -> Iterator[tuple[str, Counter[str]]]:
    header = find_header(grid, layout, Reading())
    places: dict[str, int] = {}
    for index, text in enumerate(header.cells):
        if name := _tells(simplified(text)):
            places.setdefault(name, index)
    texts: dict[str, Counter[str]] = {name: Counter() for name in places}
    for number, cells in grid.rows() if places else ():
        for name, index in places.items():
            if number > header.number and index < len(cells) and cells[index]:
                texts[name][cells[index]] += 1
    yield from texts.items()


def _tells(header: str) -> str:
    if _DATE_HEADER.search(header) and not _OTHER_DATE.search(header):
        return "date"
    return next((name for name, each in _HEADERS.items() if re.fullmatch(each, header)), "")


def _days(texts: Counter[str]) -> Counter[date]:
    orders, _ = orders_that_fit(texts)
    order = "mdy" if "mdy" in orders or not orders else min(orders)
    days: Counter[date] = Counter()
    for text, rows in texts.items():
        with suppress(ValueError):
            if 1851 < (day := parse_date(text, order)).year < 2199:
                days[day] += rows
    return days


def _years(texts: Counter[str]) -> Counter[int]:
    years: Counter[int] = Counter()
    for text, rows in texts.items():
        if year := year_in(text):
            years[year] += rows
    return years


def year_in(name: str) -> int | None:
    found = re.search(r"(?<!\d)(19|20)\d\d(?!\d)", name)
    return int(found[0]) if found else None


def run_in(name: str) -> str:
    found = _RUN_IN_NAME.search(name)
    return re.sub(r"^late.?", "late-", found[0].lower()) if found else ""


def species_in(name: str) -> str:
    found = _SPECIES_IN_NAME.search(name)
    return found[0].lower() if found else ""


def stream_in(name: str, known: Collection[str]) -> str:
    """The known stream that a file is named for, or else the first words that could be a name."""
    stem = re.sub(r"\.\w{2,5}$", "", name)
    stem = _SPECIES_IN_NAME.sub(" ", _RUN_IN_NAME.sub(" ", stem))
    if stream := known_stream(stem, known):
        return stream
    own: list[str] = []
    for word in _words(stem):
        if own and _NOT_A_STREAM.fullmatch(word):
            break
        own += [word] if len(word) > 2 and not _NOT_A_STREAM.fullmatch(word) else []
        if word in _WATER:
            break
    return " ".join(own).title() if set(own) - set(_WATER) else ""


def known_stream(text: str, known: Collection[str]) -> str:
    """The one stream that a text names, in full or by its initials."""
    for is_named in (_spells_out, _gives_initials):
        streams = [stream for stream in known if is_named(_words(text), _words(stream))]
        if len(streams) == 1:
            return streams[0]
    return ""


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower())


def _spells_out(words: list[str], stream: list[str]) -> bool:
    proper = set(stream) - set(_WATER)
    water = set(words) & set(_WATER)  # Bear Creek is not Bear River
    return bool(proper) and proper <= set(words) and water <= set(stream)


def _gives_initials(words: list[str], stream: list[str]) -> bool:
    return len(stream) > 1 and "".join(word[0] for word in stream) in words[:1]
