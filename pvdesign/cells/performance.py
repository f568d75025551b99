"""One cell under one light: the figures that a datasheet would print."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvdesign.base.arrays import Array, floats, ratio
from pvdesign.base.formats import figure
from pvdesign.base.schema import Within
from pvdesign.cells.cell import Cell
from pvdesign.cells.models.efficiency_curve import EfficiencyCurve
from pvdesign.cells.models.fill_factor import FillFactor
from pvdesign.cells.panel import Panel
from pvdesign.cells.response import mismatch_factor
from pvdesign.cells.spread import power_factors
from pvdesign.light.sources import Light
from pvdesign.light.spectrum import GRID_NM, Spectrum


@dataclass(frozen=True)
class Performance:
    """Figures at the terminals, per cm² of total area, at each irradiance."""

    irradiance_W_m2: Array
    illuminance_lx: Array
    jsc_uA_cm2: Array
    voc_V: Array
    fill_factor: Array
    efficiency_pct: Array
    power_uW_cm2: Array
    in_range: NDArray[np.bool_]


def performance(panel: Panel, spectrum: Spectrum, irradiance_W_m2: ArrayLike) -> Performance:
    irradiance = floats(irradiance_W_m2)
    point = panel.per_cm2(panel.photocurrent_A_cm2([spectrum], irradiance[None]))
    return Performance(
        irradiance_W_m2=irradiance,
        illuminance_lx=irradiance * spectrum.efficacy_lm_W,
        jsc_uA_cm2=point.jsc_A_cm2 * 1e6,
        voc_V=point.voc_V,
        fill_factor=point.fill_factor,
        efficiency_pct=ratio(point.power_W_cm2 * 1e6, irradiance),
        power_uW_cm2=point.power_W_cm2 * 1e6,
        in_range=point.in_range,
    )


def effective_efficiency_pct(
    irradiance_W_m2: ArrayLike, efficiency_pct: ArrayLike, hours: ArrayLike = 1.0
) -> float:
    """Σ G·η / Σ G: efficiency weighted by the energy at each level [reich-2009, eq. 14]."""
    energy = floats(irradiance_W_m2) * floats(hours)
    return float(ratio((energy * floats(efficiency_pct)).sum(), energy.sum()))


def standing_warnings(panel: Panel, lights: list[Light], with_bound: bool = True) -> list[str]:
    """What must be said of this cell under these lights, whatever their level, and if asked of its bound."""
    cell, warnings = panel.cell, []
    if with_bound and cell.kind == "upper bound" and panel.mounting.shunt_ohm_cm2 is None:
        warnings.append(
            "This is a record cell modelled without a shunt, so its figures are an upper bound. "
            "A real cell gives less in dim light."
        )
    response = cell.eqe.sum(axis=0)
    for light in lights:
        spectrum = light.spectrum
        beyond = response[spectrum.ends_nm < GRID_NM].max(initial=0)
        if spectrum.is_cut_short and beyond > 0.1 * response.max():
            warnings.append(
                f"The spectrum of '{light.name}' ends at {figure(spectrum.ends_nm)} nm while the lamp still "
                "shines and the cell still responds, so irradiance and current are too low."
            )
    return warnings


def beyond_range(cell: Cell) -> str:
    """What happens outside the model's range, to end the sentence "The light is ..."."""
    model = cell.model
    if cell.converted_from:
        return "outside the range of this model or of the cell's own, so the figures are extrapolated."
    if isinstance(model, EfficiencyCurve):
        return (
            f"outside the range where this cell's curve holds (at most {figure(model.lowest_W_m2)} to "
            f"{figure(model.highest_W_m2)} W/m² of sunlight), so the curve is extrapolated."
        )
    if isinstance(model, FillFactor):
        return "beyond the limits of the fill-factor method, so the diode equation is used instead."
    return "far from the levels at which this cell was rated, so its model is extrapolated."


@dataclass(frozen=True)
class Point:
    """One cell under one light at one level. The low and the high power are the P10 and the P90."""

    illuminance_lx: float
    irradiance_W_m2: float
    mismatch_factor: float
    jsc_uA_cm2: float
    voc_V: float
    fill_factor: float
    efficiency_pct: float
    power_uW_cm2: float
    power_low_uW_cm2: float
    power_high_uW_cm2: float
    model: str
    kind: str
    warnings: tuple[str, ...]

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"warnings": list(self.warnings)}


def single_point(cell: Cell, light: Light, irradiance_W_m2: float) -> Point:
    Within(0, 1e5).check("irradiance_W_m2", irradiance_W_m2)
    panel = Panel.bare(cell)
    figures = vars(performance(panel, light.spectrum, irradiance_W_m2)).copy()
    warnings = standing_warnings(panel, [light])
    if not figures.pop("in_range") and irradiance_W_m2 > 0:
        warnings.append(f"The light is {beyond_range(cell)}")
    if isinstance(cell.model, EfficiencyCurve):
        warnings.append("This model gives efficiency only. Jsc, Voc and fill factor are estimates.")
    elif isinstance(cell.converted_from, EfficiencyCurve):
        warnings.append("Only this cell's efficiency was measured. Jsc, Voc and fill factor are estimates.")
    photocurrent = panel.photocurrent_A_cm2([light.spectrum], [irradiance_W_m2])
    low, high = power_factors(cell, photocurrent, light.spectrum)
    return Point(
        **{key: float(value) for key, value in figures.items()},
        power_low_uW_cm2=float(low * figures["power_uW_cm2"]),
        power_high_uW_cm2=float(high * figures["power_uW_cm2"]),
        mismatch_factor=mismatch_factor(cell.eqe, light.spectrum),
        model=cell.model.name,
        kind=cell.kind,
        warnings=tuple(warnings),
    )
