"""One pulse of current, a boot or an event, drawn from the storage alone.

A pulse is over in seconds, so what the cell adds meanwhile is left out.
"""

import math

from pvdesign.base.bisection import least_passing
from pvdesign.power.load import Boot, Demand, Event
from pvdesign.power.store import Store, usual_cutoff_V

Pulse = Boot | Event


def left_after_C(store: Store, demand: Demand, pulse: Pulse | None, charge_C: float) -> float:
    """The storage's charge after the pulse.

    A switching regulator takes the pulse's energy, not its charge.
    """
    if pulse is None:
        return charge_C
    if not demand.regulator_efficiency:
        return charge_C - pulse.charge_uC * 1e-6
    left_J = (
        store.energy_J(charge_C) - pulse.charge_uC * 1e-6 * demand.voltage_V / demand.regulator_efficiency
    )
    return float(store.charge_holding_C(left_J)) if left_J > 0 else -math.inf


def lowest_V(store: Store, demand: Demand, pulse: Pulse, charge_C: float) -> float:
    """The voltage at the storage's terminals at the end of a pulse, while it draws its peak current."""
    open_V = float(store.voltage_V(left_after_C(store, demand, pulse, charge_C)))
    if not demand.regulator_efficiency:
        return open_V - pulse.peak_mA * 1e-3 * store.esr_ohm
    power_W = pulse.peak_mA * 1e-3 * demand.voltage_V / demand.regulator_efficiency
    square = open_V**2 - 4 * power_W * store.esr_ohm
    return (open_V + math.sqrt(square)) / 2 if square >= 0 else 0.0


def floor_V(store: Store, demand: Demand) -> float:
    """The terminal voltage below which a pulse browns out, which is the cut-off.

    A store with one voltage has none, so the device's own is taken.
    """
    if not store.has_one_voltage:
        return store.cutoff_V
    return min(demand.min_V or usual_cutoff_V(store.full_V), store.full_V)


def has_charge_for(store: Store, demand: Demand, pulse: Pulse, charge_C: float) -> bool:
    """Whether this charge pays for the pulse and stays above cut-off, resistance aside."""
    return left_after_C(store, demand, pulse, charge_C) >= store.cutoff_C * (1 - 1e-12)


def survives(store: Store, demand: Demand, pulse: Pulse | None, charge_C: float) -> bool:
    """Whether the terminals stay at or above cut-off."""
    if pulse is None:
        return True
    holds_up = lowest_V(store, demand, pulse, charge_C) >= floor_V(store, demand) * (1 - 1e-9)
    return holds_up and has_charge_for(store, demand, pulse, charge_C)


def restart_C(store: Store, demand: Demand) -> float:
    """The charge at which the device is switched on. A store with one voltage waits until it can boot."""
    # Without any hysteresis a device on the brink would switch infinitely fast.
    least_C = store.cutoff_C + 1e-6 * (store.full_C - store.cutoff_C)
    if store.has_one_voltage and demand.boot:
        gain = (
            demand.voltage_V / store.full_V / demand.regulator_efficiency
            if demand.regulator_efficiency
            else 1
        )
        least_C += demand.boot.charge_uC * 1e-6 * gain
    return min(max(store.charge_C(store.restart_V), least_C), store.full_C)


def survives_start(store: Store, demand: Demand, then: tuple[Event, ...], charge_C: float) -> bool:
    """Whether this charge pays for the boot, and then for any one of these events."""
    booted_C = left_after_C(store, demand, demand.boot, charge_C)
    return survives(store, demand, demand.boot, charge_C) and all(
        survives(store, demand, event, booted_C) for event in then
    )


def least_restart_V(store: Store, demand: Demand, then: tuple[Event, ...] = ()) -> float | None:
    """The lowest restart voltage that passes `survives_start`, in steps of 10 mV.

    `None` if even full fails.
    """
    if not survives_start(store, demand, then, store.full_C):
        return None

    def is_enough(centivolts: int) -> bool:
        return survives_start(store, demand, then, store.charge_C(centivolts / 100))

    least = least_passing(math.floor(100 * store.cutoff_V), math.ceil(100 * store.full_V), is_enough)
    return min(least / 100, store.full_V)
