"""Many variants of one circuit through the year at once, for the sizing map and the Monte Carlo.

It follows each variant only while the device is on, in steps of up to three hours. The state is the
nominal circuit's dark time left, as a share. In the dark that falls at a constant rate, so long steps
cost little accuracy.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pvdesign.base import progress
from pvdesign.base.arrays import Array, floats
from pvdesign.base.year import HOUR_S
from pvdesign.power.circuit import Circuit
from pvdesign.power.timeline import Timeline

_CELLS = 64
_TOP = _CELLS - 1e-9


@dataclass(frozen=True, eq=False)
class Variants:
    """Variants of one circuit, as factors on its capacity, load and leakage.

    `offset` is added to each light level, to pick that variant's column of the harvester's output.
    """

    offset: NDArray[np.intp]
    capacity: Array
    load: Array
    leakage: Array


class Batch:
    """One circuit, ready to be run in many variants."""

    def __init__(self, circuit: Circuit, passed_W: Array, year: Timeline) -> None:
        """`passed_W` is the harvester's output by band of the circuit, with any number of columns."""
        self.store, self.year = circuit.store, year.merged_within(3 * HOUR_S)
        load_W, leakage_W, quiescent_W = circuit.drains_W
        drain_W = load_W + leakage_W + quiescent_W + 1e-18
        dark_s = np.append(0, np.cumsum(circuit.usable_J / drain_W))
        self.shares = dark_s / dark_s[-1]
        self.energy_pct = 100 * np.append(0, np.cumsum(circuit.usable_J)) / circuit.usable_J.sum()
        band = np.searchsorted(self.shares, (np.arange(_CELLS) + 0.5) / _CELLS) - 1
        per_J = 1 / (drain_W[band] * dark_s[-1])
        self.load, self.leakage = load_W[band] * per_J, leakage_W[band] * per_J
        self.gain = (
            (passed_W[circuit.bands.cutoff + band] - quiescent_W[band, None]) * per_J[:, None]
        ).T.ravel()

    def depth_pct(self, variants: Variants) -> Array:
        """Each variant's deepest discharge in two years from full. Over 100 %, its storage was too small."""
        after_one, lowest_one = self._year(variants, np.ones(variants.offset.size))
        lowest = np.minimum(self._year(variants, after_one)[1], lowest_one)
        return floats(100 - np.interp(lowest, self.shares, self.energy_pct) - 100 * np.minimum(lowest, 0))

    def _year(self, variants: Variants, start: Array) -> tuple[Array, Array]:
        """The state at the year's end, and at its lowest."""
        size, store = start.size, self.store
        efficiency = store.charge_efficiency if store.rechargeable else 0
        progress.tick()
        # Each variant's own drain by cell, so that a step needs one look-up for it.
        leakage = np.outer(variants.leakage, self.leakage).ravel()
        drain = np.outer(variants.load, self.load).ravel() + (leakage if store.rechargeable else 0)
        own_row, light_row = np.arange(size) * _CELLS, variants.offset * _CELLS
        # The state is counted in cells here. NumPy's overhead sets the pace, so each call saved counts.
        empty, full = np.zeros(size), np.full(size, _TOP)
        state, lowest, kept = start * _TOP, start * _TOP, np.full(size, float(efficiency))
        per_step = lru_cache(maxsize=16)(lambda duration_s: duration_s * _TOP / variants.capacity)
        for row, duration_s in zip(
            (self.year.level * _CELLS).tolist(), self.year.duration_s.tolist(), strict=True
        ):
            cell = np.maximum(state, empty).astype(np.intp)
            rate = self.gain[row:].take(cell + light_row)
            cell += own_row
            rate -= drain.take(cell)
            if efficiency < 1:
                np.minimum(rate, rate * kept, out=rate)
            if not store.rechargeable:
                rate -= leakage.take(cell)
            rate *= per_step(duration_s)
            state += rate
            np.minimum(state, full, out=state)
            np.minimum(lowest, state, out=lowest)
        return state / _TOP, lowest / _TOP
