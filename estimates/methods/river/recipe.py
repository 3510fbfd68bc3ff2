"""A recipe is a sum of components. Each is a base, and then ordered steps."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from datetime import date
from typing import Any, Self

from estimates.methods.notices import EstimateError

DESTINATIONS = ("in-river", "hatchery", "harvest")
SEXES = {"F": "females", "M": "males", "": "fish"}
SIZES = ("adult", "grilse", "")
MOST_COMPONENTS, MOST_STEPS = 30, 20


@dataclass(frozen=True)
class Step:
    """Its ratio is `top` over `bottom`, or `value`, or with neither is counted from the records.

    A `value` that is a share has a variance if `sample_size` says what it is a share of.
    """

    kind: str
    sex: str = ""
    size: str = ""
    top: float | None = None
    bottom: float | None = None
    value: float | None = None
    sample_size: int | None = None
    counted_at: str = ""  # a kind of count, such as trap; blank for the carcass survey
    place: str = ""
    reaches: tuple[str, ...] = ()
    flights: tuple[tuple[int, int], ...] = ()  # redds in the study area, and in all

    def __post_init__(self) -> None:
        _check_group(self.sex, self.size)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        given = _known(cls, data)
        given["reaches"] = tuple(given.get("reaches", ()))
        given["flights"] = tuple((inside, every) for inside, every in given.get("flights", ()))
        return cls(**given)


@dataclass(frozen=True)
class Component:
    """`sex`, `size` and `min_length` say which fish the base counts. `settings` are the base's."""

    name: str
    base: str
    destination: str = "in-river"
    subtract: bool = False
    sex: str = ""
    size: str = ""
    min_length: float | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    steps: tuple[Step, ...] = ()

    def __post_init__(self) -> None:
        _check_group(self.sex, self.size)
        if self.destination not in DESTINATIONS:
            raise bad_recipe(f"A destination is one of: {', '.join(DESTINATIONS)}.")
        if len(self.steps) > MOST_STEPS:
            raise bad_recipe(f"A part has at most {MOST_STEPS} steps.")

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        given = _known(cls, data)
        return cls(**given | {"steps": tuple(map(Step.from_dict, given.get("steps", ())))})

    @property
    def group(self) -> tuple[str, str]:
        return self.sex, self.size or ("large" if self.min_length else "")


@dataclass(frozen=True)
class Recipe:
    """The dates split one continuous survey into runs. `records_from` is that survey's season."""

    components: tuple[Component, ...] = ()
    start_date: date | None = None
    end_date: date | None = None
    records_from: str = ""

    def __post_init__(self) -> None:
        if len(self.components) > MOST_COMPONENTS:
            raise bad_recipe(f"An estimate has at most {MOST_COMPONENTS} parts.")
        if self.start_date and self.end_date and self.start_date > self.end_date:
            raise bad_recipe("The last day cannot be before the first.")

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        given = _known(cls, data)
        for name in ("start_date", "end_date"):
            if isinstance(given.get(name), str):
                given[name] = date.fromisoformat(given[name])
        components = tuple(map(Component.from_dict, given.get("components", ())))
        return cls(**given | {"components": components})

    def to_dict(self) -> dict[str, Any]:
        return dict(_plain(asdict(self)))


def bad_recipe(reason: str, remedy: str = "") -> EstimateError:
    return EstimateError("bad-recipe", reason, remedy)


def _check_group(sex: str, size: str) -> None:
    if sex not in SEXES or size not in SIZES:
        raise bad_recipe("A sex is F, M or blank, and a size is adult, grilse or blank.")


def _known(kind: Any, data: Mapping[str, Any]) -> dict[str, Any]:
    return {f.name: data[f.name] for f in fields(kind) if data.get(f.name) not in (None, "")}


def _plain(value: Any) -> Any:
    """As JSON would return it, and without blanks."""
    if isinstance(value, Mapping):
        kept = {name: _plain(each) for name, each in value.items()}
        return {n: v for n, v in kept.items() if v not in (None, "", [], {}) and v is not False}
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    return value.isoformat() if isinstance(value, date) else value
