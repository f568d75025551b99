"""Which of a room's rising light levels count as bright, as usual and as lit, by the time spent at each."""

import numpy as np
from numpy.typing import NDArray

from pvdesign.base.arrays import Array


def bright_level(levels: Array, time_s: Array) -> int:
    """The level that the room exceeds for a tenth of its lit time."""
    return _level_above(0.9, time_s * (levels > 0))


def usual_level(levels: Array, time_s: Array) -> int:
    """The middle level of the lit time. Twilight, under a tenth of the bright level, doesn't count."""
    return _level_above(0.5, time_s * (levels > 0.1 * levels[bright_level(levels, time_s)]))


def is_lit(levels: Array, usual: int) -> NDArray[np.bool_]:
    """Whether each level has half the `usual` one's light, so that a device that may stop must run in it."""
    return np.asarray((levels >= levels[usual] / 2) & (levels > 0))


def _level_above(share: float, time_s: Array) -> int:
    total_s = np.cumsum(time_s)
    return int(np.searchsorted(total_s, share * total_s[-1]))
