"""What may be recorded of a carcass. Each trait is declared here, and nowhere else.

Its sheet column, database field, form field, API field, export and phone control all follow from
its line in `Traits`. To add one, put it last and run `makemigrations`.
"""

from typing import Annotated, NamedTuple, get_type_hints

from surveys.sheets import values
from surveys.sheets.trait_types import Choice, Control, Trait
from surveys.sheets.values import UNKNOWN

MOST_LENGTH_MM = 2000
YES, NO = "y|yes|true|t|1|-1|x", "n|no|false|f|0"
CLIPPED = "clipped|ad-clipped|ad clipped|clip|absent|ad|ad clip|ad-clip"
UNCLIPPED = "unclipped|not clipped|no clip|intact|present"


def _sample_number(text: str) -> str:
    return "yes" if text.casefold() in ("y", "yes", "true", "x") else values.label(text)


def _sample(label: str, headers: str, control: Control) -> Trait:
    unknown = UNKNOWN | {"n", "no", "false", "0"}
    return Trait(
        label,
        headers,
        parse=_sample_number,
        unknown=unknown,
        control=control._replace(kind="sample"),
    )


_OR_U = UNKNOWN | {"u"}


class Traits(NamedTuple):
    """Blank or None is unknown."""

    sex: Annotated[
        str,
        Trait(
            "Sex",
            "gender sexcode",
            {
                "F": Choice("Female", "female|hen", says="Female", brief="F"),
                "M": Choice("Male", "male|buck", says="Male", brief="M"),
            },
            unknown=_OR_U,
            width=1,
            control=Control(1),
        ),
    ] = ""
    fork_length_mm: Annotated[
        float | None,
        Trait(
            "Fork length (mm)",
            "flmm lengthmm forkmm",
            limits=(0, MOST_LENGTH_MM),
            parse=values.length,
            control=Control(2, "Fork length", kind="length", id="length"),
        ),
    ] = None
    condition: Annotated[
        str,
        Trait(
            "Condition",
            "fresh freshness carcasscondition fishcondition freshordecayed",
            {
                "fresh": Choice("Fresh", "f|f1|y|yes|true|clear eye"),
                "decayed": Choice(
                    "Decayed", "d|d1|d2|n|no|false|nf|non-fresh|nonfresh|non fresh|not fresh"
                ),
                "skeleton": Choice("Skeleton", "sk|skel", on_phone=False),
            },
            unknown=_OR_U,
            width=10,
            control=Control(3),
        ),
    ] = ""
    ad_clip: Annotated[
        str,
        Trait(
            "Ad-clip",
            "adclipped adclipstatus adiposeclip adiposeclipped adiposefinclip adiposefinclipped "
            "adfinclip clipped",
            {
                "yes": Choice("Ad-clipped", f"{YES}|{CLIPPED}", "Clipped", says="ad-clipped"),
                "no": Choice("Unclipped", f"{NO}|{UNCLIPPED}", "Not clipped", says="not clipped"),
            },
            unknown=_OR_U,
            width=3,
            note="Y means clipped",
            control=Control(4, "Adipose fin"),
        ),
    ] = ""
    spawn_status: Annotated[
        str,
        Trait(
            "Spawn status",
            "spawned spawn spawning spawningstatus spawningcondition spawncondition femalespawning "
            "eggretention",
            {
                "spawned": Choice("Spawned", "s|y|yes|true|spent", "Yes"),
                "partial": Choice(
                    "Partly spawned", "p|partly|partly spawned|partially spawned", "Partly"
                ),
                "unspawned": Choice("Unspawned", "u|n|no|false|not spawned", "No"),
            },
            width=10,
            control=Control(6, "Spawned", "sex=F"),
        ),
    ] = ""
    size: Annotated[
        str,
        Trait(
            "Size",
            "sizeclass ageclass",
            {"adult": Choice("Adult", "a"), "grilse": Choice("Grilse", "g|j|jack|jill")},
            width=6,
            note="adult or grilse",
            control=None,
        ),
    ] = ""
    head_tag: Annotated[
        str,
        _sample(
            "Head tag",
            "headtagno headtagnumber cwtheadtag cdfgheadtagnumber",
            Control(5, shown_if="ad_clip=yes", id="head"),
        ),
    ] = ""
    scale_sample: Annotated[
        str,
        _sample(
            "Scale sample",
            "scale scales scaleno scalesamplenumber cdfgscalesamplenumber",
            Control(id="scale"),
        ),
    ] = ""
    otolith_sample: Annotated[
        str,
        _sample(
            "Otolith sample",
            "otolith otoliths otolithtaken otolithscollected otolithscollectedyorn",
            Control(id="otolith"),
        ),
    ] = ""
    tissue_sample: Annotated[
        str,
        _sample(
            "Tissue sample",
            "tissue genetics geneticsample geneticscollectyorn",
            Control(id="tissue"),
        ),
    ] = ""
    other_tag: Annotated[str, Trait("Other tag", "floy floytag", control=Control(id="other"))] = ""
    second_tag: Annotated[
        str,
        _sample(
            "Second tag",
            "secondtagno secondtagnumber secondtagid seconddisctag doubletag doubletagged",
            Control(id="second", modes="tag"),
        ),
    ] = ""
    tags_left: Annotated[
        str,
        Trait(
            "Tags left",
            "tagsremaining tagsretained",
            {"both": Choice("Both", "2|two"), "one": Choice("One", "1")},
            unknown=_OR_U,
            width=4,
            note="of a fish with two, when recaptured",
            control=Control(legend="Tags left, of two", modes="recapture"),
            lasting="one",
        ),
    ] = ""

    @property
    def individual(self) -> bool:
        """Whether these describe one fish, and not a tally."""
        return any(self[index] not in (None, "") for index in _OF_ONE_FISH)

    def filled_from(self, other: "Traits") -> "Traits":
        return Traits._make(
            theirs if mine in (None, "") or (lasting and theirs == lasting) else mine
            for mine, theirs, lasting in zip(self, other, _LASTING, strict=True)
        )


TRAITS: dict[str, Trait] = {
    name: hint.__metadata__[0] for name, hint in get_type_hints(Traits, include_extras=True).items()
}
NO_TRAITS = Traits()
TALLY_TRAITS = tuple(name for name, trait in TRAITS.items() if trait.choices)
_LASTING = [trait.lasting for trait in TRAITS.values()]
_OF_ONE_FISH = [index for index, trait in enumerate(TRAITS.values()) if not trait.choices]
