"""The figures that each example's report prints, and why ours differ where they do."""

from typing import NamedTuple

from surveys.models import Quantity

KANO, SNIDER, GOUGH = "Kano (2006)", "Snider and others (1998)", "Gough, Romberger and Som (2018)"
SPAWNERS, CARCASS_AREA, REDD_AREA = "In-river spawners", "Carcass survey area", "Redd survey area"


class Printed(NamedTuple):
    """A row of the season's published figures, by its columns' names."""

    covers: str
    printed: float
    source: str
    quantity: str = Quantity.FISH
    part: str = ""
    our_sum: str = ""
    reason: str = ""
    explained: float | None = None
    lower: float | None = None
    upper: float | None = None
    level: float | None = None


_SNIDER_TEXT, _KANO_2 = f"{SNIDER}, the text with tables 9 and 10", f"{KANO}, appendix 2"
_MAINSTEM = "Keswick Dam to Princeton Ferry"
_ABOVE = "Above Red Bluff Diversion Dam"
_REDD_TEXT = f"{GOUGH}, page 26"
_ROUNDED_EGGS = "The report rounds to the nearest 100,000 eggs."

PRINTED = {
    "sacramento-fall-1997": [
        Printed("All spawners, ACID Dam to Cottonwood Creek", 26191, _SNIDER_TEXT),
        Printed("Adults, by Schaefer's method", 23572, f"{SNIDER}, table 10", Quantity.ADULTS),
        Printed("Grilse", 2619, _SNIDER_TEXT, Quantity.GRILSE),
    ],
    "sacramento-fall-2003": [
        Printed(
            f"All spawners, {_MAINSTEM}",
            89229,
            f"{KANO}, table 6",
            reason=(
                "Our Jolly-Seber estimate is 13 females higher, which the expansions turn into "
                "about 245 fish. The report's own ratios take its 4,808 to 89,234, and its rounded "
                "steps to 89,229."
            ),
            explained=89480,
        ),
        Printed(
            "Unclipped adult females in the study area",
            4808,
            f"{KANO}, table 5",
            Quantity.START,
            SPAWNERS,
            reason=(
                "The table's cells give 148 arrivals after period 1 where it prints 132, and 14 "
                "after period 13 where it prints 17. The other periods agree. Why those two differ "
                "cannot be told from the report."
            ),
            explained=4821,
        ),
        Printed(
            "Grilse (416 females and 2,182 males)",
            2598,
            f"{KANO}, table 6",
            Quantity.GRILSE,
            our_sum="yes",
            reason="They follow from the Jolly-Seber estimate, and ours is 0.3% higher.",
            explained=2606,
        ),
        Printed(
            _ABOVE,
            66476,
            _KANO_2,
            Quantity.ABOVE_DAM,
            reason="Our total is 251 higher, and the report rounds 2,853 of 3,829 redds to 74.5%.",
            explained=66672,
        ),
    ],
    "sacramento-winter-2003": [
        Printed("The whole run, with fish taken for broodstock", 8218, _KANO_2),
        Printed(f"In-river spawners, {_MAINSTEM}", 8133, f"{KANO}, table 4", Quantity.IN_RIVER),
        Printed(
            "Adult females in the study area", 5143, f"{KANO}, table 4", Quantity.START, SPAWNERS
        ),
        Printed(
            "Grilse (39 females and 496 males)",
            535,
            f"{KANO}, table 4",
            Quantity.GRILSE,
            our_sum="yes",
        ),
        Printed(_ABOVE, 8105, _KANO_2, Quantity.ABOVE_DAM),
    ],
    "sacramento-late-fall-2003": [
        Printed(
            f"All spawners, {_MAINSTEM}",
            5494,
            _KANO_2,
            reason=(
                "The report divides 4,681 by 85.2%, which is the study area's 127 of 149 redds, "
                "rounded. We use the counts."
            ),
            explained=5492,
        ),
        Printed("Fish in the study area", 4681, f"{KANO}, table 1", Quantity.START, SPAWNERS),
        Printed(
            _ABOVE,
            5346,
            _KANO_2,
            Quantity.ABOVE_DAM,
            reason="The report takes 97.3% of its 5,494. We take 145 of 149 redds, of our 5,492.",
            explained=5345,
        ),
    ],
    "american-fall-2003": [
        Printed("The whole run, with Nimbus Hatchery and its racks", 178629, _KANO_2),
        Printed("Spawners, Watt Avenue to Sailor Bar", 158516, _KANO_2, part=SPAWNERS),
        Printed(
            "Adults, by Schaefer's method", 146945, f"{KANO}, table 15", Quantity.START, SPAWNERS
        ),
        Printed(
            "In-river fish (158,516, and 5,226 at the racks)",
            163742,
            _KANO_2,
            Quantity.IN_RIVER,
            our_sum="yes",
        ),
    ],
    "klamath-fall-2017": [
        Printed(
            "Carcass survey area, Iron Gate Dam to the Shasta River",
            4740,
            f"{GOUGH}, table 5",
            part=CARCASS_AREA,
            reason="It cannot be recomputed, as the report prints no table of marks and recoveries.",
            explained=4740,
            lower=3955,
            upper=6564,
            level=0.95,
        ),
        Printed(
            "Adults in the redd survey area, Shasta River to Wingate Bar",
            917,
            _REDD_TEXT,
            Quantity.ADULTS,
            REDD_AREA,
        ),
        Printed("Age-2 fish in the redd survey area", 587, _REDD_TEXT, Quantity.GRILSE, REDD_AREA),
        Printed(
            "Both areas (4,740, 917 and 587)",
            6244,
            f"{GOUGH}, table 5 and page 26",
            our_sum="yes",
            reason="They agree. Ours takes the 4,740 as printed, and works out the rest from the redds.",
            explained=6244,
        ),
        Printed(
            "Eggs in the carcass survey area",
            4_900_000,
            f"{GOUGH}, table 9",
            Quantity.EGGS,
            CARCASS_AREA,
            reason=_ROUNDED_EGGS,
            explained=4_940_012,
        ),
        Printed(
            "Eggs in the redd survey area",
            1_200_000,
            f"{GOUGH}, page 27",
            Quantity.EGGS,
            REDD_AREA,
            reason=_ROUNDED_EGGS,
            explained=1_219_378,
        ),
    ],
}
