"""A vectorised root finder for the diode equation.

SciPy's array Newton has no bracket, and the exponentials here throw an unbracketed step far away.
"""

from collections.abc import Callable

import numpy as np

from pvdesign.base.arrays import Array, floats, ratio


def falling_root(
    function: Callable[[Array], tuple[Array, Array]], low: Array, high: Array, start: Array
) -> Array:
    """Where a function that falls from ≥ 0 at `low` to ≤ 0 at `high` crosses zero.

    `function` returns its value and slope. Newton steps that leave the bracket become bisections.
    """
    x = start
    for _ in range(100):
        value, slope = function(x)
        low, high = np.where(value >= 0, x, low), np.where(value <= 0, x, high)
        newton = x - ratio(value, slope)
        is_newton = (newton >= low) & (newton <= high) & (slope < 0)
        following = np.where(is_newton, newton, (low + high) / 2)
        # A Newton step leaves about the square of its own size as the error.
        settled = np.abs(following - x) <= np.where(is_newton, 1e-7, 1e-11) * np.abs(x) + 1e-300
        x = following
        if settled.all():
            break
    return floats(x)
