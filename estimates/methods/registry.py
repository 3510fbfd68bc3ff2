"""Every method, by name. The command, the API and the pages all find them here."""

from collections.abc import Callable
from dataclasses import dataclass

from estimates.methods import auc, cjs, jolly_seber, latent, petersen, schaefer
from estimates.methods import jolly_seber_superpopulation as superpopulation
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.table import RecoveryTable, SeasonData


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    run: Callable[[SeasonData, Options, Progress], Result]
    settings: tuple[str, ...] = ()  # the Options that only some methods read
    reads_tables: bool = True
    caution: str = ""


_TERMS = ("capture", "survival")
_CLOSED = "Runs high on an open population."

METHODS = {
    method.name: method
    for method in [
        Method("cjs", "Cormack-Jolly-Seber", cjs.run, _TERMS, reads_tables=False),
        Method(
            "cjs-complete",
            "Cormack-Jolly-Seber, complete",
            cjs.run_complete,
            _TERMS,
            reads_tables=False,
        ),
        Method("jolly-seber", "Jolly-Seber", jolly_seber.run, ("repeat_first_interval",)),
        Method("jolly-seber-superpopulation", "Jolly-Seber, superpopulation", superpopulation.run),
        Method("schaefer", "Schaefer", schaefer.run, caution=_CLOSED),
        Method("petersen", "Petersen", petersen.run, ("strata",), caution=_CLOSED),
        Method(
            "latent",
            "Latent variable",
            latent.run,
            caution="Runs high where carcasses leave quickly.",
        ),
        Method("auc", "Area under the curve", auc.run, reads_tables=False),
    ]
}

METHOD_SETTINGS = tuple(dict.fromkeys(name for m in METHODS.values() for name in m.settings))


def default_method(data: SeasonData) -> str:
    return "jolly-seber" if isinstance(data, RecoveryTable) else "cjs"


def find(name: str, options: Options) -> Method:
    """The named method. A setting that it would ignore is refused, not dropped."""
    if name not in METHODS:
        raise EstimateError(
            "bad-setting", f"There is no method “{name}”.", f"Choose from: {', '.join(METHODS)}."
        )
    method = METHODS[name]
    for setting in METHOD_SETTINGS:
        if setting not in method.settings and getattr(options, setting) != getattr(
            Options, setting
        ):
            owners = " and ".join(m.name for m in METHODS.values() if setting in m.settings)
            words = setting.replace("_", " ")
            raise EstimateError(
                "bad-setting", f"“{words}” is a setting of {owners}, not of {name}."
            )
    return method


def run(name: str, data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    return find(name, options).run(data, options, progress)
