"""Every analysis that the service offers, by the name of its route."""

from patagium_jobs.models.base import Analysis
from patagium_jobs.models.catalogue import WING_ANALYSES
from patagium_jobs.models.sweep import SweepRequest, SweepResult

ANALYSES = WING_ANALYSES | {
    "sweep": Analysis("sweep", "Any analysis over a grid of wings", SweepRequest, SweepResult)
}
