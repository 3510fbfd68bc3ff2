from estimates.models.approvals import Approval, ExtentBasis, Standing
from estimates.models.methods import KeptMethod
from estimates.models.recipes import SeasonRecipe
from estimates.models.recomputations import Recomputation
from estimates.models.runs import EstimateRun, RunInput

__all__ = [
    "Approval",
    "EstimateRun",
    "ExtentBasis",
    "KeptMethod",
    "Recomputation",
    "RunInput",
    "SeasonRecipe",
    "Standing",
]
