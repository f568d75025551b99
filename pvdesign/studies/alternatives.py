"""What a fix may change, and how large each change is.

A change's size is counted in doublings: twice the cell is 1. The other weights are judgement, so that a
setting comes before a size, a size before another storage part, and that before another chip or cell.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from pvdesign.base import progress
from pvdesign.base.errors import InputError
from pvdesign.design.design import Design
from pvdesign.power.harvester import Harvester
from pvdesign.power.storage import Storage
from pvdesign.simulation.system import System
from pvdesign.studies import candidates
from pvdesign.studies.growth import TOUCH
from pvdesign.studies.ranking import ranking
from pvdesign.studies.settings import junctions_wanted, suited
from pvdesign.studies.units import RESERVE, Fading
from pvdesign.studies.whole_parts import (
    MOST_STRINGS,
    in_place_of,
    in_whole_modules,
    is_catalogue_part,
    with_strings,
)

# The changes that are more than a number.
_REWIRE, _OTHER_STORAGE, _OTHER_HARVESTER, _OTHER_CELL = 0.8, 1.2, 2.2, 3.0
_STORAGE_WEIGHT, _INTERVAL_WEIGHT = 0.5, 1.4
# What a supervisor and a load switch are assumed to draw while they hold the device off.
SWITCHED_OFF_UA = 0.3
_E6 = (1, 1.5, 2.2, 3.3, 4.7, 6.8)
_INTERVALS_S = (
    1,
    2,
    5,
    10,
    20,
    30,
    *(60 * m for m in (1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 360, 720, 1440)),
)
# How many stores of each chemistry are tried behind the design's own harvester, and behind another.
_EACH_CHEMISTRY, _EACH_WITH_OTHER_HARVESTER = 4, 2


class Alternative(NamedTuple):
    """A changed design, and the size of the change."""

    change: float
    design: Design


def _doublings(new: float, old: float) -> float:
    return abs(math.log2(new / old)) if new > 0 and old > 0 else 0.0


def with_supply_switch(design: Design) -> Design:
    """The design with the device's supply cut while it is off."""
    return design.replace(load=design.load.replace(off_uA=min(design.load.demand.off_uA, SWITCHED_OFF_UA)))


def may_keep_cell(design: Design) -> bool:
    """Whether the brief allows the design's own cell."""
    return design.brief.allows_cell(design.panel.cell, design.panel.cell in design.cells)


def paces(start: Alternative) -> Iterator[Alternative]:
    """The design as it is, and then with each longer interval that saves enough to matter."""
    yield start
    design, power_W = start.design, start.design.load.demand.power_W
    for period_s in longer_intervals_s(design):
        slower = design.with_interval(period_s)
        if slower.load.demand.power_W < 0.9 * power_W:
            power_W, now_s = slower.load.demand.power_W, design.load.demand.events[0].period_s
            yield Alternative(start.change + TOUCH + _INTERVAL_WEIGHT * _doublings(period_s, now_s), slower)


def longer_intervals_s(design: Design) -> list[float]:
    """The round intervals, up to a day, that are longer than that of the design's first event."""
    events = design.load.demand.events
    return [period_s for period_s in _INTERVALS_S if events and period_s > events[0].period_s]


def with_each_harvester(start: Alternative) -> Iterator[tuple[float, Iterator[Alternative]]]:
    """For each harvester that the brief allows, the least change with it, and its sets of parts.

    The design's own comes first, and then those whose data are their own and that start from least.
    """
    design, stores = start.design, cache(partial(_stores, start.design))
    own = [design.harvester] * design.brief.allows_harvester(Harvester.library()[design.harvester.id])
    others = sorted(
        (chip for chip in candidates.harvesters(design) if chip.id != design.harvester.id),
        key=lambda chip: (len(chip.entry.assumed if chip.entry else ()), chip.converter.cold_start_uW),
    )
    for harvester in (*own, *others):
        change = start.change + _OTHER_HARVESTER * (harvester not in own)
        yield (
            change,
            _builds(Alternative(change, design.replace(harvester=harvester)), stores, harvester not in own),
        )


def _builds(
    start: Alternative, stores: Callable[[], list[tuple[float, Storage]]], is_other: bool
) -> Iterator[Alternative]:
    """Sets of parts that suit each other and bridge the dark, the smallest change first."""
    design, harvester, tried = start.design, start.design.harvester, Counter[object]()
    for change, storage in stores():
        progress.tick()
        family = (storage.values.get("chemistry"), storage.id == design.storage.id)
        if tried[family] >= (_EACH_WITH_OTHER_HARVESTER if is_other else _EACH_CHEMISTRY * (1 + family[1])):
            continue
        # A battery behind a plain diode needs a clamp and a supervisor, so a chip is preferred.
        change += _REWIRE * (is_other and harvester.id == "diode" and not storage.store.ships_empty)
        options = [
            Alternative(start.change + change + rewiring, found)
            for rewiring, wired in _wirings(design.replace(storage=storage))
            if (found := suited(wired)) and _dark_share(System.of(found)) < 1
        ]
        tried[family] += bool(options)
        yield from options


def other_cells(design: Design) -> Iterator[Alternative]:
    """The best cell of each of three makers that the brief allows, on about the same area."""
    allowed = {cell.id for cell in candidates.cells(design) if cell.can_be_bought or design.brief.cells}
    best = [row.cell for row in ranking(design) if row.cell.id in allowed - {design.cell.id}]
    firsts = {cell.maker: cell for cell in reversed(best)}.values()
    for cell in [cell for cell in best if cell in firsts][:3]:
        yield Alternative(_OTHER_CELL, in_whole_modules(design.with_cell(cell)))


def _dark_share(system: System) -> float:
    """The longest spell without any light, as a share of the time that an aged, unlucky store lasts."""
    if not system.design.aim.is_for_good:
        return 0.0
    left = (1 - RESERVE) * Fading.of(system.design).capacity
    return _longest_dark_s(system) / max(left * float(system.circuit.dark_time_s()), 1e-9)


def _longest_dark_s(system: System) -> float:
    year = system.year.merged
    stated_s = system.design.stress.required_dark_s * (not system.backup)
    return float(np.max(year.duration_s * (system.photocurrent_A_cm2[year.level] == 0))) + stated_s


def _stores(design: Design) -> list[tuple[float, Storage]]:
    if design.storage.backup not in (None, *candidates.backups(design)):
        design = design.replace(storage=design.storage.replace(backup=None))
    now, system = design.storage, System.of(design)
    drain_W = float(sum(system.circuit.drains_W).mean())  # type: ignore[union-attr]
    needed_J = 1.5 * drain_W * _longest_dark_s(system) * (design.aim.is_for_good)
    usual_J = max(
        now.store.usable_J if now.store.rechargeable or design.aim.may_run_down else 0, needed_J, 1e-4
    )
    # A library part leaks less than some that a design may have, so it may need less energy.
    least_J = 0.9 * design.load.demand.power_W / 2 * _longest_dark_s(system) * (design.aim.is_for_good)
    found = [(0.0, now)]
    for extra, storage in (*_resized(now, usual_J), *_swapped(design)):
        if storage != now and storage.store.usable_J >= least_J:
            found.append((extra + _STORAGE_WEIGHT * _doublings(storage.store.usable_J, usual_J), storage))
    allowed = (option for option in found if design.brief.allows_storage(option[1].entry))
    return sorted(allowed, key=lambda option: option[0])


def _resized(now: Storage, usual_J: float) -> Iterator[tuple[float, Storage]]:
    """More of a part that is sold, or another size of one that isn't."""
    for series in {1, 2, 3} - {now.values["series"]} if not now.is_ideal else ():
        try:
            yield _REWIRE, now.replace(series=series, full_V=None, restart_V=None)
        except InputError:
            continue
    if is_catalogue_part(now):
        for count in (2, 3, 4):
            yield TOUCH + 0.2 * count, now.replace(parallel=min(count * now.values["parallel"], 100))
        return
    size = now.size * usual_J / now.store.usable_J if now.size else usual_J
    # A library part that was only resized has relatives that can be ordered, which come first.
    has_catalogue = is_catalogue_part(now.replace(**{now.size_field: None})) if now.id else False
    decade = math.floor(math.log10(size))
    for value in (float(f"{step}e{power}") for power in range(decade - 2, decade + 3) for step in _E6):
        if 1e-6 <= value <= 1e5:
            yield TOUCH + 2 * _OTHER_STORAGE * has_catalogue, now.resized(value)


def _swapped(design: Design) -> Iterator[tuple[float, Storage]]:
    now, may_be_primary = design.storage, design.aim.may_run_down
    if now.backup:
        yield _OTHER_STORAGE, now.replace(backup=None)
    if may_be_primary and now.store.rechargeable:
        yield from (
            (_OTHER_STORAGE, now.replace(backup=key))
            for key in candidates.backups(design)
            if key != now.backup
        )
    for entry in candidates.storage(design, with_primaries=may_be_primary):
        if (key := entry.id) == now.id and is_catalogue_part(now):
            continue
        is_low = Storage.of(key).store.full_V < 3
        for series in (None, 2 * entry.values.get("series", 1)) if is_low else (None,):
            if part := in_place_of(now, key, series=series):
                yield _OTHER_STORAGE + _strangeness(design, part), part


def _strangeness(design: Design, part: Storage) -> float:
    """Another chemistry, parts in series that need balancing, or a low voltage for a device of
    unknown range.
    """
    store, demand = part.store, design.load.demand
    is_low = store.full_V < demand.voltage_V and demand.min_V is None and not demand.regulator_efficiency
    is_other = part.values.get("chemistry") != design.storage.values.get("chemistry")
    return 0.9 * is_other + 0.8 * bool(part.series) + 1.5 * is_low


def _wirings(design: Design) -> Iterator[Alternative]:
    """As it is, and with the cells in series that its harvester wants."""
    yield Alternative(0, design)
    panel, wanted = design.panel, junctions_wanted(design)
    if wanted == panel.cells_in_series:
        return
    if not panel.cell.can_be_bought:
        yield Alternative(_REWIRE, design.replace(cell=design.cell.replace(cells_in_series=wanted)))
        return
    whole = math.ceil if wanted > panel.cells_in_series else math.floor
    series = max(whole(wanted / panel.cell.cells_in_series), 1)
    if panel.cells_in_series != series * panel.cell.cells_in_series <= 200:
        strings = min(max(round(panel.total_cm2 / (series * panel.cell.area_cm2)), 1), MOST_STRINGS)
        rewired = with_strings(design, strings, series)
        yield Alternative(_REWIRE + _doublings(rewired.panel.total_cm2, panel.total_cm2), rewired)
