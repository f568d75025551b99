"""Why a design runs out, found by trying: which single change would cure it?"""

from dataclasses import replace
from typing import Any

import numpy as np

from pvdesign.base.year import YEAR_S
from pvdesign.power.harvester import Harvester
from pvdesign.simulation.findings import Finding, Level, finding
from pvdesign.simulation.simulation import Simulation, trial
from pvdesign.simulation.system import System

# More light and more storage are tried at these factors, and the one that needs less gets the blame.
_FACTORS = (1.25, 2, 4, 16, 1000)
# A harvester is suspected only if it passes on less than this share of the cell's power.
_POOR_SHARE = 0.5


def cause(simulation: Simulation, level: Level) -> Finding:
    """Leakage and the harvester come first, because more light or storage would only cover them up."""
    system = simulation.system
    store, figures = system.circuit.store, mean_flows_W(system)

    def blamed(code: str, case: str = "") -> Finding:
        return finding(code, case or code, level, **figures)

    if not store.rechargeable or (system.backup and _ends_at_shelf_life(simulation)):
        if _ends_at_shelf_life(simulation) and system.design.aim.goal == "lasts":
            return blamed("shelf-life", "shelf-ends")
        if not store.rechargeable and system.design.aim.goal == "for-good":
            return blamed("primary-life")
    if case := no_harvest(system):
        return blamed("harvester-loss" if case == "low-voltage" else "too-little-light", case)
    is_leaky = figures["leakage_W"] > max(figures["load_W"], figures["quiescent_W"])
    if is_leaky and _is_cured(system.with_circuit(store=replace(store, leakage_A=0.0))):
        return blamed("leakage")
    is_poor = figures["supplied_W"] < _POOR_SHARE * figures["harvested_W"] or _charges_low(system)
    if is_poor and _is_cured(system.with_circuit(converter=Harvester().converter)):
        return blamed("harvester-loss", "low-charge" if _charges_low(system) else "")
    has_surplus = figures["supplied_W"] > figures["needed_W"] and system.design.aim.goal != "while-lit"
    for factor in _FACTORS:
        by_storage = (has_surplus or system.design.aim.goal == "lasts") and _is_cured(
            _with_storage(system, factor)
        )
        if by_storage:
            return blamed("storage-too-small")
        if _is_cured(system.with_light(factor)):
            return blamed("too-little-light", "dim-season" if has_surplus else "")
    return blamed("storage-too-small" if has_surplus else "leakage" if is_leaky else "too-little-light")


def _is_cured(system: System) -> bool:
    return trial(system).meets_aim


def _with_storage(system: System, factor: float) -> System:
    storage = system.design.storage
    larger = storage.resized(min(max(storage.size, 1e-3 * storage.is_ideal) * factor, 1e6)).store
    return system.with_circuit(store=larger.at(system.circuit.store.temperature_C))


def _ends_at_shelf_life(simulation: Simulation) -> bool:
    cell = simulation.system.backup or simulation.system.circuit.store
    return (simulation.balance.first_outage_h or 0) * 3600 >= cell.shelf_life_s * (1 - 1e-9)


def _charges_low(system: System) -> bool:
    """Whether a diode leaves most of the storage's range unused."""
    converter, store = system.circuit.converter, system.circuit.store
    reached_V = system.circuit.supply.voc_V[system.bright_level] - converter.diode_drop_V
    return converter.kind == "diode" and bool(reached_V < (store.cutoff_V + store.full_V) / 2)


def least_cell_V(system: System) -> float:
    """The open-circuit voltage below which the harvester stores nothing of use."""
    converter = system.circuit.converter
    if converter.kind == "diode":
        return system.circuit.store.restart_V + converter.diode_drop_V
    return converter.min_input_V / (converter.tracking_pct / 100)


def no_harvest(system: System) -> str | None:
    """Why little or nothing is stored at any size of cell: "dark", "covered" or "low-voltage"."""
    if not system.exposure.mean_W_m2.sum():
        return "dark"
    if not system.photocurrent_A_cm2.any():
        return "covered"
    return "low-voltage" if system.circuit.supply.voc_V[system.bright_level] < least_cell_V(system) else None


def mean_flows_W(system: System) -> dict[str, Any]:
    """The year's means while the device runs, at the storage voltage that suits the circuit best."""
    circuit, shares = system.circuit, system.level_time_s / YEAR_S
    load_W, leakage_W, quiescent_W = circuit.drains_W
    passed_W = circuit.transfer_W[1][circuit.bands.cutoff :] @ shares
    kept_W = circuit.stored_W[circuit.first_on : -1] @ shares
    if not circuit.store.rechargeable:
        kept_W = passed_W - load_W - leakage_W - quiescent_W
    best = int(np.argmax(kept_W))
    return {
        "harvested_W": float(circuit.supply.max_power_W @ shares),
        "supplied_W": max(float(passed_W[best] - quiescent_W[best]), 0),
        "needed_W": float(passed_W[best] - quiescent_W[best] - kept_W[best]),
        "load_W": float(load_W[best]),
        "leakage_W": float(leakage_W[best]),
        "quiescent_W": float(quiescent_W[best]),
        "volts": float(circuit.bands.middle_V[circuit.bands.cutoff + best]),
    }
