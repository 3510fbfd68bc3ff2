"""The works that a report may cite. Its list of references holds those that its text names."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reports.document import Block, Section, Table, Text
from reports.document.text import plain_lines


class Work(NamedTuple):
    cited_as: str  # the authors, as the text names them
    authors: str
    year: int
    rest: str

    def __str__(self) -> str:
        """For inside brackets."""
        return f"{self.cited_as} {self.year}"

    @property
    def by_name(self) -> str:
        return f"{self.cited_as} ({self.year})"

    def is_cited_in(self, text: str) -> bool:
        """A figure's source may name the authors in full, or as "and others"."""
        first, *others = re.findall(r"[A-Z][a-z]+", self.authors)
        names = "|".join((r"et al\.", "and", "others", *others))
        return bool(re.search(rf"\b{first}(,? ({names}))*,? \(?{self.year}\b", text))


_CJFAS = "Canadian Journal of Fisheries and Aquatic Sciences"
_CDFG = "California Department of Fish and Game"

# fmt: off
BERGMAN = Work("Bergman et al.", "Bergman, J. M., R. M. Nielson, and A. Low.", 2012,
    f"Central Valley Chinook salmon in-river escapement monitoring plan. {_CDFG}, "
    "Fisheries Branch Administrative Report 2012-1.")
BOYDSTUN = Work("Boydstun", "Boydstun, L. B.", 1994,
    "Analysis of two mark-recapture methods to estimate the fall Chinook salmon (Oncorhynchus "
    "tshawytscha) spawning run in Bogus Creek, California. California Fish and Game 80:1–13.")
BURNHAM = Work("Burnham and Anderson", "Burnham, K. P., and D. R. Anderson.", 2002,
    "Model selection and multimodel inference: a practical information-theoretic approach. "
    "Springer-Verlag, New York.")
CHAPMAN = Work("Chapman", "Chapman, D. G.", 1951,
    "Some properties of the hypergeometric distribution with applications to zoological censuses. "
    "University of California Publications in Statistics 1:131–160.")
CORMACK = Work("Cormack", "Cormack, R. M.", 1964,
    "Estimates of survival from the sighting of marked animals. Biometrika 51:429–438.")
ENGLISH = Work("English et al.", "English, K. K., R. C. Bocking, and J. R. Irvine.", 1992,
    "A robust procedure for estimating salmon escapement based on the area-under-the-curve "
    f"method. {_CJFAS} 49:1982–1989.")
GOUGH = Work("Gough et al.", "Gough, S. A., C. Z. Romberger, and N. A. Som.", 2018,
    "Fall Chinook Salmon run characteristics and escapement in the mainstem Klamath River below "
    "Iron Gate Dam, 2017. U.S. Fish and Wildlife Service, Arcata Fisheries Data Series Report "
    "DS 2018-58, Arcata, California.")
KANO = Work("Kano", "Kano, R. M., editor.", 2006,
    f"Chinook salmon spawner stocks in California's Central Valley, 2003. {_CDFG}, "
    "Inland Fisheries Administrative Report 2006-02.")
MANLY = Work("Manly", "Manly, B. F. J.", 2007,
    "Randomization, bootstrap, and Monte Carlo methods in biology, 3rd edition. Chapman and Hall, "
    "Boca Raton, Florida.")
MILLAR = Work("Millar et al.", "Millar, R. B., S. McKechnie, and C. E. Jordan.", 2012,
    "Simple estimators of salmonid escapement and its variance using a new area-under-the-curve "
    f"method. {_CJFAS} 69:1002–1015.")
MURDOCH = Work("Murdoch et al.",
    "Murdoch, A. R., C. J. Herring, C. H. Frady, K. See, and C. E. Jordan.", 2018,
    "Estimating observer error and steelhead redd abundance using a modified Gaussian "
    f"area-under-the-curve framework. {_CJFAS} 75:2149–2158.")
POLLOCK = Work("Pollock et al.", "Pollock, K. H., C. M. Jones, and T. L. Brown.", 1994,
    "Angler survey methods and their applications in fisheries management. American Fisheries "
    "Society Special Publication 25.")
ROYLE = Work("Royle", "Royle, J. A.", 2004,
    "N-mixture models for estimating population size from spatially replicated counts. "
    "Biometrics 60:108–115.")
SCHAEFER = Work("Schaefer", "Schaefer, M. B.", 1951,
    "Estimation of size of animal populations by marking experiments. U.S. Fish and Wildlife "
    "Service Fishery Bulletin 52:189–203.")
SCHWARZ = Work("Schwarz and Arnason", "Schwarz, C. J., and A. N. Arnason.", 1996,
    "A general methodology for the analysis of capture-recapture experiments in open populations. "
    "Biometrics 52:860–873.")
SEBER = Work("Seber", "Seber, G. A. F.", 1982,
    "The estimation of animal abundance and related parameters, 2nd edition. Macmillan, New York.")
SNIDER = Work("Snider et al.", "Snider, B., B. Reavis, and S. Hill.", 1998,
    "Upper Sacramento River fall-run Chinook salmon escapement survey, September–December 1997. "
    f"{_CDFG}, Stream Evaluation Program Technical Report 98-3.")
TAYLOR = Work("Taylor", "Taylor, S. N., editor.", 1974,
    f"King (Chinook) salmon spawning stocks in California's Central Valley, 1973. {_CDFG}, "
    "Anadromous Fisheries Administrative Report 74-12.")

WORKS = (
    BERGMAN, BOYDSTUN, BURNHAM, CHAPMAN, CORMACK, ENGLISH, GOUGH, KANO, MANLY, MILLAR, MURDOCH,
    POLLOCK, ROYLE, SCHAEFER, SCHWARZ, SEBER, SNIDER, TAYLOR,
)
# fmt: on


def references(sections: list[Section]) -> Iterator[Block]:
    text = words_of(sections)
    for work in sorted(work for work in WORKS if work.is_cited_in(text)):
        yield Text(f"{work.authors} {work.year}. {work.rest}", "reference")


def words_of(sections: Iterable[Section]) -> str:
    """All that the sections say, in their text and their tables."""
    return "\n".join(line for each in sections for block in each.blocks for line in _lines(block))


def _lines(block: Block) -> Iterator[str]:
    yield from plain_lines(block)
    yield getattr(block, "caption", "")
    if isinstance(block, Table):
        yield block.note
        yield from (heading.label for heading in block.headings)
        yield from (cell for row in block.rows for cell in row if isinstance(cell, str))
