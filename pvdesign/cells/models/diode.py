"""The one- and two-diode equations [reich-2009, eq. 4], with a collection loss for thin films.

    J = Jph·c(Vd) − J01·(exp(Vd/n1·Vt) − 1) − J02·(exp(Vd/n2·Vt) − 1) − Vd·Gsh,   Vd = V + J·Rs
    c(Vd) = (1 − d/(Vbi − Vd)) / (1 − d/Vbi)

c is the i-layer recombination of Merten et al., as in pvlib's `bishop88`, scaled to 1 at 0 V because
a spectral response is measured at short circuit. The equation is explicit in Vd, so each corner of
the curve is a one-dimensional root.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from pvdesign.base.arrays import Array, floats
from pvdesign.base.errors import InputError
from pvdesign.base.lazy import lazy
from pvdesign.base.schema import Within
from pvdesign.cells.models.protocol import ElectricalModel, Ideality, OperatingPoint, thermal_V
from pvdesign.cells.models.roots import falling_root

DiodeForm = Literal["one-diode", "two-diode", "thin-film"]
ONE_SUN_A_CM2 = 0.04
# How far a fitted model is trusted beyond the dimmest and the brightest level that it was fitted to.
RANGE_FACTOR = 4.0
# The most light levels whose solution is kept.
_MOST_KEPT = 2000


def carried_A_cm2(photocurrent_A_cm2: Array, linearity: float) -> Array:
    """What is left of a photocurrent that falls faster than the light below one sun."""
    return floats(photocurrent_A_cm2 * np.minimum(photocurrent_A_cm2 / ONE_SUN_A_CM2, 1) ** (linearity - 1))


class Diode(ElectricalModel):
    """Holds between the two photocurrents that its measurements cover, and is a physical guess beyond.

    `linearity` above 1 makes the current fall faster than the light below about one sun, as it does
    in silicon whose carrier lifetime drops at low injection.
    """

    name: DiodeForm = "one-diode"
    saturation_A_cm2: Annotated[float, Within(1e-60, 1)]
    ideality: Ideality = 1.0
    second_saturation_A_cm2: Annotated[float, Within(0, 1)] = 0.0
    second_ideality: Ideality = 2.0
    series_ohm_cm2: Annotated[float, Within(0, 1e7)] = 0.0
    shunt_S_cm2: Annotated[float, Within(0, 100)] = 0.0
    collection_V: Annotated[float, Within(0, 5)] = 0.0
    built_in_V: Annotated[float, Within(0.05, 10)] = 1.0
    linearity: Annotated[float, Within(1, 1.2)] = 1.0
    lowest_A_cm2: Annotated[float, Within(0, 1e3)] = 0.0
    highest_A_cm2: Annotated[float, Within(0, 1e3)] = 1e3

    @model_validator(mode="after")
    def _terms_match_name(self) -> Self:
        if self.name == "one-diode" and self.second_saturation_A_cm2:
            raise InputError("a one-diode model has no second_saturation_A_cm2: name it 'two-diode'")
        if self.name != "thin-film" and self.collection_V:
            raise InputError("only a model named 'thin-film' has collection_V")
        if self.collection_V > self.built_in_V / 2:
            raise InputError("collection_V must be at most half of built_in_V")
        return self

    def operating_point(self, photocurrent_A_cm2: ArrayLike, temperature_C: float = 25.0) -> OperatingPoint:
        photocurrent = floats(photocurrent_A_cm2)
        junction = self._junction(photocurrent, temperature_C)
        jsc, voc, jmp, vmp = junction.corners
        in_range = (photocurrent >= self.lowest_A_cm2) & (photocurrent <= self.highest_A_cm2)
        return OperatingPoint(jsc.copy(), voc.copy(), np.maximum(jmp * vmp, 0), in_range)

    def best_V(self, photocurrent_A_cm2: ArrayLike, temperature_C: float = 25.0) -> Array:
        """The voltage of maximum power."""
        return self._junction(floats(photocurrent_A_cm2), temperature_C).corners[3].copy()

    def current_A_cm2(
        self, photocurrent_A_cm2: ArrayLike, voltage_V: ArrayLike, temperature_C: float = 25.0
    ) -> Array:
        junction = self._junction(floats(photocurrent_A_cm2), temperature_C)
        voltage, voc = np.broadcast_arrays(floats(voltage_V), junction.open_circuit_V)
        return junction.curve(junction.inner_V(voltage, voc))[0]

    def _junction(self, photocurrent: Array, temperature_C: float) -> "_Junction":
        if photocurrent.size > _MOST_KEPT:
            return self._new_junction(photocurrent, temperature_C)
        return _kept_junction(self, photocurrent.tobytes(), photocurrent.shape, temperature_C)

    def _new_junction(self, photocurrent: Array, temperature_C: float) -> "_Junction":
        pairs = [(self.saturation_A_cm2, self.ideality), (self.second_saturation_A_cm2, self.second_ideality)]
        diodes = [
            (j0 * self.saturation_gain(n, temperature_C), n * thermal_V(temperature_C))
            for j0, n in pairs
            if j0
        ]
        if self.linearity != 1:
            photocurrent = carried_A_cm2(photocurrent, self.linearity)
        return _Junction(self, photocurrent, diodes)


@lru_cache(maxsize=256)
def _kept_junction(model: Diode, photocurrent: bytes, shape: tuple[int, ...], celsius: float) -> "_Junction":
    """Studies ask for one cell in one light again and again, at other areas and voltages."""
    return model._new_junction(np.frombuffer(photocurrent).reshape(shape), celsius)


@dataclass(frozen=True)
class _Junction:
    """A diode model in one light and at one temperature; `diodes` holds each (J0, n·Vt)."""

    model: Diode
    photocurrent: Array
    diodes: list[tuple[float, float]]

    def curve(self, vd: Array) -> tuple[Array, Array, Array]:
        """J and its first two derivatives at the inner voltage Vd."""
        j = self.photocurrent - vd * self.model.shunt_S_cm2
        dj, d2j = np.full(j.shape, -self.model.shunt_S_cm2), np.zeros(j.shape)
        for j0, nvt in self.diodes:
            dark = j0 * np.expm1(np.minimum(vd / nvt, 300))
            slope = (dark + j0) / nvt
            j, dj, d2j = j - dark, dj - slope, d2j - slope / nvt
        if d := self.model.collection_V:
            vbi = self.model.built_in_V
            # The term has a pole at Vbi, beyond Voc. It is held where the photocurrent has fully reversed.
            drift = np.maximum(vbi - vd, d / 2)
            weight = self.photocurrent * d / (1 - d / vbi)
            slope = weight / drift**2 * (drift > d / 2)
            j, dj, d2j = (
                j - weight * np.minimum(vd, vbi - d / 2) / (drift * vbi),
                dj - slope,
                d2j - 2 * slope / drift,
            )
        return j, dj, d2j

    @lazy
    def corners(self) -> tuple[Array, Array, Array, Array]:
        """Jsc, Voc, and the current and the voltage of maximum power."""
        voc = self.open_circuit_V
        short = self.inner_V(np.zeros_like(voc), voc)
        rs = self.model.series_ohm_cm2

        def power_slope(vd: Array) -> tuple[Array, Array]:
            j, dj, d2j = self.curve(vd)
            return j + dj * (vd - 2 * rs * j), 2 * dj * (1 - rs * dj) + d2j * (vd - 2 * rs * j)

        best = falling_root(power_slope, short, voc, np.maximum(0.85 * voc, short))
        jmp = self.curve(best)[0]
        return self.curve(short)[0], voc, jmp, best - rs * jmp

    def _diodes_carry(self, current: Array) -> Array:
        """A voltage at which the diodes alone carry at least this current."""
        return floats(np.min([nvt * np.log1p(current / j0) for j0, nvt in self.diodes], axis=0))

    @lazy
    def open_circuit_V(self) -> Array:
        high = self._diodes_carry(self.photocurrent)
        if self.model.shunt_S_cm2 > 1e-30:
            high = np.minimum(high, self.photocurrent / self.model.shunt_S_cm2)
        if self.model.collection_V:
            high = np.minimum(high, self.model.built_in_V - self.model.collection_V)
        return falling_root(lambda vd: self.curve(vd)[:2], np.zeros_like(high), high, high)

    def inner_V(self, voltage: Array, voc: Array) -> Array:
        """Vd at a terminal voltage. It lies between that voltage and Voc."""
        rs = self.model.series_ohm_cm2
        if rs < 1e-30:
            return voltage

        def excess(vd: Array) -> tuple[Array, Array]:
            j, dj, _ = self.curve(vd)
            return voltage + rs * j - vd, rs * dj - 1

        forward = np.minimum(voltage, self._diodes_carry(self.photocurrent + np.maximum(voltage, 0) / rs))
        generating = np.minimum(voc, voltage + rs * np.maximum(self.curve(voltage)[0], 0))
        high = np.where(voltage < voc, generating, forward)
        return falling_root(excess, np.minimum(voltage, voc), high, high)
