"""One I-V sweep, and the figures that follow from it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from pvdesign.base.arrays import Array
from pvdesign.base.formats import si
from pvdesign.base.schema import finite_or_none
from pvdesign.rig.kinds.iv.figures import SweepFigures, dark_figures, light_figures
from pvdesign.rig.kinds.shared.record import CELL_FIGURES, UNKNOWN, Json, Record, json_fields


def _times(value: float | None, factor: float | None) -> float | None:
    return None if value is None or factor is None else finite_or_none(value * factor)


@dataclass(frozen=True, eq=False, kw_only=True)
class Sweep(Record):
    """One I-V sweep, in the order measured, with generated current positive.

    `current` is in `current_unit`, or as the file wrote it while that is None. Points held at the
    source meter's limit are left out and counted in `clipped_points`. Sweeps with the same `device`
    appear to be of one cell. `stated` has the instrument's own figures under this record's names.
    """

    voltage_V: Array
    current: Array
    current_unit: Literal["A", "A/cm²"] | None
    direction: Literal["forward", "reverse"] = "forward"
    device: str = ""
    dark: bool = False
    area_cm2: float | None = None
    illuminance_lx: float | None = None
    irradiance_W_m2: float | None = None
    temperature_C: float | None = None
    clipped_points: int = 0
    stated: dict[str, float] = field(default_factory=dict)

    @cached_property
    def figures(self) -> SweepFigures:
        return (dark_figures if self.dark else light_figures)(self.voltage_V, self.current)

    @property
    def _to_A(self) -> float | None:
        return {"A": 1.0, "A/cm²": self.area_cm2, None: None}[self.current_unit]

    @property
    def _to_mA_cm2(self) -> float | None:
        return {"A": 1e3 / self.area_cm2 if self.area_cm2 else None, "A/cm²": 1e3, None: None}[
            self.current_unit
        ]

    @property
    def points(self) -> int:
        return len(self.voltage_V)

    @property
    def current_A(self) -> Array | None:
        return self.current * self._to_A if self._to_A else None

    @property
    def voc_V(self) -> float | None:
        return self.figures.voc_V

    @property
    def vmp_V(self) -> float | None:
        return self.figures.vmp_V

    @property
    def isc_A(self) -> float | None:
        return _times(self.figures.isc, self._to_A)

    @property
    def jsc_mA_cm2(self) -> float | None:
        return _times(self.figures.isc, self._to_mA_cm2)

    @property
    def pmax_W(self) -> float | None:
        return _times(self.figures.pmax, self._to_A)

    @property
    def pmax_mW_cm2(self) -> float | None:
        return _times(self.figures.pmax, self._to_mA_cm2)

    @property
    def fill_factor(self) -> float | None:
        return self.figures.fill_factor

    @property
    def efficiency_pct(self) -> float | None:
        """Known only with an irradiance: lux become watts only through the lamp's spectrum."""
        return _times(self.pmax_mW_cm2, 1e3 / self.irradiance_W_m2) if self.irradiance_W_m2 else None

    @property
    def short_circuit_ohm(self) -> float | None:
        """-dV/dI at 0 V. In the dark this is the shunt."""
        return _times(self.figures.short_circuit_resistance, self._to_A and 1 / self._to_A)

    @property
    def short_circuit_ohm_cm2(self) -> float | None:
        return _times(self.figures.short_circuit_resistance, self._to_mA_cm2 and 1e3 / self._to_mA_cm2)

    @property
    def open_circuit_ohm(self) -> float | None:
        """-dV/dI at Voc, an upper bound on the series resistance."""
        return _times(self.figures.open_circuit_resistance, self._to_A and 1 / self._to_A)

    @property
    def open_circuit_ohm_cm2(self) -> float | None:
        return _times(self.figures.open_circuit_resistance, self._to_mA_cm2 and 1e3 / self._to_mA_cm2)

    @property
    def dark_shunt_ohm_cm2(self) -> float | None:
        return self.short_circuit_ohm_cm2 if self.dark else None

    def summary(self) -> dict[str, str]:
        shown = {}
        for key, (name, write) in CELL_FIGURES.items():
            if (own := finite_or_none(getattr(self, key))) or key in self.stated:
                shown[name] = write(own) if own else UNKNOWN
        slopes = {
            "Dark shunt" if self.dark else "Slope at 0 V": (
                self.short_circuit_ohm_cm2,
                self.short_circuit_ohm,
            ),
            "Slope at Voc": (self.open_circuit_ohm_cm2, self.open_circuit_ohm),
        }
        for name, (per_cm2, whole) in slopes.items():
            if value := per_cm2 or whole:
                shown[name] = si(value, "Ω·cm²" if per_cm2 else "Ω")
        return ({"Illuminance": "dark"} if self.dark else {}) | shown

    def as_json(self) -> Json:
        return json_fields(
            self,
            """points name dark direction voc_V isc_A jsc_mA_cm2 pmax_W pmax_mW_cm2 vmp_V fill_factor
            efficiency_pct short_circuit_ohm short_circuit_ohm_cm2 open_circuit_ohm open_circuit_ohm_cm2
            dark_shunt_ohm_cm2 area_cm2 illuminance_lx irradiance_W_m2 temperature_C stated""",
        )
