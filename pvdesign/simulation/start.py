"""A start from an empty store, on the worst day of the year for it."""

import math
from dataclasses import dataclass

import numpy as np

from pvdesign.base.arrays import Array
from pvdesign.base.year import DAY_S, DAYS, YEAR_S
from pvdesign.power.circuit import Circuit
from pvdesign.power.run import Run
from pvdesign.power.stepper import Stepper
from pvdesign.power.timeline import Timeline

LONGEST_START_S = 30 * DAY_S
_MOST_TRIES = 4
_CATCHING_UP_S = 28 * DAY_S


@dataclass(frozen=True)
class Start:
    """From midnight on `day` of the year to the end of the first boot. `None` is not within a year."""

    day: int
    time_s: float | None


def worst_start(circuit: Circuit, stepper: Stepper, year: Timeline) -> Start:
    """It tries the darkest month, and then the darkest stretch that is as long as that start took.

    The first day must have some light, since nobody expects a start in a building that is shut.
    """
    rates_W = circuit.stored_W[: circuit.first_on]
    if not (circuit.can_boot and (rates_W.max(axis=1) > 0).all()):
        return Start(0, None)
    mean_W = rates_W @ np.bincount(year.level, year.duration_s, rates_W.shape[1])
    gained_J = _by_day(rates_W[1 + int(mean_W[1:].argmin())], year)
    is_lit = _by_day(circuit.supply.max_power_W, year) > 0
    worst, tried, days = Start(0, 0.0), set(), 30
    for _ in range(_MOST_TRIES):
        if (day := _darkest_stretch(gained_J, is_lit, days)) in tried:
            break
        tried.add(day)
        time_s = stepper.run(year.starting_at(day * DAY_S), 0.0, is_on=False, until_start=True).first_start_s
        if time_s is None:
            return Start(day, None)
        if time_s >= (worst.time_s or 0):
            worst = Start(day, time_s)
        days = max(math.ceil(time_s / DAY_S), 1)
    return worst


def keeps_stopping(circuit: Circuit, stepper: Stepper, year: Timeline, start: Start, settled: Run) -> bool:
    """Whether a store that would last from full, but starts empty, still runs out in its second year.

    Each day's boot can eat the day's surplus, and behind a diode a low store takes less power from the cell.
    """
    from_start = year.starting_at(start.day * DAY_S)
    steps = int(from_start.edges_s.searchsorted((start.time_s or 0) + _CATCHING_UP_S))
    weeks = from_start.opening(steps)
    run = stepper.run(weeks, 0.0, is_on=False)
    usual_J = np.interp((start.day * DAY_S + weeks.edges_s[-1]) % YEAR_S, year.edges_s, settled.energy_J)
    # Nearly all have caught up by then, to within half of what the settled year has to spare.
    if run.ends_on and usual_J - run.energy_J[-1] <= (settled.energy_J.min() - circuit.cutoff_J) / 2:
        return False
    run = stepper.run(from_start, 0.0, is_on=False)
    return bool(stepper.run(from_start, float(run.energy_J[-1]), run.ends_on, until_outage=True).outages_s)


def _by_day(power_W: Array, year: Timeline) -> Array:
    total_J = np.append(0, np.cumsum(power_W[year.level] * year.duration_s))
    return np.diff(np.interp(np.arange(DAYS + 1) * DAY_S, year.edges_s, total_J))


def _darkest_stretch(gained_J: Array, is_lit: np.ndarray, days: int) -> int:
    """The first day of the run of days that gains least. Of equals, the earliest."""
    total_J = np.append(0, np.cumsum(np.tile(gained_J, 2)))
    stretch_J = (total_J[days : days + DAYS] - total_J[:DAYS]) / (np.abs(gained_J).max() or 1)
    return int(np.where(is_lit, stretch_J.round(6), np.inf).argmin())
