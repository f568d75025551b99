"""A start from an empty store, on the worst day of the year for it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pvdesign.base.arrays import Array
from pvdesign.base.year import DAY_S, DAYS, YEAR_S
from pvdesign.power.circuit import Circuit
from pvdesign.power.stepper import Stepper
from pvdesign.power.timeline import Timeline

LONGEST_START_S = 30 * DAY_S
_MOST_TRIES = 4


@dataclass(frozen=True)
class Start:
    """A start's time, from midnight on `day` to the end of the first boot. `None` is not within a year."""

    day: int
    time_s: float | None


def worst_start(circuit: Circuit, stepper: Stepper, year: Timeline) -> Start:
    """The slowest start from empty that a few tries find.

    It tries the darkest month, and then the darkest stretch that is as long as that start took.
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


def stops_again(
    stepper: Stepper, year: Timeline, start: Start, is_safe: Callable[[float, float], bool]
) -> bool:
    """Whether a device that was installed empty still stops within two years, once it has had time to settle.

    Each day's boot can eat the day's surplus, and behind a diode a low store takes less power from the cell.
    `is_safe` says whether a stored energy at a time of year will do from then on. Most soon have such a one.
    """
    from_start = year.starting_at(start.day * DAY_S)
    settled_s = max(start.time_s or 0, LONGEST_START_S) + LONGEST_START_S
    for waited_s in ((start.time_s or 0) + 7 * DAY_S, settled_s):
        weeks = from_start.opening(int(from_start.edges_s.searchsorted(waited_s)) - 1)
        run = stepper.run(weeks, 0.0, is_on=False)
        if run.ends_on and is_safe(float(run.energy_J[-1]), (start.day * DAY_S + weeks.edges_s[-1]) % YEAR_S):
            return False
    first = stepper.run(from_start, 0.0, is_on=False)
    if first.outages_s[-1][1] > settled_s:
        return True
    return bool(
        stepper.run(from_start, float(first.energy_J[-1]), until_outage=True, until_like=first).outages_s
    )


def _by_day(power_W: Array, year: Timeline) -> Array:
    total_J = np.append(0, np.cumsum(power_W[year.level] * year.duration_s))
    return np.diff(np.interp(np.arange(DAYS + 1) * DAY_S, year.edges_s, total_J))


def _darkest_stretch(gained_J: Array, is_lit: np.ndarray, days: int) -> int:
    """The first day of the run of days that gains least. Of equals, the earliest."""
    total_J = np.append(0, np.cumsum(np.tile(gained_J, 2)))
    stretch_J = (total_J[days : days + DAYS] - total_J[:DAYS]) / (np.abs(gained_J).max() or 1)
    return int(np.where(is_lit, stretch_J.round(6), np.inf).argmin())
