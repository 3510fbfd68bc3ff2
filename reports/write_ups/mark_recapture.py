"""The carcass estimators. Each equation is that of its module in estimates.methods."""

from collections.abc import Callable, Iterator

from estimates.run_parts import StoredResult
from reports import references as works
from reports.document import Block, Equation, Text

_ABUNDANCE_BY_CAPTURE = Equation(
    r"\hat{N}_j = \sum_{h=1}^{n_j} \frac{1}{\hat{p}_{hj}}",
    "where N is the number of carcasses present in period j, n is the number seen then, and p is "
    "the chance that carcass h was found. In a period sampled 1 in k, p is divided by k.",
)
_ARRIVALS = Equation(
    r"\hat{B}_j = \hat{N}_{j+1} - \hat{\phi}_j (\hat{N}_j - d_j), \qquad "
    r"c_j = \frac{\ln \hat{\phi}_j}{\hat{\phi}_j - 1}",
    "where B is the number of new carcasses present at the next survey, φ is the chance that a "
    "carcass remained until then, d is the number chopped, and c adds the carcasses that arrived "
    "and left between the two surveys.",
)
_PLAN_SUM = Equation(
    r"\hat{E} = \hat{N}_2\, c_1 + \sum_{j=2}^{S-2} \hat{B}_j\, c_j",
    "where E is the escapement and S is the number of periods.",
)
_MARKS_AT_LARGE = Equation(
    r"b_j = \frac{(T_j + 1)\, K_j}{C_j + 1} + R_j, \qquad "
    r"\hat{N}_j = \frac{b_j\, (n_j + 1)}{R_j + 1}",
    "where, in period j, b is the number of tagged carcasses present, N is the number of all "
    "carcasses present, n were examined, T were tagged, and R were recovered. C is the number of "
    "that period's tags that were recovered later, and K is the number of earlier tags that were "
    "missed then and recovered later.",
)
_CJS_MODEL = (
    f"The Cormack-Jolly-Seber model ({works.CORMACK}; {works.SEBER}) uses the history of each "
    "tagged carcass to estimate the chance that a carcass is found (capture) and the chance that "
    "it remains from one survey to the next (survival)."
)


def _cjs(result: StoredResult) -> Iterator[Block]:
    yield Text(
        f"{_CJS_MODEL} We used the superpopulation form of {works.BERGMAN.by_name}, which adds "
        "the carcasses that arrived through the season to those present at the second survey."
    )
    yield from (_ABUNDANCE_BY_CAPTURE, _ARRIVALS, _PLAN_SUM)
    yield from _selection(result)


def _cjs_complete(result: StoredResult) -> Iterator[Block]:
    yield Text(
        f"{_CJS_MODEL} We extended the superpopulation sum of {works.BERGMAN.by_name} to the "
        "first and last intervals, and gave each carcass its own rates."
    )
    yield from (_ABUNDANCE_BY_CAPTURE, _ARRIVALS)
    yield Equation(
        r"\hat{E} = \hat{N}_1\, c_0 + \sum_{j=1}^{S-1} \hat{B}_j\, c_j",
        "where E is the escapement and S is the number of periods. The first value of c uses the "
        "first period's survival over one usual interval.",
    )
    yield from _selection(result)


def _selection(result: StoredResult) -> Iterator[Block]:
    if len(result.models) > 1:
        score = "QAICc, which allows for lack of fit" if result.models[0].qaicc else "AICc"
        yield Text(
            "Capture and survival were logistic functions of traits of the carcass or the period. "
            f"Candidate models were ranked by {score} ({works.BURNHAM}), and the estimate is from "
            "the best."
        )
    if any("storm" in model.capture for model in result.models[:1]):
        yield Text(
            "For a survey that was spoiled by a storm, N was inferred from the surveys on either "
            "side, with fish taken to die at an even pace between them."
        )


def _smooth(result: StoredResult) -> Iterator[Block]:
    yield Text(
        "The smooth model is a Jolly-Seber model in the superpopulation form of "
        f"{works.SCHWARZ.by_name}, fitted by penalized likelihood to both the untagged carcasses "
        "and the recoveries. Deaths follow a smooth curve through the season, and each period's "
        "rates are drawn towards the season's mean, so that a thin survey borrows from the others."
    )
    yield Equation(
        r"q_{gj} = p_j\, \exp\left(-\sum_{i=s}^{j} H_i\right) \prod_{i=s}^{j-1} (1 - p_i)",
        "where q is the chance that a carcass of group g, which died or was released in interval "
        "s, is next seen in period j, p is the chance that a survey finds it, and H is its hazard "
        "of leaving the study area in an interval.",
    )
    yield Equation(
        r"u_j \sim \mathrm{Poisson}\left(\sum_g D_g\, q_{gj}\right), \qquad "
        r"\hat{E} = \sum_g \hat{D}_g",
        "where u is the number of untagged carcasses found, D is the number of deaths in a group "
        "(one length class and time of death), and E is the escapement. The fish never seen are "
        "reduced slightly, for the skew of their estimate.",
    )
    if result.has_age_terms:
        yield Text("Both p and H were allowed to change with the age of the carcass.")
    if result.details.get("tag_loss"):
        yield Text(
            "Tag loss was measured on carcasses with two tags, and the carcasses expected to have "
            "lost their tags were added to the mean of u."
        )


def _jolly_seber(result: StoredResult) -> Iterator[Block]:
    yield Text(
        f"The Jolly-Seber method ({works.SEBER}) allows carcasses to arrive and leave between "
        f"surveys. We used it as modified for carcass surveys by {works.BOYDSTUN.by_name}."
    )
    yield _MARKS_AT_LARGE
    yield Equation(
        r"\hat{\phi}_j = \frac{b_{j+1}}{b_j - R_j + T_j}, \qquad \hat{D}_j = "
        r"\frac{\hat{N}_{j+1} - \hat{\phi}_j (\hat{N}_j - n_j + T_j)}{\sqrt{\hat{\phi}_j}}",
        "where φ is the chance that a carcass remained until the next survey, and D is the number "
        "that arrived in that interval. Where no tags were yet at large, N is taken as n.",
    )
    is_repeated = any(notice.code == "first-interval-repeated" for notice in result.notices)
    yield Equation(
        r"\hat{E} = n_1 + " + r"\hat{D}_1 + " * is_repeated + r"\sum_{j=1}^{S-1} \hat{D}_j",
        "where E is the escapement and S is the number of periods. Period 1 is the first whose "
        "tags were recovered, and any earlier carcasses are added as counted."
        + " The first interval enters twice, as it did in some published totals."
        * is_repeated,
    )


def _superpopulation(result: StoredResult) -> Iterator[Block]:
    yield Text(
        f"We used the superpopulation form of the Jolly-Seber method ({works.SEBER}; "
        f"{works.BERGMAN}), which adds the carcasses that arrived through the season to those "
        "present at the second survey."
    )
    yield _MARKS_AT_LARGE
    yield Equation(
        r"\hat{\phi}_j = \frac{b_{j+1}}{T_j K_j / C_j + T_j}, \qquad d_j = n_j - T_j",
        "where φ is the chance that a carcass remained until the next survey, and d is the number "
        "examined but not released.",
    )
    yield from (_ARRIVALS, _PLAN_SUM)


def _schaefer(result: StoredResult) -> Iterator[Block]:
    yield Text(
        f"The method of {works.SCHAEFER.by_name} expands the recoveries from each pair of tagging "
        f"and recovery periods. We used it as modified for carcass surveys ({works.TAYLOR}; "
        f"{works.BOYDSTUN}), in which the tagged carcasses that went back into the river after "
        "the first period are subtracted."
    )
    yield Equation(
        r"\hat{E} = \sum_i \sum_j R_{ij}\, \frac{T_i}{C_i}\, \frac{n_j}{R_j} - \sum_{i \geq 2} T_i",
        "where E is the escapement, T carcasses were tagged in period i and C of them were "
        "recovered, and n were examined in period j. R counts the recoveries of period j, either "
        "from period i or in all. A period with no recoveries adds its n.",
    )


def _petersen(result: StoredResult) -> Iterator[Block]:
    yield Text(
        "The Petersen method expands the carcasses examined by the share of tags that was "
        f"recovered. We used the form of {works.CHAPMAN.by_name}."
    )
    yield Equation(
        r"\hat{E} = \frac{(T + 1)(n + 1)}{R + 1} - 1",
        "where E is the escapement, T is the number tagged before the last period, n is the number "
        "examined after the first, and R is the number recovered. Where the survey is divided by "
        "reach or period, E is summed over the divisions.",
    )


def _latent(result: StoredResult) -> Iterator[Block]:
    yield Text(
        "The latent variable model treats each period's newly dead carcasses as a sample of that "
        f"period's deaths. It is our reading of the model outlined by {works.GOUGH.by_name}. The "
        "chance of finding a carcass came from the tags recovered one period after release, with "
        "neighbouring periods pooled until they held 10 recoveries."
    )
    yield Equation(
        r"f_j \sim \mathrm{Binomial}\left(N_j, \frac{p_j}{k_j\, c}\right), \qquad "
        r"c = \frac{\ln \phi}{\phi - 1}, \qquad E = \sum_j N_j",
        "where f is the number of newly dead carcasses found in period j, N is the number of "
        "deaths, p is the chance of being found, the period was sampled 1 in k, and φ is the "
        "chance that a carcass remains for a period. The estimate is the posterior median of E, "
        "the escapement.",
    )


def _area(result: StoredResult) -> Iterator[Block]:
    yield Text(
        f"We used our reading of the area-under-the-curve method outlined by {works.GOUGH.by_name}. "
        f"The carcasses present at each survey came from a Cormack-Jolly-Seber model ({works.SEBER})."
    )
    yield Equation(
        r"\hat{E} = \frac{A}{L} + \sum_{j=1}^{S-1} d_j + \hat{N}_S, \qquad "
        r"L = \frac{-1}{\ln \hat{\phi}}",
        "where E is the escapement, A is the area under the curve of carcasses present, L is the "
        "survey life of a carcass, φ is its chance of remaining for one usual interval, d is the "
        "number chopped in period j, and N is the number present at the last survey, S.",
    )


ESTIMATORS: dict[str, Callable[[StoredResult], Iterator[Block]]] = {
    "cjs": _cjs,
    "cjs-complete": _cjs_complete,
    "smooth": _smooth,
    "jolly-seber": _jolly_seber,
    "jolly-seber-superpopulation": _superpopulation,
    "schaefer": _schaefer,
    "petersen": _petersen,
    "latent": _latent,
    "auc": _area,
}
