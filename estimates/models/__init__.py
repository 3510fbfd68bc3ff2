from estimates.models.approvals import Approval, Standing
from estimates.models.recipes import SeasonRecipe
from estimates.models.recomputations import Recomputation
from estimates.models.runs import EstimateRun, RunInput

__all__ = ["Approval", "EstimateRun", "Recomputation", "RunInput", "SeasonRecipe", "Standing"]
