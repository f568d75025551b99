"""Array helpers."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)


def read_only(values: ArrayLike) -> Array:
    """A copy that is safe to keep in a cache shared between users."""
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array


def ratio(numerator: ArrayLike, denominator: ArrayLike) -> Array:
    """The quotient, or 0 where the denominator is 0 (an efficiency in the dark, say)."""
    top, bottom = floats(numerator), floats(denominator)
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom != 0)
