"""Every cell in the library, and the user's own, in this design's room."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pvdesign.base.arrays import ratio
from pvdesign.base.year import YEAR_S
from pvdesign.cells.cell import Cell
from pvdesign.cells.library import cells
from pvdesign.cells.panel import Mounting, Panel
from pvdesign.cells.response import mismatch_factor
from pvdesign.cells.spread import mean_factors
from pvdesign.design.design import Design
from pvdesign.light.spectrum import am15g
from pvdesign.simulation.exposure import Exposure, exposure


@dataclass(frozen=True)
class Ranked:
    """One cell in a design's room. `power_uW_cm2` is its mean maximum power, behind the design's cover.

    The low and the high power are its P10 and P90.
    """

    cell: Cell
    power_uW_cm2: float
    power_low_uW_cm2: float
    power_high_uW_cm2: float
    indoor_efficiency_pct: float
    sun_efficiency_pct: float
    mismatch_factor: float
    # The share of the harvest that comes from outside the range where the cell's model holds.
    extrapolated_pct: float

    @property
    def module_uW(self) -> float:
        """The year's mean from one module."""
        return self.power_uW_cm2 * self.cell.area_cm2


def ranking(design: Design, among: Iterable[Cell] | None = None) -> tuple[Ranked, ...]:
    """Every cell, or those given, in this room. The best P10 is first, so that no cell gains from a doubt.

    Upper bounds are among them, at the bound itself, so whatever shows this must mark `cell.kind`.
    """
    place = design.cell.for_cell("").replace(area_cm2=1, parallel=1, strip=None)
    known = cells() | {cell.id: cell for cell in design.cells}
    return _ranking(exposure(design), place, tuple(known.values() if among is None else among))


@lru_cache(maxsize=16)
def _ranking(light: Exposure, place: Mounting, among: tuple[Cell, ...]) -> tuple[Ranked, ...]:
    rows = [_ranked(Panel(cell, place), light) for cell in among]
    return tuple(sorted(rows, key=_counted_uW_cm2, reverse=True))


def _counted_uW_cm2(row: Ranked) -> float:
    return row.power_uW_cm2 if row.cell.kind == "upper bound" else row.power_low_uW_cm2


def _ranked(panel: Panel, light: Exposure) -> Ranked:
    levels, year = light.levels(panel)
    point = panel.per_cm2(np.append(levels, panel.photocurrent_A_cm2([am15g()], [1000.0])))
    energy = point.power_W_cm2[:-1] * np.bincount(year.level, year.duration_s)
    power_uW_cm2 = 1e6 * float(energy.sum()) / YEAR_S
    low, high = mean_factors(panel, levels, energy, light.spectrum)
    return Ranked(
        cell=panel.cell,
        power_uW_cm2=power_uW_cm2,
        power_low_uW_cm2=low * power_uW_cm2,
        power_high_uW_cm2=high * power_uW_cm2,
        indoor_efficiency_pct=float(ratio(power_uW_cm2, light.mean_W_m2.sum())),
        sun_efficiency_pct=1e3 * float(point.power_W_cm2[-1]),
        mismatch_factor=mismatch_factor(panel.cell.eqe, light.spectrum),
        extrapolated_pct=100 * float(ratio(energy[~point.in_range[:-1]].sum(), energy.sum())),
    )
