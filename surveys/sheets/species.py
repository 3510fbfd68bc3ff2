"""What differs between species, for a season to start from."""

from typing import NamedTuple


class Lengths(NamedTuple):
    """Fork lengths in mm. They are generous, since they only decide what is questioned."""

    shortest: int
    longest: int
    grilse_end: tuple[int, int] | None = None  # the range in which a grilse cut-off may lie


# Pink salmon all return at two years, and chum and steelhead have no class of jacks.
LENGTHS = {
    "chinook": Lengths(300, 1300, (450, 800)),
    "coho": Lengths(250, 950, (380, 580)),
    "steelhead": Lengths(250, 1150),
    "chum": Lengths(450, 1050),
    "pink": Lengths(300, 760),
    "sockeye": Lengths(280, 850, (360, 520)),
}
