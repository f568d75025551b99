"""An option's chance of meeting its aim, given the design's tolerances."""

import math
from bisect import bisect_left

import numpy as np

from pvdesign.design.design import Design
from pvdesign.simulation.simulation import trial
from pvdesign.simulation.system import System
from pvdesign.studies.confidence import FACTORS, confidence, deviations

# Standard deviations below the nominal design, from the most to none.
_SCORES = np.linspace(3.1, 0, 32)


def chance_pct(design: Design) -> float:
    """To run for good, it is the Monte Carlo's, as on the Power page.

    That can't judge the other aims. For them, the tolerances of light, cell and load are taken together as
    one on the light, and the chance is that of having the least light that meets the aim.
    """
    if design.aim.is_for_good:
        return confidence(design).self_sufficient_pct
    below, above = (dict(zip(FACTORS, side, strict=True)) for side in deviations(design))
    spread, system = math.hypot(below["light"], below["cell"], above["load"]), System.of(design)

    def meets_aim(score: float) -> bool:
        return trial(system.with_light(math.exp(-score * spread))).meets_aim

    score = _SCORES[bisect_left(_SCORES.tolist(), True, hi=_SCORES.size - 1, key=meets_aim)]
    return 50 * (1 + math.erf(score / math.sqrt(2)))
