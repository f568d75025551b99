"""How much a working design has in hand: how far the light can fall, and what is left in the storage."""

from bisect import bisect_left
from collections.abc import Iterator

from pvdesign.base.year import HOURS
from pvdesign.cells.spread import panel_factors
from pvdesign.simulation.checks.pulses import on_main_storage
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.figures import (
    Lifetime,
    Share,
)
from pvdesign.simulation.findings.finding import (
    AnyFinding,
)
from pvdesign.simulation.simulation import Simulation, trial
from pvdesign.simulation.start import keeps_stopping
from pvdesign.simulation.system import System
from pvdesign.studies.harvest_range import calibrated_range

# Green needs this share in hand: of the light, of the storage, and of a primary cell's life.
RESERVE = 0.15
LIGHT_SHARES = (1 / 50, 1 / 20, 1 / 10, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1 - RESERVE)


def doubts(simulation: Simulation) -> Iterator[AnyFinding]:
    """Of a design that meets its aim. The cell is taken at its P10, so that thin data never help."""
    system = simulation.system
    if not system.circuit.demand.power_W:
        return
    if doubt := _thin_store(simulation) or _needs_charging(simulation):
        yield doubt
        return
    low, _ = panel_factors(system.panel, system.photocurrent_A_cm2, system.exposure.spectrum)
    if calibrated := calibrated_range(system.design):
        low = 0 * low + calibrated.low
    if holds(system.with_light(low * (1 - RESERVE))):
        return
    if simulation.is_trial or not holds(system.with_light(1 - RESERVE)):
        yield cases.THIN_LIGHT.found("risk", Share(100 * RESERVE))
    else:
        yield cases.UNSURE_CELL.found("risk", Share(100 * (1 - float(low[system.usual_level]))))


def _thin_store(simulation: Simulation) -> AnyFinding | None:
    system, years = simulation.system, simulation.settled_years
    if system.design.aim.may_stop or (years and system.backup):
        return None
    if years:
        held_J = years.last.energy_J - system.circuit.cutoff_J
        left = float(held_J.min() / held_J.max()) if held_J.max() > 0 else 0.0
        return cases.THIN_STORE.found("risk", Share(100 * left)) if left < RESERVE else None
    life_h, cell = simulation.balance.first_outage_h, system.backup or system.circuit.store
    if (
        life_h
        and life_h * (1 - RESERVE) < system.design.life_years * HOURS
        and life_h * 3600 < 0.999 * cell.shelf_life_s
    ):
        return cases.THIN_LIFE.found("risk", Lifetime(3600 * life_h))
    return None


def _needs_charging(simulation: Simulation) -> AnyFinding | None:
    """The year begins with a full store, but a plain capacitor ships empty and may never get there."""
    system, years = simulation.system, simulation.settled_years
    if not system.circuit.store.ships_empty or system.design.aim.may_stop:
        return None
    if years:
        is_stuck = keeps_stopping(
            system.circuit, simulation.stepper, simulation.year, simulation.start, years.last
        )
    else:
        is_stuck = not system.backup
    return cases.NEVER_FILLS.found("risk", None) if is_stuck else None


def holds(system: System) -> bool:
    """Whether it starts, meets its aim and takes its pulses, with nothing in hand."""
    dimmed = trial(system)
    if not dimmed.meets_aim or any(found.level == "stop" for found in on_main_storage(dimmed)):
        return False
    return not system.circuit.store.ships_empty or dimmed.start.time_s is not None


def least_light_share(simulation: Simulation) -> float:
    """The smallest of `LIGHT_SHARES` with which it still starts and meets its aim, or else 1."""
    position = bisect_left(LIGHT_SHARES, True, key=lambda share: holds(simulation.system.with_light(share)))
    return (*LIGHT_SHARES, 1.0)[position]
