"""The figures of an I-V curve, from local fits that tolerate noise, coarse steps and a stray point.

Voltages rise, and generated current is positive. Current may be in any unit; power and slopes follow it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from pvdesign.base.arrays import Array

# Voc is extrapolated only from a current this small a share of Isc; further off it is just an estimate.
_NEARLY_OPEN = 0.05
# Isc is extrapolated to 0 V only up to this many times the highest current measured near it.
_MOST_EXTRAPOLATED = 1.1


@dataclass(frozen=True)
class SweepFigures:
    """None where the curve can't tell. The resistances are -dV/dI at short and at open circuit."""

    isc: float | None = None
    voc_V: float | None = None
    pmax: float | None = None
    vmp_V: float | None = None
    short_circuit_resistance: float | None = None
    open_circuit_resistance: float | None = None
    estimated_voc_V: float | None = None

    @property
    def fill_factor(self) -> float | None:
        return self.pmax / self.isc / self.voc_V if self.pmax and self.isc and self.voc_V else None


def tidy(voltage_V: Array, current: Array) -> tuple[Array, Array]:
    """Sorted by voltage, with repeats averaged, and without zeros written before the current flowed."""
    flowing = voltage_V[current > 0]
    if flowing.size and not (current < 0).any():
        keep = (current > 0) | (voltage_V > flowing.max())
        voltage_V, current = voltage_V[keep], current[keep]
    steps, step_of, repeats = np.unique(voltage_V.round(9), return_inverse=True, return_counts=True)
    return steps, np.bincount(step_of, current) / repeats


def dark_figures(voltage_V: Array, current: Array) -> SweepFigures:
    """The slope through 0 V, which is the shunt."""
    v, i = tidy(voltage_V, current)
    nearest = np.argsort(np.abs(v))[: max(3, int((np.abs(v) <= 0.1001).sum()))]
    if len(v) < 3 or abs(v[nearest[0]]) > 0.1001:
        return SweepFigures()
    return SweepFigures(short_circuit_resistance=_resistance(_robust_line(v[nearest], i[nearest])[0]))


def light_figures(voltage_V: Array, current: Array) -> SweepFigures:
    v, i = tidy(voltage_V, current)
    generating = (v > 0) & (i > 0)
    if len(v) < 3 or not generating.any():
        return SweepFigures()
    peak = int(np.argmax(np.where(generating, v * i, -1)))
    beyond = np.flatnonzero(i[peak:] <= 0)
    end = peak + int(beyond[0]) if beyond.size else len(v) - 1
    isc, short_circuit = _short_circuit(v, i, float(v[end]))
    voc_V = estimate_V = open_circuit = None
    if beyond.size:
        voc_V, open_circuit = _open_circuit(v, i, end, float(i[peak]))
    elif isc and (estimate_V := _extrapolated_voc(v, i, isc)) and i[-1] <= _NEARLY_OPEN * isc:
        voc_V, open_circuit = estimate_V, _resistance((i[-1] - i[-2]) / (v[-1] - v[-2]))
    vmp_V, pmax = _maximum_power(v, i, peak) if 0 < peak < len(v) - 1 else (None, None)
    return SweepFigures(isc, voc_V, pmax, vmp_V, short_circuit, open_circuit, estimate_V)


def _resistance(slope: float) -> float | None:
    return float(-1 / slope) if slope < -1e-200 else None


def _robust_line(x: Array, y: Array) -> tuple[float, float]:
    """Slope and intercept by repeated medians, for distinct x."""
    x, y = x[:: 1 + len(x) // 200], y[:: 1 + len(x) // 200]
    others = ~np.eye(len(x), dtype=bool)
    slopes = (y - y[:, None])[others] / (x - x[:, None])[others]
    slope = float(np.median(np.median(slopes.reshape(len(x), -1), axis=1)))
    return slope, float(np.median(y - slope * x))


def _short_circuit(v: Array, i: Array, reach_V: float) -> tuple[float | None, float | None]:
    distance = np.abs(v) / reach_V
    if v[0] > 0.3 * reach_V:
        return None, None
    count = max(2, int((distance <= 0.1).sum()), min(5, int((distance <= 0.4).sum())))
    nearest = np.argsort(distance)[:count]
    slope, isc = _robust_line(v[nearest], i[nearest])
    # Coarse steps may reach into the knee, where each falls faster than the last, and that lifts the line.
    rising, first_two = np.sort(nearest), _robust_line(v[nearest[:2]], i[nearest[:2]])
    if (np.diff(np.diff(i[rising]) / np.diff(v[rising])) < 0).all() and isc > 1.005 * first_two[1]:
        slope, isc = first_two
    if v[0] > 0 and isc > _MOST_EXTRAPOLATED * i[nearest].max():
        return None, None
    if count < 5 and v[0] <= 0:
        isc = float(np.interp(0, v, i))
    return (isc if isc > 0 else None), _resistance(slope)


def _fit(x: Array, y: Array, degree: int) -> Polynomial:
    return Polynomial.fit(x, y, degree, full=True)[0]


def _open_circuit(v: Array, i: Array, end: int, imp: float) -> tuple[float, float | None]:
    """`end` is the first point past Voc. A parabola follows the bend between coarse steps."""
    slope = (i[end] - i[end - 1]) / (v[end] - v[end - 1])
    straight_V = float(v[end - 1] + (v[end] - v[end - 1]) * i[end - 1] / (i[end - 1] - i[end]))
    if i[end] == 0:
        return float(v[end]), _resistance(slope)
    near = np.flatnonzero((np.abs(i) < 0.2 * imp) & (np.abs(v - straight_V) < 0.1 * straight_V))
    if len(near) < 6:
        near = np.arange(max(end - 2, 0), min(end + 2, len(v)))
    curve = _fit(v[near], i[near] / imp, 3 if len(near) == 4 else 2)
    trial_V = np.linspace(min(v[end - 1], v[near[len(near) // 4]]), max(v[end], v[near[-2]]), 400)
    fitted = curve(trial_V)
    if not fitted[0] > 0 > fitted[-1] or (np.diff(fitted) >= 0).any():
        return straight_V, _resistance(slope)
    voc_V = float(np.interp(0, -fitted, trial_V))
    return voc_V, _resistance(imp * curve.deriv()(voc_V))


def _extrapolated_voc(v: Array, i: Array, isc: float) -> float | None:
    """Past the knee the diode current Isc - I grows exponentially."""
    lost = 1 - i[-2:] / isc
    if not (lost[0] > 0.02 and lost[1] > max(0.2, 1.001 * lost[0])):
        return None
    return float(v[-1] - (v[-1] - v[-2]) * np.log(lost[1]) / np.log(lost[1] / lost[0]))


def _maximum_power(v: Array, i: Array, peak: int) -> tuple[float, float]:
    """A polynomial through the top of the power curve, so neither noise nor the step size decides."""
    power = v * i
    top = np.flatnonzero((power > 0.9 * power[peak]) & (v > 0))
    if len(top) < 9:
        top = np.arange(peak - 1, peak + 2)
    trial_V = np.linspace(v[top[0]], v[top[-1]], 400)
    fitted = _fit(v[top], power[top] / power[peak], 2 if len(top) == 3 else 4)(trial_V)
    if not 0.9 < fitted.max() < 1.02:
        return float(v[peak]), float(power[peak])
    return float(trial_V[fitted.argmax()]), float(fitted.max() * power[peak])
