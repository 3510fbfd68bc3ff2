"""What becomes of a stored value on its way to the public.

The first defence is the catalogue: a column is published only if it is listed, with its guard.
Some typed text has to be published, such as tags and places, so it is also searched for the names
that the program's records hold, and for coordinates.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from reports.package.attributes import Guard
from reports.package.catalogue import RECORDS
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Season, Survey, User
from surveys.sheets.values import tag_key

_WORD = re.compile(r"[^\W\d_]+")
_INITIALS = re.compile(r"\b[A-Z]{2}\b")
_FILE_NAME = re.compile(r"[^\s“(]+\.(?:csv|xls[xm]?|ods|mdb|accdb|zip|jpe?g|png|heic)\b", re.I)
_ADDRESS = re.compile(r"[\w.+-]+@[\w-]+\.[\w.-]+")
_COORDINATE = re.compile(
    r"""(?<![\d.])(?:1[0-7]\d|[1-9]\d)\.\d{3,}(?!\d*/)  # degrees, but not the start of a DOI
    | \d{2,3}\s*[°º]\s*\d[\d.'′"″\s]*                   # degrees and minutes
    | \b\d{2,3}\s\d\d?(?:\s\d\d?)?\.\d+                 # the same, with no signs
    | \b\d{6}(?:\.\d+)?[\s,mEN]{1,6}\d{7}(?:\.\d+)?     # UTM, either way round
    | \b\d{7}(?:\.\d+)?[\s,mEN]{1,6}\d{6}(?:\.\d+)?""",
    re.VERBOSE,
)
# Words for weather, visibility and a stream's bed.
_DESCRIBING = """
    and bad bedrock boulder boulders breezy bright calm clay clear cloud clouds cloudy coarse cobble
    cold cool dark drizzle dry excellent fair fine fines fog foggy frost glare good gravel hail haze
    hazy heavy high hot ice large light low medium mild mist mixed moderate mostly mud muddy murky
    night none normal ok overcast partly poor rain raining rainy rock sand shade showers silt sleet
    slightly small smoke smoky snow storm sun sunny to turbid very warm wet wind windy
"""
# Words in the names of crews and accounts that are nobody's name.
_IMPERSONAL = """
    admin aerial air bank biologist boat counter creek crew dam diver east example field fork ground
    hatchery left lower main manager middle north observer office one other program reach reader
    right river rm simulated south staff survey team the three trap two unknown upper video west yes
"""
_DESCRIBING_WORDS = frozenset(_DESCRIBING.split())
_NO_NAMES = frozenset(_IMPERSONAL.split()) | {"and"}
_SMALL_NUMBERS = re.compile(r"(?<![\d.])\d{1,3}(?:\.\d)?(?![\d.])\s*(?:mm|cm|m|ft|in)?\b", re.I)


def omissions(exact_positions: bool) -> list[str]:
    """What a package leaves out or coarsens, for its metadata and for the page."""
    return [
        "Crews, observers and readers have numbers in place of their names, the same in every file. "
        "Who recorded, proofed, edited or approved is left out.",
        "Comments, photographs, uploaded files and their names, the messages of the review queue, "
        "and rows that are still held for review are left out.",
        "Positions are exact, as they were recorded, and redds keep their IDs."
        if exact_positions
        else "Latitudes and longitudes are left out. The river miles of carcasses and redds are "
        "rounded down to a whole mile. Redds are numbered afresh, since an ID can give away a place. "
        "Reaches keep their bounds.",
        "Weather, visibility and substrate are given only where they are in common words, and "
        "otherwise have a number. In other text, such as tags and places, “withheld” and a number "
        "stand for the name of one of the program's people, a file's name or coordinates.",
        "The authors, the contact and the season's credit are published as they were typed.",
    ]


class Screen:
    """One package's guards. What it replaces gets the same number wherever it appears."""

    def __init__(self, names: Iterable[str], public: str, exact_positions: bool) -> None:
        """A word of `public`, such as an author's name or the stream's, is no secret."""
        self.exact_positions = exact_positions
        words = {word for name in names for word in _WORD.findall(name)}
        allowed = _NO_NAMES | set(_WORD.findall(public.casefold()))
        self._names = {word.casefold() for word in words if len(word) > 1} - allowed
        self._numbers: defaultdict[str, dict[str, int]] = defaultdict(dict)

    def guard(self, guard: Guard) -> Callable[[str], str] | None:
        """The function for a column of text, if it needs one."""
        guards: dict[Guard, Callable[[str], str]] = {
            Guard.LABEL: self.text,
            Guard.DESCRIPTION: self._description,
            Guard.PERSON: lambda name: self._numbered("person", name),
            Guard.FILE: lambda name: self._numbered("file", name),
            Guard.REDD: self.text if self.exact_positions else self._redd,
        }
        return guards.get(guard)

    def mile(self, mile: float) -> float:
        return mile if self.exact_positions else math.floor(mile)

    def text(self, text: str) -> str:
        if text.isdigit():  # most tags, and there may be a million
            return text
        text = _FILE_NAME.sub(self._withheld, _ADDRESS.sub(self._withheld, text))
        text = _INITIALS.sub(self._unnamed, self.without_coordinates(text))
        # Two letters are a name only as initials, since many are also words or parts of codes.
        return _WORD.sub(lambda word: self._unnamed(word) if len(word[0]) > 2 else word[0], text)

    def without_coordinates(self, text: str) -> str:
        return text if self.exact_positions else _COORDINATE.sub(self._withheld, text)

    def _unnamed(self, word: re.Match[str]) -> str:
        return self._withheld(word) if word[0].casefold() in self._names else word[0]

    def _withheld(self, found: re.Match[str]) -> str:
        return f"[{self._numbered('withheld', found[0])}]"

    def _redd(self, redd_id: str) -> str:
        return self._numbered("redd", tag_key(redd_id))

    def _description(self, text: str) -> str:
        rest, numbers = _SMALL_NUMBERS.subn("", text.casefold())
        is_common = numbers <= 2 and _DESCRIBING_WORDS.issuperset(re.findall(r"\w+", rest))
        return text if is_common else self._numbered("description", text)

    def _numbered(self, series: str, text: str) -> str:
        numbers = self._numbers[series]
        return f"{series}-{numbers.setdefault(text.casefold(), len(numbers) + 1)}"


def names_known_to(season: Season) -> Iterator[str]:
    """The program's members, and everyone whom the records of the season's stream name."""
    members = User.objects.filter(memberships__program=season.stream.program_id)
    for member in members.values_list("username", "first_name", "last_name"):
        yield from (name.partition("@")[0] for name in member)
    surveys = Survey.objects.filter(season__stream=season.stream_id).order_by()
    for pair in surveys.values_list("crew", "recorder").distinct():
        yield from pair
    for kind, ledger in LEDGERS.items():
        rows = ledger.model._default_manager.filter(season__stream=season.stream_id).order_by()
        for name, attribute in RECORDS.get(kind, {}).items():
            if attribute.guard is Guard.PERSON:
                yield from rows.values_list(ledger.path(name), flat=True).distinct()
