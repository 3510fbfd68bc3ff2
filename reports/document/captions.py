"""What tables and figures have in common: a key to cite, a caption and a number."""

import re
from dataclasses import dataclass, field

# A full stop before a capital, unless it ends an initial or a short form such as "Mt." or "Hwy.".
_SENTENCE_END = re.compile(r"(?<! [A-Z])(?<!\.[A-Z])(?<!\b[A-Z][a-z])(?<!\bHwy)\.(?= [A-Z*†“])")


@dataclass
class Captioned:
    key: str = field(default="", kw_only=True)  # a stable slug, unique in a report
    caption: str = field(default="", kw_only=True)  # stands alone, where the title is a short name
    number: str = field(default="", kw_only=True)  # "Table A1", given by `reports.numbering`

    @property
    def anchor(self) -> str:
        return anchor_of(self.number)


def anchor_of(number: str) -> str:
    """The id, in HTML, of what has this number."""
    return number.lower().replace(" ", "-")


def first_sentence(caption: str) -> str:
    """Without its full stop."""
    return _SENTENCE_END.split(caption, maxsplit=1)[0].removesuffix(".")
