"""Every method, by name. The command, the API and the pages all find them here."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from estimates.methods import auc, auto, cjs, jolly_seber, latent, petersen, schaefer, smooth
from estimates.methods import jolly_seber_superpopulation as superpopulation
from estimates.methods.notices import EstimateError, without_referral
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.table import RecoveryTable, SeasonData
from estimates.methods.unused import unused_notices


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    run: Callable[[SeasonData, Options, Progress], Result]
    settings: tuple[str, ...] = ()  # the Options that only some methods read
    reads_tables: bool = True
    caution: str = ""


AUTO = "auto"  # it takes another method's result, so no result has this name
_TERMS = ("capture", "survival")
_CLOSED = "Tends to be high on an open population."

METHODS = {
    method.name: method
    for method in [
        Method(AUTO, "Automatic choice", auto.run, reads_tables=False),
        Method("cjs", "Cormack-Jolly-Seber", cjs.run, _TERMS, reads_tables=False),
        Method(
            "cjs-complete",
            "Cormack-Jolly-Seber, complete",
            cjs.run_complete,
            _TERMS,
            reads_tables=False,
        ),
        Method("smooth", "Smooth Jolly-Seber", smooth.run, ("age_terms",), reads_tables=False),
        Method("jolly-seber", "Jolly-Seber", jolly_seber.run, ("repeat_first_interval",)),
        Method("jolly-seber-superpopulation", "Jolly-Seber, superpopulation", superpopulation.run),
        Method("schaefer", "Schaefer", schaefer.run, caution=_CLOSED),
        Method("petersen", "Petersen", petersen.run, ("strata",), caution=_CLOSED),
        Method("latent", "Latent variable", latent.run),
        Method("auc", "Area under the curve", auc.run, reads_tables=False),
    ]
}

METHOD_SETTINGS = tuple(dict.fromkeys(name for m in METHODS.values() for name in m.settings))


def default_method(data: SeasonData) -> str:
    return "jolly-seber" if isinstance(data, RecoveryTable) else AUTO


def implied_method(data: SeasonData, options: Options) -> str:
    """For histories, naming a model or asking about age terms chooses the method that has them."""
    if isinstance(data, RecoveryTable):
        return ""
    if options.capture is not None or options.survival is not None:
        return "cjs"
    return "smooth" if options.age_terms else ""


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
    result = find(name, options).run(data, options, progress)
    notes = unused_notices(result, data, options)
    notes = map(without_referral, notes) if name == AUTO else notes
    return replace(result, warnings=(*result.warnings, *notes))
