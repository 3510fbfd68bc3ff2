"""All that people have given a report, apart from its data. An issued report keeps a copy."""

import hashlib
from dataclasses import asdict, dataclass, replace
from typing import Self

from reports.document import Document, Text
from reports.models import SeasonReport
from reports.outline import OUTLINE
from reports.publication import Publication, publication_of, usual_title
from reports.writing.markup import from_plain
from reports.writing.names import Names
from reports.writing.texts import texts_of
from surveys.models import Season


@dataclass(frozen=True)
class Wording:
    texts: dict[str, str]  # marked up, by section. None is blank.
    publication: Publication

    @classmethod
    def now(cls, season: Season) -> Self:
        texts = {key: each.text for key, each in texts_of(season).items() if each.text}
        return cls(texts, publication_of(season))

    @classmethod
    def as_issued(cls, season: Season, report: SeasonReport) -> Self:
        if report.wording is None:
            return cls._of_first_release(season, Document.from_dict(report.document))
        logo = report.document["cover"]["logo"]
        return cls(report.wording["texts"], Publication(**report.wording["publication"], logo=logo))

    @classmethod
    def _of_first_release(cls, season: Season, document: Document) -> Self:
        """Its text is in the document, and it had no cover to give details for."""
        own = {
            section.key: [
                b.text for b in section.blocks if isinstance(b, Text) and b.style == "own"
            ]
            for section in document.sections
        }
        texts = {key: from_plain("\n".join(lines)) for key, lines in own.items() if lines}
        program = season.stream.program.name
        return cls(texts, Publication(usual_title(season), program, program))

    def to_dict(self) -> dict[str, object]:
        """Without the logo, which the document's cover holds."""
        details = {
            name: value for name, value in asdict(self.publication).items() if name != "logo"
        }
        return {"texts": self.texts, "publication": details}

    @property
    def stamp(self) -> str:
        return hashlib.sha256(repr(self).encode()).hexdigest()[:16]

    def gaps(self, names: Names) -> list[str]:
        """A sentence on each name in braces that cannot be filled."""
        return [
            f"In “{OUTLINE[key].title}”, {gap}"
            for key, text in self.texts.items()
            for gap in names.gaps(text)
        ]

    def has_the_cover_of(self, other: "Wording") -> bool:
        """The licence is of the data package, and is not printed in a report."""
        return replace(self.publication, licence="") == replace(other.publication, licence="")
