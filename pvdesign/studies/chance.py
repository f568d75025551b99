"""The one chance: that a built unit meets the design's aim from its first start to the end of its life.

Units differ in the two scores of `units.py`, and more of either never hurts. So the edge between those that
pass and those that fail is a line in the plane of the scores. It is found on five diagonals by bisection, and
the normal distribution is summed beyond it. This is line sampling, and needs no random draws.
"""

import math
from collections.abc import Callable
from functools import cache
from statistics import NormalDist

import numpy as np

from pvdesign.base import progress
from pvdesign.base.bisection import least_passing
from pvdesign.cells.uncertainty import P90
from pvdesign.simulation.findings.finding import Cure
from pvdesign.simulation.system import System
from pvdesign.studies.criteria import is_failure, unit_failure
from pvdesign.studies.judgement import Judgement
from pvdesign.studies.units import Luck

# Scores are counted in steps, of which so many reach the P10, and so many the farthest unit that is tried.
_TO_P10, _FARTHEST = 40, 104
_STEP = P90 / _TO_P10
# Half the difference of the two scores on each diagonal, in the order in which they are searched.
_DIAGONALS = (0, -32, 32, -16, 16)
# No model proves certainty.
SUREST_PCT = 99.9
_NORMAL = NormalDist()
_QUANTILES = np.array([_NORMAL.inv_cdf((n + 0.5) / 200) for n in range(200)])


def chance_pct(system: System, judgement: Judgement) -> float:
    """The percentage of built units that meet the aim, in the room as described."""
    failed = [found for found in judgement.findings if is_failure(found)]
    if any(Cure.LUCK not in found.case.cures for found in failed):
        return 0.0
    if not system.circuit.demand.power_W:
        return 0.0 if failed else SUREST_PCT
    luck = Luck.of(system)

    @cache
    def passes(mean: int, apart: int) -> bool:
        return not unit_failure(system, luck.unit((mean + apart) * _STEP, (mean - apart) * _STEP))

    with progress.stage("chance", half_ticks=10):
        if failed and not passes(_FARTHEST, 0):
            return 0.0
        # The verdict has tried the middle unit and the unlucky one, so the chance can't contradict it.
        failing = 0 if failed else -_FARTHEST - 1
        passing = -_TO_P10 if judgement.status == "green" else _FARTHEST + 1
        if not failed and passes(-_FARTHEST, 0):
            return SUREST_PCT
        edge = {0: least_passing(failing, passing, lambda mean: passes(mean, 0))}
        for apart in _DIAGONALS[1:]:
            edge[apart] = max(_on_diagonal(edge, apart, passes), failing if failed else -2 * _FARTHEST)
    return min(round(100 * _share_beyond(edge, luck.correlation), 1), SUREST_PCT)


def _on_diagonal(edge: dict[int, int], apart: int, passes: Callable[[int, int], bool]) -> int:
    """The least mean score that passes on one diagonal. The edge's slope is at most 1."""
    lowest = max(mean - abs(apart - other) for other, mean in edge.items())
    highest = min(mean + abs(apart - other) for other, mean in edge.items())
    # Most designs lack only light or only storage, and their edge is then at one end of that range.
    if highest - lowest <= 2 or not passes(highest - 2, apart):
        return highest
    if passes(lowest, apart):
        return lowest
    return least_passing(lowest, highest - 2, lambda mean: passes(mean, apart), within=2)


def _share_beyond(edge: dict[int, int], correlation: float) -> float:
    """The share of units beyond the edge, which runs straight between the diagonals and on past the last."""
    aparts, means = (_STEP * np.array(each, dtype=float) for each in zip(*sorted(edge.items()), strict=True))
    apart = _QUANTILES * math.sqrt((1 - correlation) / 2)
    slopes = np.clip(np.diff(means) / np.diff(aparts), -1, 1)
    needed = np.interp(apart, aparts, means)
    needed += slopes[0] * np.minimum(apart - aparts[0], 0) + slopes[-1] * np.maximum(apart - aparts[-1], 0)
    return float(np.mean([_NORMAL.cdf(-mean / math.sqrt((1 + correlation) / 2)) for mean in needed]))
