from estimates.models.approvals import Approval, Standing
from estimates.models.runs import EstimateRun, RunInput

__all__ = ["Approval", "EstimateRun", "RunInput", "Standing"]
