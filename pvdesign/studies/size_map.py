"""Which pairs of cell area and storage size work."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from pvdesign.base.arrays import Array
from pvdesign.base.year import YEAR_S
from pvdesign.design.design import Design
from pvdesign.power.batch import Batch, Variants
from pvdesign.power.circuit import Circuit
from pvdesign.power.harvester import Supply
from pvdesign.simulation.exposure import supply
from pvdesign.simulation.system import System
from pvdesign.studies.levers import dial

_MOST_CM2 = 1e5
_REACH = 10


@dataclass(frozen=True, eq=False)
class SizeMap:
    """`lowest_charge_pct` has a row for each storage size, and is NaN where the design doesn't work."""

    area_cm2: Array
    storage: Array
    storage_unit: str
    lowest_charge_pct: Array


@lru_cache(maxsize=16)
def size_map(design: Design, points: int = 40) -> SizeMap:
    """From a tenth to ten times the present area and storage.

    A library part's leakage grows with its size.
    """
    design = design.with_area(design.cell.area_cm2 or 10)
    design = design.replace(storage=design.storage.resized(design.storage.size or 10))
    knob, system = dial(design, "storage"), System.of(design)
    assert knob
    circuit, factors = system.circuit, np.geomspace(1 / _REACH, _REACH, points)
    passed_W, gained_J = [], []
    for source in _supplies(system, factors):
        sized = replace(circuit, supply=source)
        passed_W.append(sized.transfer_W[1])
        gained_J.append(sized.stored_W[1 : sized.first_on] @ system.level_time_s)

    column, capacity = np.meshgrid(np.arange(points) * system.photocurrent_A_cm2.size, factors)
    ones = np.ones(points**2)
    leakage = capacity.ravel()
    if design.storage.leakage_uA:  # a leakage that the design gives doesn't grow with the size
        store = design.storage.store
        fixed = design.storage.leakage_uA * 1e-6 * store.values["parallel"] / store.leakage_A
        leakage = fixed + (1 - fixed) * leakage
    outcomes = Batch(circuit, np.hstack(passed_W), system.year).outcomes(
        Variants(column.ravel(), capacity.ravel(), ones, leakage)
    )
    works = outcomes.self_sufficient.reshape(points, points)
    if circuit.store.ships_empty:
        works &= _starts(circuit, np.array(gained_J), factors, leakage[::points])
    lowest_pct = np.where(works, 100 - outcomes.depth_pct.reshape(points, points), np.nan)
    return SizeMap(design.cell.area_cm2 * factors, knob.now * factors, knob.unit, lowest_pct)


def _supplies(system: System, factors: Array) -> Iterator[Supply]:
    """The panel at each of these rising multiples of its area.

    A strip covers more of a smaller panel. So every fourth is then solved, and stands for the next larger.
    """
    design, source, solved = system.design, system.circuit.supply, 1.0
    for at, factor in enumerate(factors):
        if system.panel.shaded and at % 4 == 0 and (area_cm2 := design.cell.area_cm2 * factor) <= _MOST_CM2:
            panel = replace(system.panel, mounting=design.with_area(area_cm2).cell)
            source, solved = supply(panel, system.photocurrent_A_cm2), factor
        yield source.times(factor / solved)


def _starts(circuit: Circuit, gained_J: Array, capacity: Array, leakage: Array) -> np.ndarray:
    """By storage size and area: whether the year's mean light fills each band below restart within a year."""
    restart = circuit.bands.restart
    leaked_J = circuit.store.leakage_W(circuit.bands.middle_V[:restart]) * YEAR_S
    net_J = gained_J - (leakage - 1)[:, None, None] * leaked_J
    held_J = capacity[:, None, None] * np.diff(circuit.bands.edges_J[: restart + 1])
    return np.asarray((held_J / np.maximum(net_J, 1e-30)).sum(axis=-1) < 1)
