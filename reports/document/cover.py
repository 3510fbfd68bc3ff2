"""A report's cover."""

import base64
import io
from dataclasses import dataclass, field
from typing import NamedTuple

_LOGO_WIDTH, _LOGO_HEIGHT = 220, 90  # the most, in points


class Logo(NamedTuple):
    png: bytes
    width: float  # points
    height: float


@dataclass
class Cover:
    program: str = ""
    title: str = ""
    authors: list[str] = field(default_factory=list)
    number: str = ""
    issued: str = ""
    citation: str = ""
    logo: str = ""  # a PNG, in base64
    contact: str = ""  # the agency's address and e-mail, on one line

    def fitted_logo(self) -> Logo | None:
        if not self.logo:
            return None
        from PIL import Image  # here, so that commands which draw nothing start quickly

        png = base64.b64decode(self.logo)
        width, height = Image.open(io.BytesIO(png)).size
        scale = min(_LOGO_WIDTH / width, _LOGO_HEIGHT / height)
        return Logo(png, width * scale, height * scale)

    def lines(self) -> list[str]:
        """For formats that have no cover page."""
        citation = self.citation and f"Suggested citation: {self.citation}"
        every = [
            self.title,
            self.program,
            self.contact,
            self.number,
            *self.authors,
            self.issued,
            citation,
        ]
        return [line for line in every if line]
