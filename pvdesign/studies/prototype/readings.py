"""A storage log made ready for a fit: its strays dropped, and its noise, steps and resets known."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pvdesign.base.arrays import Array, floats
from pvdesign.base.errors import InputError
from pvdesign.base.lazy import lazy
from pvdesign.base.year import HOUR_S
from pvdesign.power.circuit import Circuit
from pvdesign.rig.kinds.storage_log import StorageLog

# A stray or a reset is at least this share of the way from cut-off to full.
_JUMP = 0.03
# A reset is this many times faster than the design can ever move, and than the log does beside it.
_TOO_FAST = 3
_C_PER_MAH = 3.6


@dataclass(frozen=True, eq=False)
class Gauge:
    """Converts between a storage's energy and what its log reads: volts, or per cent of the usable energy."""

    circuit: Circuit
    unit: str

    @property
    def cutoff(self) -> float:
        return self.circuit.store.cutoff_V if self.unit == "V" else 0.0

    @property
    def full(self) -> float:
        return self.circuit.store.full_V if self.unit == "V" else 100.0

    @property
    def window(self) -> float:
        return self.full - self.cutoff

    def level(self, energy_J: Array) -> Array:
        return self.circuit.voltage_V(energy_J) if self.unit == "V" else self.circuit.charge_pct(energy_J)

    def energy_J(self, level: Array) -> Array:
        circuit = self.circuit
        if self.unit == "V":
            return floats(
                np.interp(np.maximum(level, 0) ** 2, circuit.bands.edges_V**2, circuit.bands.edges_J)
            )
        return floats(np.interp(level, [0, 100], [circuit.cutoff_J, circuit.full_J]))

    def volts(self, level: Array) -> Array:
        return level if self.unit == "V" else self.circuit.voltage_V(self.energy_J(level))


@dataclass(frozen=True, eq=False)
class Readings:
    """A storage log's readings, cleaned.

    `step` is the logger's resolution, and `noise` a standard deviation that includes it.

    `resets_s` has the times of the last reading before each reset, and of the first after it.
    """

    gauge: Gauge
    time_s: Array
    level: Array
    step: float
    noise: float
    strays: int
    resets_s: tuple[tuple[float, float], ...]

    def means(self, length_s: float) -> tuple[Array, Array]:
        """The mean time and level of each stretch of this length that has a reading."""
        firsts = np.flatnonzero(np.diff(self.time_s // length_s, prepend=-1))
        counts = np.diff(firsts, append=self.time_s.size)
        return np.add.reduceat(self.time_s, firsts) / counts, np.add.reduceat(self.level, firsts) / counts

    @lazy
    def hourly(self) -> Array:
        return self.means(HOUR_S)[1]

    @lazy
    def top(self) -> float:
        return float(np.percentile(self.hourly, 97))

    @property
    def swing(self) -> float:
        return float(np.ptp(np.percentile(self.hourly, [1, 99])))

    @property
    def hourly_noise(self) -> float:
        return self.noise * float(np.sqrt(self.hourly.size / self.level.size))

    @property
    def is_still(self) -> bool:
        """Whether it moves by under three of the logger's steps, or by no more than its noise would."""
        return self.swing <= max(2.97 * self.step, 6 * self.hourly_noise)

    @lazy
    def plateau(self) -> float | None:
        """The level at which the readings pile up at their top, as those of a full storage do."""
        width = max(3 * self.hourly_noise, 0.002 * self.gauge.window)
        below = self.top - self.hourly
        at_top, under_it = np.abs(below) <= width, (below > width) & (below <= 3 * width)
        is_piled = at_top.mean() > 0.08 and at_top.sum() > 2 * under_it.sum()
        return float(np.median(self.hourly[at_top])) if is_piled else None


def cleaned(log: StorageLog, circuit: Circuit) -> Readings:
    """A storage log's readings on this circuit's gauge, without strays, and with its resets marked."""
    gauge = Gauge(circuit, "V" if log.unit == "V" else "%")
    if not gauge.window:
        raise InputError(
            "the design's storage has one voltage, so a log of volts can't be laid over it: give it as a "
            "capacitor or a battery with its voltages, or log its charge in %"
        )
    time_s, level = log.time_s, _charge_pct(log.level, circuit) if log.unit == "mAh" else log.level
    step, noise = _resolution(level)
    jump = max(_JUMP * gauge.window, 3 * step, 8 * noise)
    reach = _fastest_per_s(gauge) * _TOO_FAST
    middle = np.median(sliding_window_view(np.pad(level, 2, mode="reflect"), 5), axis=1)
    is_stray = np.abs(level - middle) > max(jump, reach * log.step_s)
    if gauge.unit == "V" and np.median(level) > 0:
        # A logger with no reading to give often writes 0.
        is_stray |= (level == 0) & (np.median(level[level > 0][:5]) > jump)
    time_s, level = time_s[~is_stray], level[~is_stray]
    moves, pauses_s = np.abs(np.diff(level)), np.maximum(np.diff(time_s), 1e-3)
    rates = np.pad(moves / pauses_s, 1)
    beside = _TOO_FAST * np.maximum(rates[:-2], rates[2:])
    at = np.flatnonzero((moves > jump) & (rates[1:-1] > np.maximum(reach, beside)))
    resets_s = tuple(zip(time_s[at].tolist(), time_s[at + 1].tolist(), strict=True))
    return Readings(gauge, time_s, level, step, noise, int(is_stray.sum()), resets_s)


def _charge_pct(charge_mAh: Array, circuit: Circuit) -> Array:
    """From the charge above the part's lowest voltage. More than fits reads as over 100 %."""
    store = circuit.store
    charge_C = charge_mAh * _C_PER_MAH + (0 if store.ships_empty else store.knots_C[1])
    energy_J = np.interp(charge_C, store.charge_holding_C(circuit.bands.edges_J), circuit.bands.edges_J)
    return floats(circuit.charge_pct(energy_J) * np.maximum(charge_C / store.full_C, 1))


def _resolution(level: Array) -> tuple[float, float]:
    """The noise comes from second differences, in which a steady slope cancels."""
    distinct = np.unique(level)
    step = float(np.percentile(np.diff(distinct), 25, method="lower")) if distinct.size > 1 else 0.0
    scatter = 1.4826 * float(np.median(np.abs(np.diff(level, 2)))) / np.sqrt(6)
    return step, float(max(scatter, step / np.sqrt(12)))


def _fastest_per_s(gauge: Gauge) -> float:
    """The design's fastest change of level while it runs."""
    circuit = gauge.circuit
    per_J = np.max(np.diff(gauge.level(circuit.bands.edges_J[circuit.bands.cutoff :])) / circuit.usable_J)
    return float(np.abs(circuit.stored_W[circuit.first_on :]).max() * per_J)
