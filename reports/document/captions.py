"""What tables and figures have in common: a key to cite, a caption and a number."""

from dataclasses import dataclass, field


@dataclass
class Captioned:
    key: str = field(default="", kw_only=True)  # a stable slug, unique in a report
    caption: str = field(default="", kw_only=True)  # stands alone, where the title is a short name
    number: str = field(default="", kw_only=True)  # "Table A1", given by `reports.numbering`
