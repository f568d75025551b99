"""Three hard cases: the lights off for days, a start from empty, and old age."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from pvdesign.base.year import DAY_S, HOUR_S
from pvdesign.design.design import Design
from pvdesign.power.stepper import Stepper
from pvdesign.power.timeline import Timeline
from pvdesign.simulation.exposure import supply
from pvdesign.simulation.figures import figures_of
from pvdesign.simulation.simulation import Simulation, simulate
from pvdesign.simulation.start import LONGEST_START_S


@dataclass(frozen=True)
class Outcome:
    """`time_h` is how long it lasts, or for a start from empty how long it takes. `None` is for ever."""

    case: str
    passes: bool
    time_h: float | None
    figures: dict[str, Any]


def _outcome(case: str, passes: bool, time_h: float | None, **figures: Any) -> Outcome:
    return Outcome(case, passes, time_h, figures)


@lru_cache(maxsize=16)
def stress_outcomes(design: Design) -> tuple[Outcome, Outcome, Outcome]:
    return _lights_off(simulate(design)), _from_empty(simulate(design)), _aged(design)


def _lights_off(simulation: Simulation) -> Outcome:
    """From the year's lowest charge, and then on through the year, because a recovery can fail too."""
    system, balance, figures = simulation.system, simulation.balance, figures_of(simulation)
    year, dark_days = system.year, system.design.stress.dark_days
    if system.design.aim.may_stop:
        return _outcome("sleeps", figures.starts and simulation.meets_aim, None)
    if system.backup:
        # The main store may be empty when the lights go off.
        lasts_h = figures.primary_life_without_pv_h if balance.run.outages_s else figures.dark_autonomy_h
        return _outcome("on-backup", lasts_h is None or lasts_h > 24 * dark_days, lasts_h)
    if balance.run.outages_s and not simulation.meets_aim:
        return _outcome("out-already", False, 0.0)
    run = balance.first if balance.run.outages_s else balance.run
    lowest = int(run.energy_J[:-1].argmin())
    circuit = replace(system.circuit, supply=supply(system.panel, np.append(system.photocurrent_A_cm2, 0)))
    level, duration_s = np.roll(year.level, -lowest), np.roll(year.duration_s, -lowest)
    is_dark = np.cumsum(duration_s) - duration_s < dark_days * DAY_S
    dark_year = Timeline(np.where(is_dark, system.photocurrent_A_cm2.size, level), duration_s)
    dark = Stepper(circuit).run(dark_year, float(run.energy_J[lowest]), until_outage=True)
    from_h = float(year.edges_s[lowest]) / HOUR_S
    if dark.outages_s:
        return _outcome("runs-out", False, dark.outages_s[0][0] / HOUR_S, from_h=from_h)
    return _outcome(
        "gets-through", True, None, from_h=from_h, left_pct=float(circuit.charge_pct(dark.energy_J).min())
    )


def _from_empty(simulation: Simulation) -> Outcome:
    system, start = simulation.system, simulation.start
    if not system.circuit.store.rechargeable:
        return _outcome("primary", system.design.aim.may_run_down, None)
    if start.time_s is None:
        return _outcome("never-starts", False, None)
    year = system.year.starting_at(start.day * DAY_S)
    run = simulation.stepper.run(year, 0.0, is_on=False)
    is_steady = not run.down_s[year.edges_s[:-1] > 2 * LONGEST_START_S].any()
    may_stop = bool(system.backup) or system.design.aim.may_stop
    passes = start.time_s <= LONGEST_START_S and (is_steady or may_stop)
    stops = 0 if may_stop else max(len(run.outages_s) - 1, 0)
    return _outcome("starts", passes, start.time_s / HOUR_S, day=start.day, stops=stops)


def _aged(design: Design) -> Outcome:
    stress, storage = design.stress, design.storage
    cell, light, capacity = (
        (1 - fade_pct / 100) ** stress.years
        for fade_pct in (stress.cell_fade_pct, stress.light_fade_pct, stress.storage_fade_pct)
    )
    # A part that has lost capacity leaks no less than it did. A primary cell's ageing is its self-discharge.
    worn = storage.resized(max(storage.size * capacity, 1e-6)).replace(
        leakage_uA=min(storage.values["leakage_uA"], 1e6)
    )
    system = simulate(
        design.replace(
            room=design.room.scaled(light), storage=worn if storage.store.rechargeable else storage
        )
    ).system
    aged = Simulation(system.with_circuit(supply=system.circuit.supply.times(cell)))
    figures = figures_of(aged)
    case = "aged-out" if not aged.meets_aim else "aged" if figures.starts else "aged-no-start"
    return _outcome(
        case,
        case == "aged",
        figures.first_outage_h,
        harvested_uW=figures.harvested_uW,
        lowest_pct=figures.lowest_charge_pct,
    )
