"""A converter's efficiency, from its maker's curves.

A maker measures what reaches the storage, so the chip's quiescent current is already taken off. The circuit
charges that current on its own, day and night. It is therefore added back here, to be charged only once.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pvdesign.base.arrays import Array, floats
from pvdesign.base.catalogue import read_rows
from pvdesign.power.parts import catalogue


@dataclass(frozen=True, eq=False)
class _Curves:
    """`table` holds the efficiency by storage voltage, input voltage and input current."""

    storage_V: Array
    input_V: Array
    input_A: Array
    table: Array


@cache
def _curves(chip: str) -> _Curves:
    rows = [row for row in read_rows("power/efficiency.csv") if row["curve"] == chip]
    currents = [key for key in rows[0] if key.isdigit()]
    storage_V, input_V = (np.unique([float(row[key]) for row in rows]) for key in ("storage_V", "input_V"))
    input_A = 1e-6 * floats(currents)
    published = floats([[float(row[key]) / 100 for key in currents] for row in rows])
    published = published.reshape(storage_V.size, input_V.size, input_A.size)

    quiescent_A = 1e-9 * np.interp(storage_V, *np.transpose(_entry(chip)["quiescent_by_V"]))
    added = (quiescent_A * storage_V)[:, None, None] / np.outer(input_V, input_A)
    table = np.minimum(published + added, 1) * (published > 0)
    # The first two currents set the line below them, which must not rise as the current falls.
    table[..., 0] = np.minimum(table[..., 0], table[..., 1])
    return _Curves(storage_V, input_V, input_A, table)


def _entry(chip: str) -> dict[str, Any]:
    return catalogue("harvesters")[chip].values


def lowest_current_A(chip: str) -> float:
    """The input current at which the chip's published curves end."""
    return 1e-6 * float(_entry(chip)["lowest_published_uA"])


def efficiency(chip: str, input_V: Array, input_A: Array, storage_V: Array) -> Array:
    """The share of the input power that is passed on, before the quiescent current is taken from it.

    It is linear in both voltages and in 1/current, because a converter's fixed losses weigh as 1/current.
    That line runs on below the lowest current, down to zero. Under the lowest input voltage the efficiency
    falls in proportion, and beyond the table's other edges it stays level.
    """
    curves = _curves(chip)
    layer, up = _between(curves.storage_V, storage_V)
    row, along = _between(curves.input_V, input_V)
    amps, current = curves.input_A, np.clip(input_A, 1e-12, curves.input_A[-1])
    column = np.clip(np.searchsorted(amps, current) - 1, 0, amps.size - 2)
    across = (1 / amps[column] - 1 / current) / (1 / amps[column] - 1 / amps[column + 1])

    flat, corner = curves.table.ravel(), (layer * curves.input_V.size + row) * amps.size + column

    def at_current(start: int) -> Array:
        return _blend(flat[start:].take(corner), flat[start + 1 :].take(corner), across)

    def at_input(start: int) -> Array:
        return _blend(at_current(start), at_current(start + amps.size), along)

    found = _blend(at_input(0), at_input(curves.table[0].size), up)
    return floats(np.maximum(found, 0) * np.minimum(input_V / curves.input_V[0], 1))


def _between(axis: Array, values: Array) -> tuple[NDArray[np.intp], Array]:
    """The point of the axis below each value, and the share of the way from there to the next."""
    position = np.interp(values, axis, np.arange(axis.size))
    below = np.minimum(position.astype(np.intp), axis.size - 2)
    return below, position - below


def _blend(low: Array, high: Array, share: Array) -> Array:
    return low + share * (high - low)
