"""Whether the device comes to life from an empty store, and finishes booting."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from pvdesign.base.year import YEAR_S
from pvdesign.power import pulses
from pvdesign.power.balance import on_battery
from pvdesign.power.load import Demand, Event
from pvdesign.power.stepper import Stepper
from pvdesign.power.storage import Storage
from pvdesign.simulation.findings import Finding, Level, finding
from pvdesign.simulation.start import LONGEST_START_S, worst_start
from pvdesign.simulation.system import System

if TYPE_CHECKING:
    from pvdesign.simulation.simulation import Simulation

# Less than this between cut-off and restart means that no supervisor holds the device off.
_LEAST_HYSTERESIS_V = 0.005


def restart(simulation: "Simulation") -> Iterator[Finding]:
    """A battery ships charged, so it meets its restart voltage only if it ever runs out."""
    system = simulation.system
    store, demand, load = system.circuit.store, system.circuit.demand, system.design.load
    if system.backup or not store.rechargeable or not (demand.power_W or demand.boot):
        return
    is_intended = system.design.aim.goal == "while-lit"
    does_restart = store.ships_empty or is_intended
    if not system.circuit.can_boot:
        assert demand.boot
        is_assumed = load.is_assumed("boot.charge_uC")
        is_certain = (does_restart or not simulation.settled_years) and not is_assumed
        figures = _loop(system, demand.boot, ()) | {"is_assumed": is_assumed, "is_first_start": does_restart}
        yield finding("restart-loop", "boot", "stop" if is_certain else "risk", **figures)
    elif (
        does_restart and store.restart_V - store.cutoff_V < _LEAST_HYSTERESIS_V and not store.has_one_voltage
    ):
        if load.off_uA is None:
            yield finding("off-current", "no-supervisor", "risk", volts=store.cutoff_V)
    elif does_restart and not store.has_one_voltage and (event := _event_that_trips(system)):
        figures = _loop(system, event, demand.events) | {"name": event.name}
        yield finding("restart-loop", "first-event", "stop" if is_intended else "risk", **figures)
    missing = [key for key in ("boot", "off_uA") if key not in load.values]
    if does_restart and missing and not system.design.storage.is_ideal:
        yield finding(
            "restart-loop" if "boot" in missing else "off-current", "start-unknown", "note", missing=missing
        )


def _event_that_trips(system: System) -> Event | None:
    """Firmware commonly sends as soon as it is up.

    An event that fails even from full is a brown-out instead.
    """
    store, demand = system.circuit.store, system.circuit.demand
    charge_C = pulses.restart_C(store, demand)
    trips = (event for event in demand.events if not pulses.survives_start(store, demand, (event,), charge_C))
    return next((event for event in trips if pulses.survives(store, demand, event, store.full_C)), None)


def _loop(system: System, pulse: pulses.Pulse, then: tuple[Event, ...]) -> dict[str, Any]:
    """What the hysteresis holds, and the restart voltage or the size of storage that would be enough."""
    store, demand = system.circuit.store, system.circuit.demand
    return {
        "needed_C": 1e-6 * (pulse.charge_uC + (demand.boot.charge_uC if then and demand.boot else 0)),
        "held_C": pulses.restart_C(store, demand) - store.cutoff_C,
        "sag_V": pulse.peak_mA * 1e-3 * store.esr_ohm,
        "window_V": store.restart_V - pulses.floor_V(store, demand),
        "restart_V": None if store.has_one_voltage else pulses.least_restart_V(store, demand, then),
        "size": _least_size(system.design.storage, demand, then),
    }


@lru_cache(maxsize=64)
def _least_size(storage: Storage, demand: Demand, then: tuple[Event, ...]) -> float | None:
    """Of one part, within 1 %, with the thresholds as they are."""

    def is_enough(size: float) -> bool:
        store = storage.resized(size).store
        return pulses.survives_start(store, demand, then, pulses.restart_C(store, demand))

    failing, passing = storage.size, min(1000 * storage.size, 1e6)
    if not failing or not is_enough(passing):
        return None
    while passing > 1.01 * failing:
        middle = (failing * passing) ** 0.5
        failing, passing = (failing, middle) if is_enough(middle) else (middle, passing)
    return passing


def from_empty(simulation: "Simulation") -> Iterator[Finding]:
    """A plain capacitor ships empty.

    With a battery or a backup the device runs meanwhile, so less is at stake. But a chip that starts on
    its own capacitors is taken to need one cold start even then, before it connects the battery.
    """
    system, circuit = simulation.system, simulation.system.circuit
    if not (circuit.store.rechargeable and circuit.can_boot):
        return
    if not (circuit.store.ships_empty or system.can_cold_start) and circuit.converter.cold_start != "clamped":
        yield finding("cold-start", "never-wakes", "risk", time_s=None, ships_empty=True)
        return
    if simulation.is_trial and not circuit.store.ships_empty:
        return
    time_s = simulation.start.time_s
    if time_s is not None and time_s <= LONGEST_START_S:
        return
    carried_s = float(on_battery(circuit, system.backup).dark_time_s()) if system.backup else 0.0
    level: Level = "stop" if time_s is None else "note" if time_s < carried_s else "risk"
    level = level if circuit.store.ships_empty else "note"
    figures = {"time_s": time_s, "day": simulation.start.day, "ships_empty": circuit.store.ships_empty}
    if not system.can_cold_start:
        yield finding("cold-start", "no-cold-start", level, **figures)
    elif circuit.demand.off_uA and _is_quicker_without_off_current(system, time_s):
        yield finding("off-current", "off-current", level, off_uA=circuit.demand.off_uA, **figures)
    elif time_s is None and circuit.converter.is_chip and _stays_cold(system):
        yield finding("cold-start", "stalled", level, **figures)
    else:
        yield finding("slow-start", "slow", level, **figures)


def _is_quicker_without_off_current(system: System, time_s: float | None) -> bool:
    circuit = replace(system.circuit, demand=replace(system.circuit.demand, off_uA=0.0))
    without_s = worst_start(circuit, Stepper(circuit), system.year).time_s
    return without_s is not None and without_s < (time_s or YEAR_S) / 2


def _stays_cold(system: System) -> bool:
    """Whether a year's harvest fails to lift the storage out of the chip's cold start."""
    circuit = system.circuit
    is_cold = circuit.bands.middle_V[: circuit.bands.restart] < circuit.converter.cold_end_V
    gained_J = (circuit.stored_W[1 : circuit.first_on] @ system.level_time_s)[is_cold]
    widths_J = (circuit.bands.edges_J[1:] - circuit.bands.edges_J[:-1])[: circuit.bands.restart][is_cold]
    return bool((gained_J <= 0).any() or (widths_J / gained_J).sum() > 0.9)
