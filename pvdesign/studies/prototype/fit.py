"""The two factors that bring a prediction closest to a log, and how well the log pins each down."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from pvdesign.base.arrays import Array, floats
from pvdesign.base.year import HOUR_S
from pvdesign.studies.prototype.budget import budget_of
from pvdesign.studies.prototype.replay import Replay

_FARTHEST = np.log(50)
_STARTS = tuple(product((0.3, 1.0, 3.0), (0.5, 1.0, 2.0)))
# Errors this far apart are taken as independent.
_BLOCK_S = 12 * HOUR_S
# Slopes are taken over this change in a factor, which is wide enough to step over the model's own grain.
_NUDGE = 0.01
# From the logarithms of both factors and the start's offset, to each miss as a share of the window.
_Misses = Callable[[Array], Array]


@dataclass(frozen=True)
class Fit:
    """The harvest and drain factors that a log gives.

    Each spread is a standard deviation, as a share of its factor. `offset` corrects the first reading.

    Where more harvest would fit as well, `harvest` is the least that fits, and its spread is infinite.
    """

    harvest: float
    drain: float
    offset: float
    harvest_spread: float
    drain_spread: float
    is_lower_bound: bool


def fit_factors(replay: Replay) -> Fit:
    """The harvest and drain factors that fit the logged level best, by least squares over the replay."""
    readings, window = replay.readings, replay.readings.gauge.window
    time_s, level = readings.means(replay.step_s)
    used = replay.is_covered(time_s)
    time_s, level = time_s[used], level[used]
    slack = 3 * readings.noise + 1e-9 * window

    def misses(x: Array) -> Array:
        predicted = replay.predicted(float(np.exp(x[0])), float(np.exp(x[1])), float(x[2]) * slack)
        return (replay.at(time_s, predicted) - level) / window

    starts = [*filter(None, [budget_of(replay).guess]), *_STARTS]
    points = [np.append(np.log(start).clip(-0.99 * _FARTHEST, 0.99 * _FARTHEST), 0) for start in starts]
    first, second = sorted(points, key=lambda x: _square(misses(x)))[:2]
    best, left = _descended(misses, first)
    if _square(left) > (2 * readings.noise / window) ** 2:
        best, left = min((best, left), _descended(misses, second), key=lambda found: _square(found[1]))

    is_often_full = bool((level > replay.gain * readings.gauge.full - 0.01 * window - slack).mean() > 0.25)
    if readings.is_still and is_often_full:  # a fit would only follow the noise
        best = floats([_FARTHEST, 0, 0])
        left = misses(best)

    # How much worse a fit can be before the log tells it apart, at one standard deviation. The floor stands
    # for what doesn't average out: the logger's steps, and the model's own error.
    block = np.unique(time_s // _BLOCK_S, return_inverse=True)[1]
    block_means = np.bincount(block, left) / np.bincount(block)
    floor = max(readings.step / window / 12, 0.005 * float(level.std()) / window, 1e-5)
    grain = max(_square(block_means) / block_means.size, _square(left) / left.size) + floor**2

    def fits(log_harvest: float) -> bool:
        return _square(misses(floats([log_harvest, *best[1:]]))) <= _square(left) + 4 * grain

    is_bound = fits(_FARTHEST) or (is_often_full and fits(best[0] + np.log(1.3)))
    slopes = _slopes(misses, best, left)
    if is_bound:
        spreads = [np.inf, *_spreads(slopes[:, 1:], grain)]
        if spreads[1] > 1 and is_often_full:  # nothing shows the drain, so the bound is for the design's
            best[:2] = _FARTHEST, 0
        best[0] = _least(fits, best[0])
    else:
        spreads = _spreads(slopes, grain)
    harvest, drain = np.exp(best[:2]).tolist()
    return Fit(harvest, drain, float(best[2]) * slack, spreads[0], spreads[1], is_bound)


def _square(values: Array) -> float:
    return float(values @ values) / values.size


def _slopes(misses: _Misses, x: Array, left: Array) -> Array:
    nudges = floats([_NUDGE, _NUDGE, -0.3])
    return np.column_stack([misses(x + nudge) - left for nudge in np.diag(nudges)]) / nudges


def _descended(misses: _Misses, start: Array) -> tuple[Array, Array]:
    """The nearest minimum, and its misses. The search counts from `start`, which sets its first stride."""
    limits = floats([_FARTHEST, _FARTHEST, 1])
    found = least_squares(
        lambda x: misses(start + x - 1),
        np.ones(3),
        bounds=(1 - limits - start, 1 + limits - start),
        diff_step=1e-3,
        xtol=1e-4,
        ftol=1e-4,
        gtol=1e-12,
        max_nfev=25,
    )
    return floats(start + found.x - 1), floats(found.fun)


def _spreads(slopes: Array, grain: float) -> list[float]:
    """Of each unknown, with the others free. The offset, which is last, is known to its own noise."""
    curvature = slopes.T @ slopes / len(slopes) / grain + np.diag([1e-6] * (slopes.shape[1] - 1) + [9])
    return [float(spread) for spread in np.sqrt(np.diag(np.linalg.inv(curvature)))]


def _least(fits: Callable[[float], bool], high: float) -> float:
    low = -_FARTHEST
    while high - low > 0.02:
        middle = (low + high) / 2
        low, high = (low, middle) if fits(middle) else (middle, high)
    return float(low)
