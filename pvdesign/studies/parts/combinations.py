"""Everything that the search may choose, and how one choice becomes a design."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from pvdesign.base.errors import InputError
from pvdesign.base.lazy import lazy
from pvdesign.cells.cell import Cell
from pvdesign.cells.modules import Modules, area_of_cm2, best_layout, module_mm, with_modules
from pvdesign.design.design import Design
from pvdesign.power.chip_settings import datasheets, settable, thresholds_of
from pvdesign.power.harvester import Harvester
from pvdesign.power.storage import Storage
from pvdesign.studies import candidates
from pvdesign.studies.board import board
from pvdesign.studies.candidates import MOST_MODULES
from pvdesign.studies.parts.brief import Brief
from pvdesign.studies.settings import suited, with_late_restart

# Nobody wires up more than these by hand.
MOST_CAPACITORS, MOST_BATTERIES = 8, 4
_MOST_CELLS_IN_SERIES, _MOST_STORAGE_IN_SERIES = 200, 3
# Parts go in series up to what a chip can charge, or to twice what the device needs if that is more.
_HIGHEST_STACK_V = 5.7
# Inductors, capacitors and resistors around a chip whose datasheet wasn't checked: as many as any other has.
_UNCHECKED_PASSIVES = 14


@dataclass(frozen=True, eq=False)
class Stack:
    """Storage parts of one kind in series. Up to `most` such stacks go in parallel."""

    storage: Storage
    most: int

    @lazy
    def series(self) -> int:
        return int(self.storage.values["series"])


@dataclass(frozen=True, eq=False)
class Combination:
    """One choice of cell, wiring, harvester, storage and tracking."""

    cell: Cell
    modules: Modules
    harvester: Harvester
    stack: Stack
    stacks: int
    # None for a diode.
    tracking_pct: float | None


def stacks(brief: Brief) -> Iterator[Stack]:
    """Each storage part that the brief allows, in each number in series that suits the device.

    A primary cell is tried only if it is held: beside one, the least cell would win and do nothing.
    """
    own, demand = brief.design.storage, brief.design.load.demand
    highest_V = max(_HIGHEST_STACK_V, 2 * brief.floor_V, 2 * (demand.min_V or demand.voltage_V))
    for entry in candidates.storage(brief.design):
        part = own if entry.id == own.id else Storage.of(entry.id)
        backup = brief.backup if part.store.rechargeable else None
        most = MOST_CAPACITORS if part.store.ships_empty else MOST_BATTERIES
        for series in range(1, _MOST_STORAGE_IN_SERIES + 1):
            given = None if series == part.values["series"] else series
            try:
                storage = part.replace(series=given, temperature_C=own.temperature_C, backup=backup)
                if brief.floor_V > storage.store.cutoff_V:
                    storage = storage.replace(cutoff_V=brief.floor_V)
            except InputError:  # it never reaches the voltage at which the device stops
                continue
            if storage.store.full_V <= highest_V:
                yield Stack(storage, most // series)


def outline_cm2(cell: Cell) -> float:
    """The area that one of the cell's modules takes up."""
    return area_of_cm2(module_mm(cell))


def counts(cell: Cell, space_mm: tuple[float, float]) -> range:
    """The numbers of modules that the space has the area for. `fits` says whether they can be laid out."""
    most = min(area_of_cm2(space_mm) / outline_cm2(cell) + 1e-9, 1e5 / cell.area_cm2, MOST_MODULES)
    return range(1, math.floor(most) + 1)


def fits(cell: Cell, count: int, space_mm: tuple[float, float]) -> bool:
    """Whether so many of the cell's modules can be laid out in the space."""
    return best_layout(module_mm(cell), count, space_mm) is not None


def wirings(cell: Cell, count: int) -> list[Modules]:
    """Each way to wire so many modules as equal strings."""
    longest = min(count, _MOST_CELLS_IN_SERIES // cell.cells_in_series)
    return [Modules(series, count // series) for series in range(1, longest + 1) if not count % series]


def built(design: Design, choice: Combination) -> Design | None:
    """The design with these parts, and with settings that its chip can really be set to.

    It is `None` where the parts can't work together.
    """
    modules, harvester = choice.modules, choice.harvester
    if choice.tracking_pct not in (None, harvester.converter.tracking_pct):
        harvester = harvester.replace(tracking_pct=choice.tracking_pct)
    found = suited(
        design.replace(
            cell=with_modules(design.cell, choice.cell, modules.series, modules.parallel),
            harvester=harvester,
            storage=choice.stack.storage.replace(parallel=choice.stacks if choice.stacks > 1 else None),
        )
    )
    return found and _as_settable(found)


def restarting_late(design: Design) -> Design | None:
    """A built design with the late restart that its chip can be set to, or `None` if it has none."""
    found = with_late_restart(design)
    return found and _as_settable(found)


def _as_settable(design: Design) -> Design | None:
    if not (chip_and_storage := settable(design.harvester, design.storage)):
        return None
    harvester, storage = chip_and_storage
    if storage.store.rechargeable:
        storage = storage.replace(**thresholds_of(storage)._asdict())
    return design.replace(harvester=harvester, storage=storage)


def price_of(design: Design, part_id: str | None) -> float:
    """The price that the user gave for a part, or NaN, which makes any sum with it unknown too."""
    price = design.prices.of(part_id or "")
    return math.nan if price is None else price


def least_other_parts(harvester: Harvester) -> int:
    """The fewest parts, besides modules and storage, that a supply with this harvester can need."""
    if not harvester.converter.is_chip:
        return 1
    sheet = datasheets().get(harvester.id)
    return 2 + (len(sheet["passives"]) if sheet else _UNCHECKED_PASSIVES)


def other_parts(design: Design) -> int:
    """All that the power supply needs besides its modules and its storage, as the parts list has them."""
    built_as, storage = board(design), design.storage
    count = 1 + 2 * bool(storage.backup) + (built_as.regulator in ("linear", "switching"))
    if not design.harvester.converter.is_chip:
        count += 2 * built_as.has_window  # a clamp, and a supervisor
    elif settings := built_as.settings:
        own_buck = built_as.sheet["buck"]["passives"] if built_as.regulator == "in chip" else ()
        count += len(built_as.sheet["passives"]) + len(settings.resistors) + (len(own_buck) or 1)
    else:
        count += _UNCHECKED_PASSIVES + 1
    is_stacked = storage.values["series"] > 1 and storage.store.rechargeable
    return count + (is_stacked and storage.values.get("chemistry") != "nimh")
