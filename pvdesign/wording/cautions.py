"""Notes on the models behind a result: where they are stretched, and what they assume."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pvdesign.base.arrays import ratio
from pvdesign.base.formats import figure, si
from pvdesign.cells.models.efficiency_curve import EfficiencyCurve
from pvdesign.cells.performance import beyond_range, standing_warnings
from pvdesign.simulation.system import System
from pvdesign.wording import calibration


def cautions(system: System) -> tuple[str, ...]:
    calibrated = filter(None, [calibration.in_force(system.design)])
    return (*calibrated, *_of_harvester(system), *_of_cell(system), *system.exposure.year.warnings)


def _share_of_harvest(system: System, levels: NDArray[np.bool_], least: float = 0.0) -> str | None:
    energy = system.circuit.supply.max_power_W * system.level_time_s
    share = float(ratio(energy[levels].sum(), energy.sum()))
    return None if share <= least else "under 1 %" if share < 0.01 else f"{figure(100 * share, 2)} %"


def _of_cell(system: System) -> Iterator[str]:
    panel = system.panel
    # That a cell is an upper bound is a finding of its own.
    yield from standing_warnings(panel, system.exposure.lights, with_bound=False)
    if share := _share_of_harvest(system, ~system.per_cm2.in_range):
        yield f"For {share} of the harvest the light is {beyond_range(panel.cell)}"
    if isinstance(panel.cell.model, EfficiencyCurve) and system.circuit.converter.kind != "ideal":
        yield (
            "This cell's source gives efficiency only. The voltage that the harvester sees is estimated "
            "from its technology and the cells in series."
        )


def _of_harvester(system: System) -> Iterator[str]:
    converter = system.circuit.converter
    supply, lowest_A = system.circuit.supply, converter.lowest_published_A
    if share := _share_of_harvest(
        system, supply.max_power_W < lowest_A * converter.tracked_V(supply), least=0.01
    ):
        yield (
            f"For {share} of the harvest the current is below the {si(lowest_A, 'A')} at which the "
            "harvester's efficiency curve ends, so the curve is extrapolated."
        )
