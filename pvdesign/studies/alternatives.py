"""What a fix may change, and how large each change is.

A change's size is counted in doublings: twice the cell is 1. The other weights are judgement, so that a
setting comes before a size, a size before another storage part, and that before another chip or cell.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pvdesign.base.errors import InputError
from pvdesign.base.formats import round_up
from pvdesign.cells.modules import best_layout, module_mm, whole_modules
from pvdesign.design.design import Design
from pvdesign.power.harvester import Harvester
from pvdesign.power.storage import Storage
from pvdesign.simulation.system import System
from pvdesign.studies.ranking import ranking
from pvdesign.studies.settings import junctions_wanted, suited
from pvdesign.studies.whole_parts import (
    MOST_STRINGS,
    in_place_of,
    in_whole_modules,
    is_catalogue_part,
    modules_in_series,
    with_strings,
)

# Any change at all, and the changes that are more than a number.
_TOUCH, _REWIRE, _OTHER_STORAGE, OTHER_HARVESTER, _OTHER_CELL = 0.4, 0.8, 1.2, 2.2, 3.0
_STORAGE_WEIGHT, _INTERVAL_WEIGHT = 0.5, 1.4
_GROWTH = (1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6.5, 8, 10, 13, 16, 20, 25, 32, 50, 80, 130, 200)
_E6 = (1, 1.5, 2.2, 3.3, 4.7, 6.8)
_LARGEST_CM2 = 5000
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
    change: float
    design: Design


def _doublings(new: float, old: float) -> float:
    return abs(math.log2(new / old)) if new > 0 and old > 0 else 0.0


def builds(design: Design, harvester: Harvester) -> Iterator[Alternative]:
    """Sets of parts with this harvester that suit each other and bridge the dark, the smallest
    change first.
    """
    is_other = harvester != design.harvester
    base, tried = design.replace(harvester=harvester), Counter[object]()
    for change, storage in _stores(design):
        family = (storage.values.get("chemistry"), storage.id == design.storage.id)
        if tried[family] >= (_EACH_WITH_OTHER_HARVESTER if is_other else _EACH_CHEMISTRY * (1 + family[1])):
            continue
        # A battery behind a plain diode needs a clamp and a supervisor, so a chip is preferred.
        change += _REWIRE * (is_other and harvester.id == "diode" and not storage.store.ships_empty)
        options = [
            Alternative(change + rewiring + OTHER_HARVESTER * is_other, found)
            for rewiring, wired in _wirings(base.replace(storage=storage))
            if (found := suited(wired)) and _dark_share(System.of(found)) < 1
        ]
        tried[family] += bool(options)
        yield from options


def other_harvesters(design: Design) -> list[Harvester]:
    """Real ones only. Those whose data are their own, and that start from least, come first."""
    chips = [Harvester.of(key) for key in Harvester.library() if key not in ("ideal", design.harvester.id)]
    return sorted(
        chips, key=lambda chip: (len(chip.entry.assumed if chip.entry else ()), chip.converter.cold_start_uW)
    )


def other_cells(design: Design) -> Iterator[Alternative]:
    """The best cells that are sold, on about the same area."""
    best = [row.cell for row in ranking(design) if row.cell.can_be_bought and row.cell.id != design.cell.id]
    for cell in list({cell.maker: cell for cell in reversed(best)}.values())[:-4:-1] if best else ():
        yield Alternative(_OTHER_CELL, in_whole_modules(design.with_cell(cell)))


def _dark_share(system: System) -> float:
    """The longest spell without any light, as a share of the time that the storage lasts."""
    if not system.design.aim.is_for_good:
        return 0.0
    return _longest_dark_s(system) / max(float(system.circuit.dark_time_s()), 1e-9)


def _longest_dark_s(system: System) -> float:
    year = system.year.merged
    return float(np.max(year.duration_s * (system.photocurrent_A_cm2[year.level] == 0)))


def _stores(design: Design) -> list[tuple[float, Storage]]:
    now, system = design.storage, System.of(design)
    drain_W = float(sum(system.circuit.drains_W).mean())  # type: ignore[union-attr]
    needed_J = 1.2 * drain_W * _longest_dark_s(system) * (design.aim.is_for_good)
    usual_J = max(
        now.store.usable_J if now.store.rechargeable or design.aim.may_run_down else 0, needed_J, 1e-4
    )
    # A library part leaks less than some that a design may have, so it may need less energy.
    least_J = 0.9 * design.load.demand.power_W / 2 * _longest_dark_s(system) * (design.aim.is_for_good)
    found = [(0.0, now)]
    for extra, storage in (*_resized(now, usual_J), *_swapped(design)):
        if storage != now and storage.store.usable_J >= least_J:
            found.append((extra + _STORAGE_WEIGHT * _doublings(storage.store.usable_J, usual_J), storage))
    return sorted(found, key=lambda option: option[0])


def _resized(now: Storage, usual_J: float) -> Iterator[tuple[float, Storage]]:
    """More of a part that is sold, or another size of one that isn't."""
    for series in {1, 2, 3} - {now.values["series"]} if not now.is_ideal else ():
        try:
            yield _REWIRE, now.replace(series=series, full_V=None, restart_V=None)
        except InputError:
            continue
    if is_catalogue_part(now):
        for count in (2, 3, 4):
            yield _TOUCH + 0.2 * count, now.replace(parallel=min(count * now.values["parallel"], 100))
        return
    size = now.size * usual_J / now.store.usable_J if now.size else usual_J
    # A library part that was only resized has relatives that can be ordered, which come first.
    has_catalogue = is_catalogue_part(now.replace(**{now.size_field: None})) if now.id else False
    decade = math.floor(math.log10(size))
    for value in (float(f"{step}e{power}") for power in range(decade - 2, decade + 3) for step in _E6):
        if 1e-6 <= value <= 1e5:
            yield _TOUCH + 2 * _OTHER_STORAGE * has_catalogue, now.resized(value)


def _swapped(design: Design) -> Iterator[tuple[float, Storage]]:
    now, may_be_primary = design.storage, design.aim.may_run_down
    if now.backup:
        yield _OTHER_STORAGE, now.replace(backup=None)
    for key, entry in Storage.library().items():
        is_primary = entry.values.get("rechargeable") is False
        if (key == now.id and is_catalogue_part(now)) or (is_primary and not may_be_primary):
            continue
        is_low = Storage.of(key).store.full_V < 3
        for series in (None, 2 * entry.values.get("series", 1)) if is_low else (None,):
            if part := in_place_of(now, key, series=series):
                yield _OTHER_STORAGE + _strangeness(design, part), part
        if is_primary and now.store.rechargeable and now.backup != key:
            yield _OTHER_STORAGE, now.replace(backup=key)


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


def larger_cells(design: Design) -> list[tuple[float, float]]:
    """Each change, with the value that `with_cell_size` takes.

    Whole strings of modules, for a cell that is sold.
    """
    panel, space_mm = design.panel, design.cell.space_mm
    cell, now_cm2 = panel.cell, panel.total_cm2 or 0.1
    if cell.can_be_bought:
        series = modules_in_series(design)
        step_cm2 = series * cell.area_cm2
        values = sorted(
            {*range(1, 13), *(math.ceil(now_cm2 * factor / step_cm2) for factor in (0.1, 0.3, 1, *_GROWTH))}
        )
        values = [
            n for n in values if n <= MOST_STRINGS and best_layout(module_mm(cell), n * series, space_mm)
        ]
        if whole_modules(cell, design.cell) and best_layout(
            module_mm(cell), round(now_cm2 / cell.area_cm2), space_mm
        ):
            values = [n for n in values if n * step_cm2 > 1.01 * now_cm2]
    else:
        step_cm2, room_cm2 = design.cell.parallel, space_mm[0] * space_mm[1] / 100
        factors = _GROWTH if now_cm2 <= room_cm2 else (0.9 * room_cm2 / now_cm2,)
        values = sorted({round_up(now_cm2 * factor / step_cm2, 2) for factor in factors})
        values = [area for area in values if area * step_cm2 <= room_cm2]
    return [
        (_TOUCH + max(math.log2(value * step_cm2 / now_cm2), 0), value)
        for value in values
        if value * step_cm2 <= max(_LARGEST_CM2, 2 * now_cm2) and value <= 1e5
    ]


def with_cell_size(design: Design, value: float) -> Design:
    return with_strings(design, int(value)) if design.panel.cell.can_be_bought else design.with_area(value)


def longer_intervals(design: Design) -> list[tuple[float, float]]:
    """Each change, with the first event's new interval."""
    events = design.load.demand.events
    return [
        (_TOUCH + _INTERVAL_WEIGHT * _doublings(period_s, events[0].period_s), period_s)
        for period_s in _INTERVALS_S
        if events and period_s > events[0].period_s
    ]
