"""The parts that can be ordered, and those that a design's brief allows. Every search draws on these."""

from pvdesign.cells.cell import Cell
from pvdesign.cells.library import cells as library_cells
from pvdesign.design.design import Design
from pvdesign.power.harvester import Harvester
from pvdesign.power.parts import Entry
from pvdesign.power.storage import Storage

# Nobody wires up more modules than these by hand.
MOST_MODULES = 100


def offered_cells(design: Design) -> dict[str, Cell]:
    """The library's products, and the user's own cells. An upper bound is no cell."""
    sold = {key: cell for key, cell in library_cells().items() if cell.can_be_bought}
    known = sold | {cell.id: cell for cell in design.cells}
    return {key: cell for key, cell in known.items() if cell.kind != "upper bound"}


def offered_harvesters() -> dict[str, Entry]:
    """The library's chips, and the diode."""
    return {key: entry for key, entry in Harvester.library().items() if entry.values["kind"] != "ideal"}


def offered_storage() -> dict[str, Entry]:
    """The library's storage parts that have a part number or a standard size."""
    return {key: entry for key, entry in Storage.library().items() if entry.part_number or entry.size_mm}


def makers(design: Design) -> list[str]:
    """The makers of all the parts that are offered, in alphabetical order."""
    chips_and_storage = (*offered_harvesters().values(), *offered_storage().values())
    names = {cell.maker for cell in offered_cells(design).values()} | {e.maker for e in chips_and_storage}
    return sorted(filter(None, names), key=str.casefold)


def cells(design: Design) -> list[Cell]:
    """The cells that the brief allows."""
    return [cell for cell in offered_cells(design).values() if design.allows_cell(cell)]


def harvesters(design: Design) -> list[Harvester]:
    """The harvesters that the brief allows. The design's own keeps the figures that were edited."""
    allowed = filter(design.brief.allows_harvester, offered_harvesters().values())
    return [
        design.harvester if entry.id == design.harvester.id else Harvester.of(entry.id) for entry in allowed
    ]


def storage(design: Design, with_primaries: bool = False) -> list[Entry]:
    """The storage parts that the brief allows. Primary cells are among them if asked for, or if held."""
    allowed = filter(design.brief.allows_storage, offered_storage().values())
    return [
        e for e in allowed if with_primaries or design.brief.storage or e.values.get("rechargeable", True)
    ]


def backups(design: Design) -> list[str]:
    """The ids of the primary cells that the brief allows as a backup."""
    return [key for key, entry in Storage.primaries().items() if design.brief.allows_backup(entry)]
